//! The file as an adapter, which grows while it is read.

use std::{
    cell::{Cell, Ref, RefCell},
    rc::Rc,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
        mpsc::{Receiver, TryRecvError},
    },
    time::{Duration, Instant},
};

use anyhow::anyhow;
use bridge::{Adapter, Change, Location, Observers, Position, RowId};
use simple_factory::table::{Delimiter, Note, Options};

use super::{
    chunk::{Chunk, Record},
    columns::{Columns, RecordView},
    loader::{self, Header, Report},
};
use crate::input::Input;

/// How long the first screen may wait for its rows.
const PATIENCE: Duration = Duration::from_millis(100);

pub(super) struct Sheet {
    pub(super) columns: Rc<RefCell<Columns>>,
    state: RefCell<State>,
    /// The row after the one last read, since a filter reads them in order.
    next: Cell<Place>,
    reports: Receiver<Report>,
    bytes_read: Arc<AtomicU64>,
    size: Option<u64>,
    observers: Observers,
}

#[derive(Default)]
pub(super) struct State {
    /// `None` until the file has been recognised.
    delimiter: Option<Delimiter>,
    pub(super) notes: Vec<Note>,
    pub(super) title: String,
    pub(super) failure: Option<String>,
    /// Each chunk, after the index of its first row.
    chunks: Vec<(usize, Rc<Chunk>)>,
    rows: usize,
    skipped: Option<(usize, String)>,
    has_ended: bool,
}

#[derive(Clone, Copy, Default)]
struct Place {
    row: usize,
    chunk: usize,
    start: usize,
}

impl State {
    /// What there is to say of the lines that could not be read.
    pub(super) fn skipped(&self) -> Option<String> {
        self.skipped.as_ref().map(|(lines, first)| match lines {
            1 => format!("skipped {first}"),
            _ => format!("skipped {lines} lines; the first is {first}"),
        })
    }
}

impl Sheet {
    pub(super) fn load(input: Input, options: Options, header: Header) -> Self {
        let size = input.len;
        let (reports, bytes_read) = loader::spawn(input, options, header);
        let (columns, state, next, observers) = Default::default();
        Self { columns, state, next, reports, bytes_read, size, observers }
    }

    /// Waits, briefly, for the first rows or the end.
    pub(super) fn await_start(&self) {
        let deadline = Instant::now() + PATIENCE;
        while self.is_busy() && self.is_empty() {
            let left = deadline.saturating_duration_since(Instant::now());
            let Ok(report) = self.reports.recv_timeout(left) else { return };
            self.take(report);
        }
    }

    /// Takes in the loader's reports. This is not [`Adapter::poll`], which a view calls in the
    /// middle of a frame: the last report could then come after its place on the screen was drawn,
    /// and no further frame would show it.
    pub(super) fn catch_up(&self) {
        let before = self.len();
        while self.is_busy() {
            match self.reports.try_recv() {
                Ok(report) => self.take(report),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => {
                    self.take(Report::Ended(Err(std::io::Error::other("reading stopped").into())));
                }
            }
        }
        if self.len() != before {
            self.observers.notify(Change::Appended);
        }
    }

    /// Fails if reading has.
    pub(super) fn check(&self) -> anyhow::Result<()> {
        self.state().failure.clone().map_or(Ok(()), |failure| Err(anyhow!(failure)))
    }

    /// Fails if reading has, with nothing to show.
    pub(super) fn check_start(&self) -> anyhow::Result<()> {
        if self.is_empty() { self.check() } else { Ok(()) }
    }

    pub(super) fn state(&self) -> Ref<'_, State> {
        self.state.borrow()
    }

    /// How much of the file has been read, if its size is known.
    pub(super) fn percent(&self) -> Option<u64> {
        let read = self.bytes_read.load(Ordering::Relaxed);
        (read * 100).checked_div(self.size?).map(|percent| percent.min(99))
    }

    fn take(&self, report: Report) {
        let mut state = self.state.borrow_mut();
        match report {
            Report::Opened { delimiter, title } => {
                (state.delimiter, state.title) = (Some(delimiter), title)
            }
            Report::Notes(notes) => state.notes = notes,
            Report::Names(names) => self.columns.borrow_mut().names = names,
            Report::Rows(chunk, widths) => {
                self.columns.borrow_mut().widths = widths;
                let first = state.rows;
                state.rows += chunk.rows();
                state.chunks.extend((chunk.rows() > 0).then(|| (first, Rc::new(chunk))));
            }
            Report::Skipped(lines, first) => {
                state.skipped.get_or_insert_with(|| (0, first.to_string())).0 += lines;
            }
            Report::Ended(outcome) => {
                state.failure = outcome.err().map(|error| error.to_string());
                state.has_ended = true;
            }
        }
    }
}

impl Adapter for Sheet {
    type Item = Record;
    type View = RecordView;

    fn len(&self) -> usize {
        self.state().rows
    }

    fn item(&self, position: Position) -> Option<Record> {
        let (state, row) = (self.state(), position.get());
        if row >= state.rows {
            return None;
        }
        let mut place = self.next.get();
        if place.row != row || place.start == state.chunks[place.chunk].1.size() {
            let chunk = state.chunks.partition_point(|(first, _)| *first <= row) - 1;
            let (first, rows) = &state.chunks[chunk];
            place = Place { row, chunk, start: rows.start_of(row - first) };
        }
        let record = Record::new(&state.chunks[place.chunk].1, place.start, state.delimiter?);
        self.next.set(Place { row: row + 1, start: record.next_start(), ..place });
        Some(record)
    }

    /// A view is two pointers, so there is nothing in an old one worth keeping.
    fn view(&self, position: Position, _: Option<RecordView>) -> Option<RecordView> {
        Some(RecordView { record: self.item(position)?, columns: Rc::clone(&self.columns) })
    }

    /// Rows never move, so the default id, a row's position, is stable.
    fn has_stable_ids(&self) -> bool {
        true
    }

    fn locate(&self, id: RowId, _: Position) -> Location {
        Location::At(position_of(id))
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn is_busy(&self) -> bool {
        !self.state().has_ended
    }
}

/// Where the row with `id` is in the sheet.
pub(super) fn position_of(id: RowId) -> Position {
    Position::new(id.get() as usize)
}
