//! Splitting a row of text into cells.
//!
//! Quotes follow RFC 4180. One that does not, as in `5" nail` or `"so" to speak`, is kept as text.

use std::{borrow::Cow, fmt, str::FromStr};

/// What stands between the cells of a row.
///
/// ```
/// use products::cells::Delimiter;
///
/// let cells: Vec<_> = Delimiter::COMMA.split(r#"1,"Lee, ""Ann""",5" nail"#).collect();
/// assert_eq!(cells, ["1", r#"Lee, "Ann""#, r#"5" nail"#]);
/// assert_eq!("tab".parse(), Ok(Delimiter::TAB));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Delimiter {
    /// This character. A cell that holds it stands in quotes.
    Char(char),
    /// Any run of white space.
    Spaces,
    /// Nothing: the whole line is one cell.
    None,
}

/// How a line leaves the quotes of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quoting {
    /// The row ends with the line.
    Closed,
    /// A quoted cell goes on in the next line.
    Open,
    /// The quote that was open is followed by one that cannot close it.
    Broken,
}

impl Delimiter {
    /// `,`
    pub const COMMA: Self = Self::Char(',');
    /// The tab character.
    pub const TAB: Self = Self::Char('\t');

    /// The cells of `row`, without their quotes.
    #[inline]
    pub fn split(self, row: &str) -> impl Iterator<Item = Cow<'_, str>> + Clone {
        let mut rest = Some(row);
        std::iter::from_fn(move || {
            let cell;
            (cell, rest) = match self {
                Self::Char(delimiter) => first_cell(rest?, delimiter),
                Self::Spaces => {
                    let text = Some(rest?.trim_start()).filter(|text| !text.is_empty())?;
                    let (word, after) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
                    (word.into(), Some(after))
                }
                Self::None => (rest?.into(), None),
            };
            Some(cell)
        })
    }

    /// How `line` leaves the quotes, when the line before left them as `before`.
    pub fn quoting(self, line: &str, before: Quoting) -> Quoting {
        let Self::Char(delimiter) = self else { return Quoting::Closed };
        let mut rest = Some(line);
        if before == Quoting::Open {
            let Some(end) = closing_quote(line) else { return Quoting::Open };
            let Some(after) = after_cell(&line[end + 1..], delimiter) else {
                return Quoting::Broken;
            };
            rest = after;
        }
        while let Some(text) = rest {
            if text.strip_prefix('"').is_some_and(|inside| closing_quote(inside).is_none()) {
                return Quoting::Open;
            }
            rest = first_cell(text, delimiter).1;
        }
        Quoting::Closed
    }

    /// Whether cells are seldom quoted with this delimiter, so that a lone quote is likely text.
    pub fn is_seldom_quoted(self) -> bool {
        !matches!(self, Self::Char(',' | ';'))
    }
}

/// The first cell, and the text after its delimiter if it has one.
#[inline]
fn first_cell(text: &str, delimiter: char) -> (Cow<'_, str>, Option<&str>) {
    let mut from = 0;
    if matches!(text.as_bytes(), [b'"' | b' ', ..])
        && let Some(inside) = without_padding(text, delimiter).strip_prefix('"')
        && let Some(end) = closing_quote(inside)
    {
        let (cell, after) = (&inside[..end], &inside[end + 1..]);
        if let Some(rest) = after_cell(after, delimiter) {
            let has_quotes = cell.contains('"');
            return (
                if has_quotes { cell.replace("\"\"", "\"").into() } else { cell.into() },
                rest,
            );
        } else if text.starts_with('"') && !Delimiter::Char(delimiter).is_seldom_quoted() {
            from = text.len() - after.len();
        }
    }
    // Cells are short, and a plain loop is quicker on those than a search.
    let found = match u8::try_from(delimiter) {
        Ok(ascii @ ..0x80) => text.as_bytes()[from..].iter().position(|&byte| byte == ascii),
        _ => text[from..].find(delimiter),
    };
    match found.map(|at| from + at) {
        Some(at) => (text[..at].into(), Some(&text[at + delimiter.len_utf8()..])),
        None => (text.into(), None),
    }
}

/// Where the first quote that is not doubled stands.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + inside[from..].find('"')?;
        if !inside[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// The rest of the row, if a cell can end where `text` starts.
fn after_cell(text: &str, delimiter: char) -> Option<Option<&str>> {
    match without_padding(text, delimiter) {
        "" => Some(None),
        text => text.strip_prefix(delimiter).map(Some),
    }
}

fn without_padding(text: &str, delimiter: char) -> &str {
    text.trim_start_matches(|c| c == ' ' && c != delimiter)
}

/// Text that names no [`Delimiter`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a delimiter: give one character other than a quote, or tab, spaces or none")]
pub struct UnknownDelimiter(String);

impl FromStr for Delimiter {
    type Err = UnknownDelimiter;

    fn from_str(text: &str) -> Result<Self, UnknownDelimiter> {
        Ok(match (text.to_lowercase().as_str(), text.parse()) {
            ("tab" | "tabs" | "\\t", _) => Self::TAB,
            ("comma", _) => Self::COMMA,
            ("semicolon", _) => Self::Char(';'),
            ("pipe", _) => Self::Char('|'),
            (" " | "space" | "spaces", _) => Self::Spaces,
            ("none", _) => Self::None,
            (_, Ok(c)) if !matches!(c, '"' | '\n' | '\r') => Self::Char(c),
            _ => return Err(UnknownDelimiter(text.to_owned())),
        })
    }
}

/// As it is parsed.
impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TAB => f.pad("tab"),
            Self::Char(c) => c.fmt(f),
            Self::Spaces => f.pad("spaces"),
            Self::None => f.pad("none"),
        }
    }
}
