//! Rows packed into about as many bytes as they take in a UTF-8 file.

use std::{ops::Range, rc::Rc};

use memchr::{memchr, memchr_iter};

// Neither occurs in UTF-8, so a cell may hold any text.
const CELL_END: u8 = 0xfe;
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
    pub(super) fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        if self.rows.is_multiple_of(STRIDE) {
            self.starts.push(self.bytes.len());
        }
        for cell in cells {
            self.bytes.extend_from_slice(cell.as_bytes());
            self.bytes.push(CELL_END);
        }
        self.bytes.pop_if(|last| *last == CELL_END);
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
}

impl Record {
    pub(super) fn new(chunk: &Rc<Chunk>, start: usize) -> Self {
        let len = memchr(ROW_END, &chunk.bytes[start..]).expect("`push` ends every row");
        Self { chunk: Rc::clone(chunk), bytes: start..start + len }
    }

    /// Where the row after it starts.
    pub(super) fn next_start(&self) -> usize {
        self.bytes.end + 1
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.raw_cells().map(text)
    }

    pub(super) fn cell(&self, column: usize) -> Option<&str> {
        self.raw_cells().nth(column).map(text)
    }

    fn raw_cells(&self) -> impl Iterator<Item = &[u8]> {
        self.chunk.bytes[self.bytes.clone()].split(|&byte| byte == CELL_END)
    }
}

fn text(cell: &[u8]) -> &str {
    str::from_utf8(cell).expect("`push` takes only text")
}
