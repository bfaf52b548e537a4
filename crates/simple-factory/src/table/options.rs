//! The factory, and the ways to overrule it.

use std::{convert::Infallible, fmt, fs::File, io::Read, path::Path, str::FromStr};

use super::{
    Delimiter, Encoding, Error, Format, Lines, Table,
    decode::Input,
    delimited::Delimited,
    sniff::{self, Content},
};

/// What is known of a file, and so need not be guessed.
///
/// ```
/// use simple_factory::table::{Delimiter, Options};
///
/// let options = Options::new().delimiter(Delimiter::Char(':')).encoding("koi8-r".parse()?);
/// let row = options.read(&b"1:\xde\xc1\xca"[..])?.next().unwrap()?;
/// assert!(row.cells().eq(["1", "чай"]));
/// # Ok::<(), simple_factory::table::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) delimiter: Option<Delimiter>,
    pub(super) encoding: Option<Encoding>,
    pub(super) sheet: Option<Sheet>,
    pub(super) keeps_titles: bool,
    pub(super) is_live: bool,
}

impl Options {
    /// Leaves everything to be guessed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what splits the columns of text.
    #[must_use]
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Sets the encoding of text that has no byte-order mark.
    #[must_use]
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Sets the sheet to read from a workbook. The default is the first visible one with data.
    #[must_use]
    pub fn sheet(self, sheet: Sheet) -> Self {
        Self { sheet: Some(sheet), ..self }
    }

    /// Gives the lines above the table as rows, instead of setting them aside as its title.
    #[must_use]
    pub fn keep_titles(self, keep: bool) -> Self {
        Self { keeps_titles: keep, ..self }
    }

    /// Guesses from the first lines that a stream gives, instead of waiting for a full sample. It
    /// is for streams that pause, such as a log that is being written.
    #[must_use]
    pub fn live(self, live: bool) -> Self {
        Self { is_live: live, ..self }
    }

    /// Reads the rows of the file at `path`.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Table<'static>, Error> {
        self.read(File::open(path)?)
    }

    /// Reads the rows of any stream.
    pub fn read<'a>(&self, input: impl Read + Send + 'a) -> Result<Table<'a>, Error> {
        self.table(Box::new(input))
    }

    /// Reads the [lines](super::lines) of any stream. The delimiter and titles play no part.
    pub fn lines<'a>(&self, input: impl Read + Send + 'a) -> Result<Lines<'a>, Error> {
        Ok(match sniff::content(Box::new(input), self)? {
            Content::Workbook(sheet) => Lines::of_workbook(sheet),
            Content::Text(text) => Lines::of_text(text),
        })
    }

    fn table<'a>(&self, input: Input<'a>) -> Result<Table<'a>, Error> {
        Ok(match sniff::content(input, self)? {
            Content::Workbook(sheet) => {
                Table::new(sheet.format, Delimiter::COMMA, Box::new(sheet), self)
            }
            Content::Text(mut text) => {
                let delimiter = sniff::delimiter(&mut text, self.delimiter)?;
                let width = sniff::width(text.sample()?, delimiter);
                let reader = Delimited::new(text, delimiter, width);
                Table::new(Format::of_text(delimiter), delimiter, Box::new(reader), self)
            }
        })
    }
}

/// A sheet of a workbook: the one with this name, or else the one with this number. The first is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sheet(String);

impl Sheet {
    /// The sheet with this name or number.
    pub fn new(name_or_number: impl fmt::Display) -> Self {
        Self(name_or_number.to_string())
    }

    pub(super) fn find(&self, names: &[String]) -> Option<usize> {
        let loosely = |name: &str| name.trim().to_lowercase();
        (names.iter().position(|name| *name == self.0))
            .or_else(|| names.iter().position(|name| loosely(name) == loosely(&self.0)))
            .or_else(|| self.0.parse::<usize>().ok()?.checked_sub(1))
            .filter(|&index| index < names.len())
    }
}

impl FromStr for Sheet {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self::new(text))
    }
}

impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
