use std::fmt;

use super::LineNumber;

/// One row of a table.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Row {
    pub(super) line: LineNumber,
    text: String,
    ends: Vec<usize>,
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

    #[inline]
    pub(super) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty()
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: ", self.line)?;
        f.debug_list().entries(self.cells()).finish()
    }
}
