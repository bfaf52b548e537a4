use std::fmt;

use super::{Encoding, LineNumber};

/// Something that was guessed or passed over, and that the file's owner may want to overrule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The text is not UTF-8 and has no byte-order mark, and this encoding fitted it best.
    Encoding(Encoding),
    /// A line above the table was set aside.
    Title {
        /// Where it stands.
        line: LineNumber,
        /// What it says.
        text: String,
    },
    /// The workbook has data on sheets that were not read.
    Sheets {
        /// The name of the one that was read.
        read: String,
        /// The names of the others.
        others: Vec<String>,
    },
    /// A sheet was asked for, but the file is text.
    NoSheets,
    /// A delimiter or an encoding was given, but the file is a workbook.
    NotText,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Encoding(encoding) => write!(f, "guessed that the encoding is {encoding}"),
            Self::Title { line, text } => {
                let start = &text[..text.floor_char_boundary(120)];
                let more = if start.len() < text.len() { "…" } else { "" };
                write!(f, "passed over line {line} as a title: {start}{more}")
            }
            Self::Sheets { read, others } => {
                write!(f, "read the sheet {read:?}, but there is also data on {}", quoted(others))
            }
            Self::NoSheets => f.write_str("this is text, which has no sheet to pick"),
            Self::NotText => {
                f.write_str("this is a workbook, which needs no delimiter or encoding")
            }
        }
    }
}

pub(super) fn quoted(names: &[String]) -> String {
    names.iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ")
}
