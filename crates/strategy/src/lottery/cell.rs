//! What one cell holds, after a spreadsheet has had its way with it.

use products::{lottery::Yuan, text::narrow};

use super::error::Error;

/// The cell narrowed and trimmed, and without what a spreadsheet adds to a number.
pub(super) fn tidy(cell: &str) -> String {
    let cell: String = cell.chars().map(narrow).collect();
    // `="07"` and `'07` keep a leading zero.
    let cell = cell.trim().trim_matches(['=', '"', '\'']).trim();
    whole_number(cell).unwrap_or_else(|| cell.to_owned())
}

/// As much of a cell as a message should repeat.
pub(super) fn excerpt(cell: &str) -> String {
    cell.chars().take(24).collect()
}

/// Reads `7.0`, or `2.6014E+04` if it still has all its digits.
fn whole_number(cell: &str) -> Option<String> {
    let (mantissa, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let (whole, fraction) =
        mantissa.split_once('.').or((mantissa != cell).then_some((mantissa, "")))?;
    let (shifted, rest) = fraction.split_at_checked(exponent.parse().ok()?)?;
    // `5.000` may be five thousand.
    let is_exact = rest.bytes().all(|byte| byte == b'0') && (rest.len() != 3 || mantissa != cell);
    Some(format!("{whole}{shifted}")).filter(|number| is_exact && is_digits(number))
}

/// Whether the cell is a ball or a list of balls.
pub(super) fn is_balls(cell: &str) -> bool {
    let is_run_together = runs(cell).count() == 1 && cell.len() >= 9;
    !cell.contains(|c: char| c.is_alphabetic() || matches!(c, '/' | '.'))
        && !is_date(cell)
        && runs(cell).next().is_some()
        && (is_run_together || runs(cell).all(|run| run.len() <= 3 || run.len() >= 10))
}

/// Whether the cell is a date or a time in any spelling, and cannot be a ball or a draw's number.
pub(super) fn is_day(cell: &str) -> bool {
    let is_compact = is_digits(cell) && cell.len() == 8 && cell.starts_with("20");
    is_compact || is_date(cell) || (!is_balls(cell) && runs(cell).count() >= 2)
}

fn is_date(cell: &str) -> bool {
    runs(cell).count() == 3 && (cell.matches('-').count() == 2 || cell.contains(':'))
}

/// The balls in a cell. `width` is how many digits each has when they run together, and `total`
/// how many digits a lone run must have had before it lost its leading zeros.
pub(super) fn balls(cell: &str, width: usize, total: usize) -> Vec<String> {
    if !is_digits(cell) || (cell.len() <= 2 && total == 0) {
        return cell
            .split(|c: char| " ,、;|+-:@[]'\"".contains(c))
            .filter(|word| !word.is_empty())
            .flat_map(|word| match word.len() {
                3.. if is_digits(word) => balls(word, width, 0),
                _ => vec![word.to_owned()],
            })
            .collect();
    }
    let digits = total.max(cell.len().next_multiple_of(width));
    let padded = format!("{cell:0>digits$}");
    (0..padded.len()).step_by(width).map(|at| padded[at..at + width].to_owned()).collect()
}

/// A sum of money. Histories write 0, a dash, N/A or nothing where there is none.
pub(super) fn money(cell: &str) -> Result<Option<Yuan>, Error> {
    let bare = cell.trim_matches(['¥', '￥', '元', ' ', '-']).replace([' ', '\'', '\u{202f}'], "");
    // Money has at most two decimals, so three digits after a sign are thousands.
    let whole = match bare.rsplit_once(['.', ',']) {
        Some((whole, cents)) if cents.len() <= 2 && is_digits(cents) => whole,
        _ => &bare,
    };
    let grouped = whole.split(['.', ',']).skip(1).all(|group| group.len() == 3);
    match whole.replace(['.', ','], "").parse() {
        _ if ["", "nan", "na", "n/a", "#n/a", "null"].contains(&&*bare.to_lowercase()) => Ok(None),
        Ok(yuan) if grouped && !cell.starts_with('-') => Ok((yuan > 0).then_some(Yuan::new(yuan))),
        _ => Err(Error::Money(excerpt(cell))),
    }
}

fn runs(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty())
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
