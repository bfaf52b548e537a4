//! Reading the file on a thread of its own.

use std::{
    io::{self, Read},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering},
        mpsc::{self, Receiver, Sender},
    },
    thread,
};

use simple_factory::table::{self, Delimiter, Note, Options, Row, Table};

use super::{chunk::Chunk, columns::Widths, pipe::Pipe};
use crate::input::Input;

/// The first rows go ahead of their chunk, to fill the first screen.
const FIRST_ROWS: usize = 256;
const CHUNK_SIZE: usize = 32 << 10;

/// Whether a table's first row names its columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub(super) enum Header {
    /// If it is unlike the rows below it
    #[default]
    Auto,
    /// It does, and no line is passed over as a title
    Yes,
    /// It is data, and no line is passed over as a title
    No,
}

/// What the thread reports, in the order of the file.
pub(super) enum Report {
    Opened {
        delimiter: Delimiter,
        title: String,
    },
    Names(Vec<String>),
    /// All that the reader has guessed or passed over so far.
    Notes(Vec<Note>),
    Rows(Chunk, Widths),
    /// Lines that could not be read, and the first one's error.
    Skipped(usize, table::Error),
    Ended(Result<(), table::Error>),
}

/// Starts reading. The counter has the bytes read so far.
pub(super) fn spawn(
    input: Input,
    options: Options,
    header: Header,
) -> (Receiver<Report>, Arc<AtomicU64>) {
    let (reports, receiver) = mpsc::channel();
    let (chunk, widths, skipped) = Default::default();
    let loader = Shared(Arc::new(Mutex::new(Loader { reports, chunk, widths, skipped })));
    let (progress, is_pipe) = (Arc::new(AtomicU64::new(0)), input.len.is_none());
    let mut reader: Box<dyn Read + Send> =
        Box::new(Counted { input: input.reader, read: Arc::clone(&progress) });
    if is_pipe {
        let loader = loader.clone();
        reader = Box::new(Pipe::new(reader, move || loader.lock().flush()));
    }
    let options = options.live(is_pipe).keep_titles(header != Header::Auto);
    thread::spawn(move || {
        let outcome = options.read(reader).and_then(|table| loader.read(table, header));
        let mut loader = loader.lock();
        loader.flush();
        loader.report(Report::Ended(outcome));
    });
    (receiver, progress)
}

/// The rows that have yet to be reported. A pipe reports them too, before it waits for more.
#[derive(Clone)]
struct Shared(Arc<Mutex<Loader>>);

struct Loader {
    reports: Sender<Report>,
    chunk: Chunk,
    widths: Widths,
    skipped: Option<(usize, table::Error)>,
}

impl Shared {
    fn read(&self, mut table: Table<'_>, header: Header) -> Result<(), table::Error> {
        self.lock().report(Report::Opened {
            delimiter: table.delimiter(),
            title: table.title().join(" "),
        });
        let has_header = header == Header::Yes || (header == Header::Auto && table.has_header());
        let (mut row, mut rows) = (Row::default(), 0);
        loop {
            let read = table.read(&mut row);
            let mut loader = self.lock();
            // An encoding may be guessed at any row, and asking once for each chunk is soon enough.
            if read.as_ref().is_ok_and(|&has_row| !has_row || loader.chunk.rows() == 0) {
                loader.report(Report::Notes(table.notes()));
            }
            match read {
                Ok(true) => rows += 1,
                Ok(false) => return Ok(()),
                Err(error) if error.line().is_some() => {
                    loader.skipped.get_or_insert((0, error)).0 += 1;
                    continue;
                }
                Err(error) => return Err(error),
            }
            loader.widths.widen(row.cells());
            if rows == 1 && has_header {
                loader.report(Report::Names(row.cells().map(str::to_owned).collect()));
                continue;
            }
            loader.chunk.push(row.source());
            if rows == FIRST_ROWS || loader.chunk.size() >= CHUNK_SIZE {
                loader.flush();
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Loader> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader {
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
