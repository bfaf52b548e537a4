//! Reading the file on a thread of its own.

use std::{
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
        mpsc::{self, Receiver, Sender},
    },
    thread,
};

use simple_factory::table::{self, Format, Row, Table};

use super::{chunk::Chunk, columns::Widths};

/// The first rows go ahead of their chunk, to fill the first screen.
const FIRST_ROWS: usize = 256;
const CHUNK_SIZE: usize = 32 << 10;

/// Whether a table's first row names its columns.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub(super) enum Header {
    /// If it has several cells, and none starts with a number
    #[default]
    Auto,
    /// It does
    Yes,
    /// It is data
    No,
}

/// What the thread reports, in the order of the file.
pub(super) enum Report {
    Opened {
        format: Format,
        title: String,
    },
    Names(Vec<String>),
    Rows(Chunk, Widths),
    /// Lines that could not be read, and the first one's error.
    Skipped(usize, table::Error),
    Ended(Result<(), table::Error>),
}

/// Starts reading. The counter has the bytes read so far.
pub(super) fn spawn(
    input: Box<dyn Read + Send>,
    header: Header,
) -> (Receiver<Report>, Arc<AtomicU64>) {
    let (reports, receiver) = mpsc::channel();
    let progress = Arc::new(AtomicU64::new(0));
    let input = Counted { input, read: Arc::clone(&progress) };
    thread::spawn(move || {
        let (chunk, widths, skipped) = Default::default();
        let mut loader = Loader { reports, chunk, widths, skipped };
        let outcome = table::from_reader(input).and_then(|table| loader.read(table, header));
        loader.flush();
        loader.report(Report::Ended(outcome));
    });
    (receiver, progress)
}

struct Loader {
    reports: Sender<Report>,
    chunk: Chunk,
    widths: Widths,
    skipped: Option<(usize, table::Error)>,
}

impl Loader {
    fn read(&mut self, mut table: Table<'_>, header: Header) -> Result<(), table::Error> {
        self.report(Report::Opened { format: table.format(), title: table.title().join(" ") });
        let (mut row, mut rows) = (Row::default(), 0);
        loop {
            match table.read(&mut row) {
                Ok(true) => rows += 1,
                Ok(false) => return Ok(()),
                Err(error) if error.line().is_some() => {
                    self.skipped.get_or_insert((0, error)).0 += 1;
                    continue;
                }
                Err(error) => return Err(error),
            }
            self.widths.widen(row.cells());
            if rows == 1 && header.is(&row) {
                self.report(Report::Names(row.cells().map(str::to_owned).collect()));
                continue;
            }
            self.chunk.push(row.cells());
            if rows == FIRST_ROWS || self.chunk.size() >= CHUNK_SIZE {
                self.flush();
            }
        }
    }

    fn flush(&mut self) {
        let rows = self.chunk.seal();
        self.report(Report::Rows(rows, self.widths.clone()));
        if let Some((lines, first)) = self.skipped.take() {
            self.report(Report::Skipped(lines, first));
        }
    }

    fn report(&self, report: Report) {
        // With no one listening the program is on its way out, and takes this thread along.
        let _ = self.reports.send(report);
    }
}

impl Header {
    fn is(self, row: &Row) -> bool {
        let is_number = |cell: &str| {
            let digits = cell.trim_start_matches([' ', '+', '-', '.']);
            digits.starts_with(|c: char| c.is_ascii_digit())
        };
        match self {
            Self::Auto => row.cells().len() > 1 && !row.cells().any(is_number),
            Self::Yes => true,
            Self::No => false,
        }
    }
}

struct Counted {
    input: Box<dyn Read + Send>,
    read: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.input.read(buffer)?;
        self.read.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}
