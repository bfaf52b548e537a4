//! Telling titles and headers from data, by the rows below them.

use std::{cmp::Ordering, collections::BTreeMap};

use super::{Format, Row};

pub(super) const MAX_TITLE_ROWS: usize = 5;

/// How many columns are asked whether a row is their header.
const MAX_VOTES: usize = 64;

/// How many of the first `rows` stand above the table. A row that may be data is left in it.
pub(super) fn titles(rows: &[&Row], format: Format) -> usize {
    let width = commonest(rows.iter().map(|row| used_columns(row))).map_or(0, |(width, _)| width);
    let is_short = |row: &Row| match format {
        Format::Spaces => row.cells().len() != width,
        _ => used_columns(row) * 2 <= width,
    };
    let may_be_title = |row: &&&Row| is_short(row) && !is_number(cell(row, 0));
    let (above, table) = rows.split_at(rows.iter().take_while(may_be_title).count());
    if above.len() > MAX_TITLE_ROWS {
        return 0;
    }
    let verdict = vote(table);
    let mut first = table.first().into_iter().flat_map(|row| row.cells().take(width));
    let looks_like_names = width > 2 && first.all(|name| !name.is_empty() && is_wording(name));
    let is_title = |row: &&&Row| {
        let is_padded =
            row.cells().len() > 1 || matches!(format, Format::Xlsx | Format::Xls | Format::Ods);
        let is_alone = used_columns(row) == 1;
        let is_out_of_place = table.iter().all(|row| is_numeric(cell(row, 0)));
        format == Format::Spaces
            || !is_padded
            || verdict.is_gt()
            || (is_alone && verdict.is_eq() && looks_like_names)
            || (is_alone && is_out_of_place && !is_numeric(cell(row, 0)))
    };
    above.iter().take_while(is_title).count()
}

/// Whether the first of `rows` names the columns.
pub(super) fn has_header(rows: &[&Row]) -> bool {
    let starts_with_number = |cell: &str| {
        cell.trim_start_matches([' ', '+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
    };
    let by_itself = |row: &&Row| row.cells().len() > 1 && !row.cells().any(starts_with_number);
    match vote(rows) {
        Ordering::Equal => rows.first().is_some_and(by_itself),
        verdict => verdict.is_gt(),
    }
}

/// Whether more columns take the first row for their name than for one of their values.
fn vote(rows: &[&Row]) -> Ordering {
    let [first, below @ ..] = rows else { return Ordering::Equal };
    let votes = first.cells().take(MAX_VOTES).enumerate().map(|(column, name)| {
        let values = below.iter().map(|row| cell(row, column)).filter(|value| !value.is_empty());
        vote_of_column(name.trim(), &values.collect::<Vec<_>>())
    });
    votes.sum::<i32>().cmp(&0)
}

fn vote_of_column(name: &str, values: &[&str]) -> i32 {
    let most = |is: fn(&str) -> bool| {
        values.iter().filter(|value| is(value)).count() * 3 > values.len() * 2
    };
    let is_year = |text: &str| text.len() == 4 && matches!(text.parse(), Ok(1800..2200));
    let is_missing =
        ["na", "n/a", "nan", "null", "none", "-", "?"].contains(&&*name.to_lowercase());
    if name.is_empty() || is_missing || values.is_empty() {
        0
    } else if most(is_numeric) {
        // Columns are often named after years.
        let names_a_year = is_year(name) && values.len() > 1 && !values.iter().any(|v| is_year(v));
        if !is_numeric(name) || names_a_year { 1 } else { -1 }
    } else if most(|value| !is_wording(value)) {
        // Codes and addresses: a name such as `x1` has digits too, so that proves nothing.
        if is_wording(name) { 1 } else { -i32::from(name.contains('@') || is_numeric(name)) }
    } else {
        -i32::from(values.contains(&name))
    }
}

/// Whether `cell` is a number, a date or a time, in any spelling that has no words.
pub(super) fn is_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit())
        && !cell.contains(|c: char| c.is_alphabetic() && !"eETZ年月日".contains(c))
        && !cell.starts_with(char::is_alphabetic)
}

fn is_number(cell: &str) -> bool {
    is_numeric(cell) && cell.parse::<f64>().is_ok()
}

fn is_wording(cell: &str) -> bool {
    !cell.contains(|c: char| c.is_ascii_digit() || c == '@')
}

fn cell(row: &Row, column: usize) -> &str {
    row.cells().nth(column).unwrap_or_default().trim()
}

/// A spreadsheet pads a title with empty cells, so those at the end do not count.
fn used_columns(row: &Row) -> usize {
    let filled = row.cells().enumerate().filter(|(_, cell)| !cell.trim().is_empty());
    filled.last().map_or(0, |(column, _)| column + 1)
}

/// The value that occurs most, and how often. The larger wins a tie.
pub(super) fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}
