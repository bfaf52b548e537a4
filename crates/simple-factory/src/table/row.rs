use std::fmt;

use super::{Delimiter, LineNumber};

/// One row of a table.
#[derive(Clone, Default, Eq)]
pub struct Row {
    pub(super) line: LineNumber,
    text: String,
    ends: Vec<usize>,
    pub(super) source: String,
}

impl Row {
    /// The line that the row starts on, or its number in the sheet.
    pub fn line(&self) -> LineNumber {
        self.line
    }

    /// The cells, with their quotes removed and nothing else changed.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.ends.iter().enumerate().map(|(column, &end)| {
            &self.text[column.checked_sub(1).map_or(0, |before| self.ends[before])..end]
        })
    }

    /// The row as it stands in the file, without its line end. A workbook's is written as CSV.
    /// [`Table::delimiter`](super::Table::delimiter) splits it into the same cells.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Fills the empty row from its text.
    #[inline]
    pub(super) fn parse(&mut self, line: LineNumber, source: &str, delimiter: Delimiter) {
        self.line = line;
        self.source.push_str(source);
        delimiter.split(source).for_each(|cell| self.push(&cell));
    }

    #[inline]
    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.source.clear();
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty()
    }
}

/// Rows are equal if their lines and cells are, however those were written.
impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.line == other.line && self.cells().eq(other.cells())
    }
}

/// Writes `cells` on one line, in quotes where splitting it would otherwise give other cells.
pub(super) fn join<'a>(cells: impl Iterator<Item = &'a str>, delimiter: char, out: &mut String) {
    for (column, cell) in cells.enumerate() {
        out.extend((column > 0).then_some(delimiter));
        if cell.contains([delimiter, '"', '\n', '\r']) {
            out.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            out.push_str(cell);
        }
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        f.debug_list().entries(self.cells()).finish()
    }
}
