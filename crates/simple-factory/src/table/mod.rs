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
//! Text may be UTF-8, UTF-16, GB18030 or Windows-1252, with any line ends, and is streamed. A
//! workbook is held in memory, and gives its first visible sheet that has data. See [`MAX_LINE`]
//! and [`MAX_WORKBOOK`] for the limits.

mod decode;
mod delimited;
mod error;
mod lines;
mod row;
mod rows;
mod sniff;
mod spaced;
mod text;
mod workbook;

use std::{fs::File, io::Read, path::Path};

pub use products::text::LineNumber;

use self::{delimited::Delimited, sniff::Content, spaced::Spaced, workbook::Workbook};
pub use self::{error::Error, lines::Lines, row::Row, rows::Table};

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
}

/// What the factory makes, one for each kind of file.
trait Reader: Send {
    /// Fills the empty `row` with the next one, or returns `false` at the end.
    fn read(&mut self, row: &mut Row) -> Result<bool, Error>;
}

/// Reads the rows of the file at `path`.
pub fn open(path: impl AsRef<Path>) -> Result<Table<'static>, Error> {
    from_reader(File::open(path)?)
}

/// Reads the rows of any stream.
pub fn from_reader<'a>(input: impl Read + Send + 'a) -> Result<Table<'a>, Error> {
    let (format, reader): (_, Box<dyn Reader>) = match sniff::content(Box::new(input))? {
        Content::Workbook(input) => (Format::Xlsx, Box::new(Workbook::load(input)?)),
        Content::Text(mut text) => match sniff::format(&mut text)? {
            format @ Format::Commas => (format, Box::new(Delimited::new(text, b','))),
            format @ Format::Semicolons => (format, Box::new(Delimited::new(text, b';'))),
            format @ Format::Tabs => (format, Box::new(Delimited::new(text, b'\t'))),
            format @ Format::Spaces => (format, Box::new(Spaced(text))),
            format => (format, Box::new(text)),
        },
    };
    Ok(Table::new(format, reader))
}

/// Reads the lines of any stream as they are, for text whose commas are not columns. A workbook
/// gives a line for each row, with tabs between its cells.
pub fn lines<'a>(input: impl Read + Send + 'a) -> Result<Lines<'a>, Error> {
    Ok(match sniff::content(Box::new(input))? {
        Content::Workbook(input) => Lines::of_workbook(Workbook::load(input)?),
        Content::Text(text) => Lines::of_text(text),
    })
}
