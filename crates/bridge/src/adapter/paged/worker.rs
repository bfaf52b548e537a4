//! The thread that talks to a source.

use std::{
    fmt::Display,
    ops::Range,
    panic::{self, AssertUnwindSafe},
    sync::mpsc::{self, Receiver, Sender},
    thread,
};

use crate::{
    error::Error,
    position::{DataPosition, RowId},
};

/// Slow data, such as a database or a service. Its methods run on a thread of their own.
pub trait PageSource: Send + 'static {
    /// What a row holds.
    type Item: Send + 'static;
    /// Why a call failed. The user sees it in place of the rows.
    type Error: Display;

    /// How many rows there are.
    fn count(&mut self) -> Result<usize, Self::Error>;

    /// The rows at these indexes, each with its stable id.
    fn fetch(&mut self, rows: Range<usize>) -> Result<Vec<(RowId, Self::Item)>, Self::Error>;

    /// Where the row with `id` is now. By default every row up to it is fetched, so a source with
    /// an index should say.
    fn locate(&mut self, id: RowId) -> Result<Option<DataPosition>, Self::Error> {
        const STEP: usize = 1024;
        let count = self.count()?;
        for start in (0..count).step_by(STEP) {
            let rows = self.fetch(start..count.min(start.saturating_add(STEP)))?;
            if let Some(offset) = rows.iter().position(|(other, _)| *other == id) {
                return Ok(Some(DataPosition(start + offset)));
            }
        }
        Ok(None)
    }
}

/// The most fetches that may wait. Older ones are for rows that have been scrolled past.
const BACKLOG: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Request {
    Count,
    Fetch(Range<usize>),
    Locate(RowId),
}

pub(super) enum Answer<Item> {
    Count(usize),
    Rows(usize, Vec<(RowId, Item)>),
    Location(RowId, Option<DataPosition>),
    Failed(Error),
    Skipped,
}

/// Counts refreshes, so that an answer about older data can be told and dropped.
pub(super) type Generation = u64;

pub(super) struct Worker<Item> {
    pub(super) requests: Sender<(Generation, Request)>,
    pub(super) answers: Receiver<(Generation, Request, Answer<Item>)>,
}

/// Starts the thread. It ends once the worker is dropped and the call in hand returns.
pub(super) fn spawn<S: PageSource>(mut source: S) -> Worker<S::Item> {
    let (requests, inbox) = mpsc::channel();
    let (outbox, answers) = mpsc::channel();
    let serve = move || -> Option<()> {
        let mut waiting: Vec<(Generation, Request)> = Vec::new();
        loop {
            if waiting.is_empty() {
                waiting.push(inbox.recv().ok()?);
            }
            waiting.extend(inbox.try_iter());
            let newest = waiting.last()?.0;
            waiting.retain(|(generation, _)| *generation == newest);

            let is_fetch = |(_, request): &(_, Request)| matches!(request, Request::Fetch(_));
            let fetches = waiting.iter().filter(|waits| is_fetch(waits)).count();
            for (_, old) in
                waiting.extract_if(.., |w| is_fetch(w)).take(fetches.saturating_sub(BACKLOG))
            {
                outbox.send((newest, old, Answer::Skipped)).ok()?;
            }
            // The count first, then what the user looked at last.
            let count = waiting.iter().position(|(_, request)| *request == Request::Count);
            let next = count.or_else(|| waiting.iter().rposition(is_fetch)).unwrap_or(0);
            let (_, request) = waiting.remove(next);
            let answer = panic::catch_unwind(AssertUnwindSafe(|| answer(&mut source, &request)))
                .unwrap_or_else(|_| Err("the source panicked".to_owned()))
                .unwrap_or_else(|message| Answer::Failed(Error::Load(message)));
            outbox.send((newest, request, answer)).ok()?;
        }
    };
    // Without a thread the channels close, and each request then fails where the user can see it.
    let _ = thread::Builder::new().name("bridge-pages".to_owned()).spawn(serve);
    Worker { requests, answers }
}

fn answer<S: PageSource>(source: &mut S, request: &Request) -> Result<Answer<S::Item>, String> {
    let answer = match request {
        Request::Count => source.count().map(Answer::Count),
        Request::Locate(id) => source.locate(*id).map(|at| Answer::Location(*id, at)),
        Request::Fetch(range) => match source.fetch(range.clone()) {
            Ok(rows) if rows.len() != range.len() => {
                return Err(format!("asked for {} rows and got {}", range.len(), rows.len()));
            }
            rows => rows.map(|rows| Answer::Rows(range.start, rows)),
        },
    };
    answer.map_err(|error| error.to_string())
}
