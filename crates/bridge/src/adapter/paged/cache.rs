//! What is known of a source so far, and what has been asked of it.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    num::NonZeroUsize,
};

use super::worker::{Answer, Generation, Request, Worker};
use crate::{
    adapter::Location,
    error::Error,
    observer::Change,
    position::{Position, RowId},
};

/// The most failures to remember. One that is forgotten is simply tried again.
const MAX_FAILURES: usize = 1024;

pub(super) struct Cache<Item> {
    pub(super) page_size: NonZeroUsize,
    pub(super) capacity: NonZeroUsize,
    pub(super) count: Option<usize>,
    /// The one used last is first.
    pages: VecDeque<Page<Item>>,
    located: HashMap<RowId, Location>,
    asked: HashSet<Request>,
    failures: HashMap<Request, Error>,
    generation: Generation,
    worker: Worker<Item>,
}

struct Page<Item> {
    start: usize,
    rows: Vec<(RowId, Item)>,
}

impl<Item> Cache<Item> {
    pub(super) fn new(worker: Worker<Item>) -> Self {
        let (pages, located, asked, failures) = Default::default();
        let mut cache = Self {
            page_size: const { NonZeroUsize::new(256).unwrap() },
            capacity: const { NonZeroUsize::new(32).unwrap() },
            count: None,
            pages,
            located,
            asked,
            failures,
            generation: 0,
            worker,
        };
        cache.ask(Request::Count);
        cache
    }

    /// The row, if it is here.
    pub(super) fn get(&mut self, Position(index): Position) -> Option<&(RowId, Item)> {
        let holds = |page: &Page<_>| (page.start..page.start + page.rows.len()).contains(&index);
        let found = self.pages.iter().position(holds)?;
        let page = self.pages.remove(found)?;
        self.pages.push_front(page);
        self.pages.front().map(|page| &page.rows[index - page.start])
    }

    /// Asks for a row that is not here, unless that has failed, and then says why.
    pub(super) fn fetch(&mut self, Position(index): Position) -> Option<&Error> {
        let request = match self.count {
            _ if self.is_counting() => Request::Count,
            Some(count) if index < count => {
                let start = index - index % self.page_size;
                Request::Fetch(start..count.min(start.saturating_add(self.page_size.get())))
            }
            _ => return None,
        };
        self.ask(request.clone());
        self.failures.get(&request)
    }

    pub(super) fn locate(&mut self, id: RowId, near: Position) -> Location {
        let rows = self.pages.iter().flat_map(|page| (page.start..).zip(&page.rows));
        let same = rows.filter(|(_, row)| row.0 == id).map(|(index, _)| index);
        let cached = same.min_by_key(|&index| (index.abs_diff(near.0), index));
        let known = cached.map(|index| Location::At(Position(index)));
        known.or_else(|| self.located.get(&id).copied()).unwrap_or_else(|| {
            self.ask(Request::Locate(id));
            Location::Pending
        })
    }

    /// Takes in the answers that have come.
    pub(super) fn receive(&mut self) -> Option<Change> {
        let mut change = None;
        while let Ok((generation, request, answer)) = self.worker.answers.try_recv() {
            if generation != self.generation {
                continue;
            }
            self.asked.remove(&request);
            change = change.max(Some(Change::Loaded));
            match answer {
                Answer::Count(count) if self.count.replace(count) != Some(count) => {
                    self.pages.clear();
                    self.located.clear();
                    change = Some(Change::Changed);
                }
                Answer::Rows(start, rows) => {
                    self.pages.push_front(Page { start, rows });
                    self.pages.truncate(self.capacity.get());
                }
                Answer::Location(id, at) => {
                    let at = at.map_or(Location::Gone, |at| Location::At(Position(at.0)));
                    self.located.insert(id, at);
                }
                Answer::Failed(error) => self.fail(request, error),
                Answer::Count(_) | Answer::Skipped => {}
            }
        }
        change
    }

    /// Forgets all but the count, which stands until a new one comes.
    pub(super) fn refresh(&mut self) {
        self.generation += 1;
        self.pages.clear();
        self.located.clear();
        self.asked.clear();
        self.failures.clear();
        self.ask(Request::Count);
    }

    /// Forgets the failures, if there are any. Rows may have failed by ceasing to exist, so it
    /// also counts again.
    pub(super) fn retry(&mut self) -> bool {
        let has_failed = !self.failures.is_empty();
        if has_failed {
            self.failures.clear();
            self.ask(Request::Count);
        }
        has_failed
    }

    pub(super) fn is_busy(&self) -> bool {
        !self.asked.is_empty()
    }

    pub(super) fn error(&self) -> Option<&Error> {
        self.failures.values().next()
    }

    fn is_counting(&self) -> bool {
        self.asked.contains(&Request::Count) || self.failures.contains_key(&Request::Count)
    }

    fn ask(&mut self, request: Request) {
        if self.failures.contains_key(&request) || self.asked.contains(&request) {
            return;
        }
        match self.worker.requests.send((self.generation, request.clone())) {
            Ok(()) => drop(self.asked.insert(request)),
            Err(_) => self.fail(request, Error::Load("no thread could be started".to_owned())),
        }
    }

    fn fail(&mut self, request: Request, error: Error) {
        tracing::debug!(?request, %error, "a page source failed");
        if self.failures.len() == MAX_FAILURES {
            self.failures.clear();
        }
        self.failures.insert(request, error);
    }
}
