use std::io;

use super::{LineNumber, MAX_LINE, MAX_WORKBOOK, Sheet, note::quoted};

/// A file, or one line of it, that cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Opening or reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is neither text nor a workbook.
    #[error("this is {found}; save it as CSV, text or xlsx")]
    Unsupported {
        /// What it seems to be.
        found: &'static str,
    },
    /// The workbook is damaged.
    #[error("this is not a readable xlsx, xls or ods workbook ({0}); save it again as xlsx or CSV")]
    Workbook(String),
    /// The workbook is over [`MAX_WORKBOOK`].
    #[error("the workbook unpacks to over {} MiB, the limit; save it as CSV", MAX_WORKBOOK >> 20)]
    WorkbookTooLarge,
    /// A line or a row is over [`MAX_LINE`].
    #[error("line {0}: too long: the limit is {limit} MiB", limit = MAX_LINE >> 20)]
    LineTooLong(LineNumber),
    /// A line is not in the encoding of the rest.
    #[error("line {0}: its bytes are not in the file's encoding; save the file as UTF-8")]
    Encoding(LineNumber),
    /// A quote opens a cell, and none closes it within [`MAX_LINE`]. Only its own line is lost.
    #[error("line {0}: a quote opens here and never closes; write a quote in a cell as \"\"")]
    UnclosedQuote(LineNumber),
    /// The workbook has no such sheet.
    #[error("there is no sheet \"{wanted}\"; the sheets are {}", quoted(names))]
    NoSheet {
        /// The one that was asked for.
        wanted: Sheet,
        /// The names of those that it has, in order.
        names: Vec<String>,
    },
    /// No encoding has this name.
    #[error("{0:?} is not an encoding: try utf-8, gb18030, big5, shift-jis or windows-1252")]
    UnknownEncoding(String),
}

impl Error {
    /// The line at fault. If there is one, reading can go on after it; any other error ends it.
    pub fn line(&self) -> Option<LineNumber> {
        match *self {
            Self::LineTooLong(line) | Self::Encoding(line) | Self::UnclosedQuote(line) => {
                Some(line)
            }
            _ => None,
        }
    }
}
