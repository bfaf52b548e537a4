//! Rows as they stood in the file. They are split into cells only when those are wanted.

use std::{borrow::Cow, ops::Range, rc::Rc};

use bridge::Query;
use memchr::{memchr, memchr_iter};
use simple_factory::table::Delimiter;

/// It never occurs in UTF-8, so a row may hold any text.
const ROW_END: u8 = 0xff;

/// Only every so many rows' starts are kept: an offset for each would outweigh short rows.
const STRIDE: usize = 64;

/// A run of rows.
#[derive(Default)]
pub(super) struct Chunk {
    bytes: Vec<u8>,
    starts: Vec<usize>,
    rows: usize,
}

impl Chunk {
    pub(super) fn push(&mut self, source: &str) {
        if self.rows.is_multiple_of(STRIDE) {
            self.starts.push(self.bytes.len());
        }
        self.bytes.extend_from_slice(source.as_bytes());
        self.bytes.push(ROW_END);
        self.rows += 1;
    }

    /// Moves the rows into a chunk with no room to spare, and keeps its own for the next.
    pub(super) fn seal(&mut self) -> Self {
        let sealed =
            Self { bytes: self.bytes.clone(), starts: self.starts.clone(), rows: self.rows };
        self.bytes.clear();
        self.starts.clear();
        self.rows = 0;
        sealed
    }

    pub(super) fn rows(&self) -> usize {
        self.rows
    }

    pub(super) fn size(&self) -> usize {
        self.bytes.len()
    }

    /// Where `row` starts.
    pub(super) fn start_of(&self, row: usize) -> usize {
        let from = self.starts[row / STRIDE];
        let mut ends = memchr_iter(ROW_END, &self.bytes[from..]);
        (row % STRIDE).checked_sub(1).and_then(|n| ends.nth(n)).map_or(from, |end| from + end + 1)
    }
}

/// One row. It shares its chunk, so it costs nothing to hand out.
#[derive(Clone)]
pub(super) struct Record {
    chunk: Rc<Chunk>,
    bytes: Range<usize>,
    delimiter: Delimiter,
}

impl Record {
    pub(super) fn new(chunk: &Rc<Chunk>, start: usize, delimiter: Delimiter) -> Self {
        let len = memchr(ROW_END, &chunk.bytes[start..]).expect("`push` ends every row");
        Self { chunk: Rc::clone(chunk), bytes: start..start + len, delimiter }
    }

    /// Where the row after it starts.
    pub(super) fn next_start(&self) -> usize {
        self.bytes.end + 1
    }

    pub(super) fn source(&self) -> &str {
        str::from_utf8(&self.chunk.bytes[self.bytes.clone()]).expect("`push` takes only text")
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.delimiter.split(self.source())
    }

    /// Whether the row, or else one `column` of it, holds what `query` looks for.
    pub(super) fn matches(&self, query: &Query, column: Option<usize>) -> bool {
        let Some(column) = column else {
            // A quote in a cell is doubled in the file.
            let source = self.source();
            return query.occurs_in(source)
                || (source.contains("\"\"") && self.cells().any(|cell| query.occurs_in(&cell)));
        };
        self.cells().nth(column).is_some_and(|cell| query.occurs_in(&cell))
    }
}
