//! Telling what a file holds from its first bytes.

use std::io::{Cursor, Read};

use super::{
    Delimiter, Encoding, Error, Note, Options, Reader, Row,
    decode::{self, CHUNK, Input, Utf8},
    delimited::Delimited,
    encoding::unmarked_utf16,
    shape::{MAX_TITLE_ROWS, commonest, is_numeric},
    text::Text,
    workbook::Workbook,
};

const HEAD: usize = 1024;
const SAMPLE_ROWS: usize = 200;

/// In order of preference: a file split by `;` often has decimal commas in every row.
const CANDIDATES: [Delimiter; 5] = [
    Delimiter::TAB,
    Delimiter::Char(';'),
    Delimiter::COMMA,
    Delimiter::Char('|'),
    Delimiter::Spaces,
];

pub(super) enum Content<'a> {
    Workbook(Workbook),
    Text(Text<'a>),
}

pub(super) fn content<'a>(mut input: Input<'a>, options: &Options) -> Result<Content<'a>, Error> {
    let mut start = Vec::new();
    // A mark of any kind takes at most a few bytes, and none holds a line feed.
    while decode::read_some(&mut input, &mut start, CHUNK, options.is_live)?
        && start.len() < 8
        && !start.contains(&b'\n')
    {}
    let head = start[..start.len().min(HEAD)].to_vec();
    let input = Box::new(Cursor::new(start).chain(input));

    let marked = encoding_rs::Encoding::for_bom(&head).map(|(codec, _)| Encoding(codec));
    let known = marked.or(options.encoding);
    let guessed = unmarked_utf16(&head).filter(|_| known.is_none()).map(Encoding);
    let found = match head[..] {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Ok(Content::Workbook(Workbook::load(input, options)?));
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF",
        [0x1f, 0x8b, ..] => "a gzip archive",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32 text",
        _ if known.or(guessed).is_none() && head.contains(&0) => "not text or a workbook",
        _ => {
            let mut text = Utf8::new(input, known.or(guessed), options.is_live);
            text.notes.extend(guessed.map(Note::Encoding));
            text.notes.extend(options.sheet.is_some().then_some(Note::NoSheets));
            return Ok(Content::Text(Text::new(text)));
        }
    };
    Err(Error::Unsupported { found })
}

/// The `given` delimiter, or the one that Excel's `sep=` line declares, or else the one that gives
/// the most rows the same number of cells.
pub(super) fn delimiter(text: &mut Text<'_>, given: Option<Delimiter>) -> Result<Delimiter, Error> {
    let sample = text.sample()?;
    if let [b's', b'e', b'p', b'=', sign, b'\r' | b'\n', ..] = *sample
        && let Ok(declared) = char::from(sign).to_string().parse()
        && given != Some(Delimiter::None)
    {
        text.read()?;
        return Ok(given.unwrap_or(declared));
    } else if let Some(given) = given {
        return Ok(given);
    }
    let lines = rows(sample, Delimiter::None);
    if is_most(lines.iter().map(|line| is_log_entry(line.source()))) {
        return Ok(Delimiter::None);
    }
    let mut best = (Delimiter::None, (0, 0));
    for delimiter in CANDIDATES {
        let rows = rows(sample, delimiter);
        if let Some(score) = score(&rows, delimiter).filter(|&score| score > best.1) {
            best = (delimiter, score);
        }
    }
    let is_unsplit = matches!(best.0, Delimiter::None | Delimiter::Spaces);
    Ok(if is_unsplit && is_one_quoted_column(sample) { Delimiter::COMMA } else { best.0 })
}

/// How many cells most lines have.
pub(super) fn width(sample: &[u8], delimiter: Delimiter) -> usize {
    let text = String::from_utf8_lossy(sample);
    let lines = text.split(['\r', '\n']).filter(|line| !line.is_empty()).take(SAMPLE_ROWS);
    commonest(lines.map(|line| delimiter.split(line).count())).map_or(0, |(width, _)| width)
}

/// The first rows that `delimiter` makes.
fn rows(sample: &[u8], delimiter: Delimiter) -> Vec<Row> {
    let input = Utf8::new(Box::new(sample), Some(Encoding(encoding_rs::UTF_8)), false);
    let mut reader = Delimited::new(Text::new(input), delimiter, width(sample, delimiter));
    let all = std::iter::from_fn(|| {
        let mut row = Row::default();
        (!matches!(reader.read(&mut row), Ok(false))).then_some(row)
    });
    all.filter(|row| !row.is_blank()).take(SAMPLE_ROWS).collect()
}

/// How many rows are split, and how many of them alike, if they make a table at all.
fn score(rows: &[Row], delimiter: Delimiter) -> Option<(usize, usize)> {
    let len = |row: &Row| row.cells().len();
    let split = || rows.iter().filter(|row| len(row) > 1);
    let (width, alike) = commonest(split().map(len))?;
    if delimiter == Delimiter::Spaces {
        return are_columns(rows, width).then_some((alike, alike));
    }
    let title = rows.iter().take(MAX_TITLE_ROWS).take_while(|row| len(row) == 1).count();
    let body = rows.len() - if alike > 1 { title } else { 0 };
    let is_even = alike * 10 >= body * 8;
    // Sentences have commas too, but with a space after them and several words before.
    let is_spaced = |row: &Row| row.cells().skip(1).all(|cell| cell.starts_with(' '));
    let is_wordy = |row: &Row| row.cells().take(1).flat_map(str::split_whitespace).count() > 3;
    let is_prose = delimiter != Delimiter::TAB
        && (!is_even || is_most(split().map(is_spaced)))
        && is_most(split().map(is_wordy));
    let fits = split().count();
    (fits * 2 > body && !is_prose).then_some((fits, alike))
}

/// Prose has spaces in every line too, so words are columns only if there is more to show for it.
fn are_columns(rows: &[Row], width: usize) -> bool {
    let above = rows.iter().take(MAX_TITLE_ROWS).take_while(|row| row.cells().len() != width);
    let body = &rows[above.count()..];
    let alike = body.iter().filter(|row| row.cells().len() == width).count();
    let mostly_numbers = is_most(body.iter().flat_map(Row::cells).map(is_numeric));
    if alike < rows.len() {
        return mostly_numbers && alike > 1 && alike * 10 >= body.len() * 9;
    }
    let is_number = |row: &Row, column| row.cells().nth(column).is_some_and(is_numeric);
    let has_numbers = |column| rows.len() > 1 && rows[1..].iter().all(|row| is_number(row, column));
    let is_aligned = is_most(rows.iter().map(|row| row.source().trim().contains("  ")));
    mostly_numbers || is_aligned || (0..width.min(64)).any(has_numbers)
}

/// Whether the commas of `line` belong to JSON, or to a time such as `10:00:02,789 ERROR`.
fn is_log_entry(line: &str) -> bool {
    let is_json = line.starts_with("{\"") && line.trim_end().ends_with('}');
    let shape = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "0");
    let has_time = line.split_once(',').is_some_and(|(before, after)| {
        let after = shape(&after[..after.floor_char_boundary(4)]);
        shape(before).ends_with("0:00:00") && matches!(after.as_str(), "000 " | "000]" | "000:")
    });
    is_json || (has_time && !line.contains('\t'))
}

/// Whether this is CSV of one column, which shows only in the quotes around some of its cells.
fn is_one_quoted_column(sample: &[u8]) -> bool {
    let rows = rows(sample, Delimiter::COMMA);
    let is_quoted = |row: &Row| row.cells().ne([row.source()]);
    rows.iter().any(is_quoted)
        && rows.iter().all(|row| row.cells().len() == 1)
        && rows.iter().all(|row| is_quoted(row) || !row.source().starts_with('"'))
}

fn is_most(answers: impl Iterator<Item = bool>) -> bool {
    answers.map(|yes| if yes { 1 } else { -1 }).sum::<isize>() > 0
}
