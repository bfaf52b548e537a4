use std::fmt;

use super::{Error, LineNumber, Note, Reader, Row, row, text::Text, workbook::Workbook};

/// The decoded lines of a file, without their line ends.
pub struct Lines<'a>(Source<'a>);

enum Source<'a> {
    Text(Text<'a>),
    Workbook { sheet: Workbook, row: Row, line: String },
}

impl<'a> Lines<'a> {
    pub(super) fn of_text(text: Text<'a>) -> Self {
        Self(Source::Text(text))
    }

    pub(super) fn of_workbook(sheet: Workbook) -> Self {
        Self(Source::Workbook { sheet, row: Row::default(), line: String::new() })
    }

    /// What has been guessed or passed over so far. See [`Table::notes`](super::Table::notes).
    pub fn notes(&self) -> Vec<Note> {
        match &self.0 {
            Source::Text(text) => text.notes(),
            Source::Workbook { sheet, .. } => sheet.notes(),
        }
    }

    /// The next line, or `None` at the end. Unlike iterating, this does not allocate.
    #[inline]
    pub fn read(&mut self) -> Result<Option<(LineNumber, &str)>, Error> {
        match &mut self.0 {
            Source::Text(text) => text.read(),
            Source::Workbook { sheet, row, line } => {
                row.clear();
                if !sheet.read(row)? {
                    return Ok(None);
                }
                line.clear();
                row::join(row.cells(), '\t', line);
                Ok(Some((row.line, line)))
            }
        }
    }
}

impl Iterator for Lines<'_> {
    type Item = Result<(LineNumber, String), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read().transpose()?.map(|(number, line)| (number, line.to_owned())))
    }
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").finish_non_exhaustive()
    }
}
