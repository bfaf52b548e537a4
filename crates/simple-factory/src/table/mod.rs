//! The right row reader for a file, picked by its content and never by its name.
//!
//! ```
//! use simple_factory::table::{self, Format};
//!
//! let file = "Stock, December\r\n\r\nitem;price\r\n\"mug; red\";3,50\r\ncup;2,00\r\n";
//! let mut table = table::from_reader(file.as_bytes())?;
//! assert_eq!(table.format(), Format::Semicolons);
//! assert_eq!(table.title(), ["Stock, December"]);
//!
//! let mug = table.nth(1).unwrap()?;
//! assert_eq!(mug.cells().collect::<Vec<_>>(), ["mug; red", "3,50"]);
//! assert_eq!(mug.line().get(), 4);
//! # Ok::<(), table::Error>(())
//! ```
//!
//! Picking by content means guessing, so [`Table::notes`] tells what was guessed or passed over,
//! and [`Options`] overrules each guess. Text is streamed, and a workbook's sheet is held in
//! memory. See [`MAX_LINE`] and [`MAX_WORKBOOK`] for the limits.

mod decode;
mod delimited;
mod encoding;
mod error;
mod lines;
mod note;
mod options;
mod row;
mod rows;
mod shape;
mod sniff;
mod text;
mod workbook;

use std::{io::Read, path::Path};

pub use products::{cells::Delimiter, text::LineNumber};

pub use self::{
    encoding::Encoding,
    error::Error,
    lines::Lines,
    note::Note,
    options::{Options, Sheet},
    row::Row,
    rows::Table,
};

/// The most bytes in a line or a row.
pub const MAX_LINE: usize = 1 << 20;

/// The most bytes in a workbook, packed or unpacked.
pub const MAX_WORKBOOK: usize = 256 << 20;

/// How a file holds its rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CSV with `,`.
    Commas,
    /// CSV with `;`.
    Semicolons,
    /// TSV.
    Tabs,
    /// Columns split by runs of spaces.
    Spaces,
    /// Text without columns: each line is one cell.
    Plain,
    /// An Excel workbook.
    Xlsx,
    /// Columns split by `|`.
    Pipes,
    /// Columns split by another character, which [`Table::delimiter`] gives.
    Delimited,
    /// A workbook of Excel 97 to 2003.
    Xls,
    /// An OpenDocument spreadsheet.
    Ods,
}

impl Format {
    fn of_text(delimiter: Delimiter) -> Self {
        match delimiter {
            Delimiter::COMMA => Self::Commas,
            Delimiter::TAB => Self::Tabs,
            Delimiter::Char(';') => Self::Semicolons,
            Delimiter::Char('|') => Self::Pipes,
            Delimiter::Spaces => Self::Spaces,
            Delimiter::None => Self::Plain,
            _ => Self::Delimited,
        }
    }
}

/// What the factory makes, one for each kind of file.
trait Reader: Send {
    /// Fills the empty `row` with the next one, or returns `false` at the end.
    fn read(&mut self, row: &mut Row) -> Result<bool, Error>;

    /// What it has guessed or passed over so far.
    fn notes(&self) -> Vec<Note>;

    /// Whether the next row has yet to come from a live stream.
    fn would_wait(&self) -> bool {
        false
    }
}

/// Reads the rows of the file at `path`.
pub fn open(path: impl AsRef<Path>) -> Result<Table<'static>, Error> {
    Options::new().open(path)
}

/// Reads the rows of any stream.
pub fn from_reader<'a>(input: impl Read + Send + 'a) -> Result<Table<'a>, Error> {
    Options::new().read(input)
}

/// Reads the lines of any stream as they are, for text whose commas are not columns. A workbook
/// gives a line for each row, with tabs between its cells.
pub fn lines<'a>(input: impl Read + Send + 'a) -> Result<Lines<'a>, Error> {
    Options::new().lines(input)
}
