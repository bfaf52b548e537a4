//! Testing a source's rows, and keeping the answers true as it is edited.

use std::{
    ops::Range,
    time::{Duration, Instant},
};

use super::matches::Matches;
use crate::{
    adapter::Adapter,
    edit::{Changes, Edit},
    observer::{Change, Observers},
    position::Position,
};

/// How long one turn of matching may keep the user waiting.
const TURN: Duration = Duration::from_millis(5);

/// How many rows are tested between looks at the clock.
const STRIDE: usize = 256;

/// The most edited rows to test at once. With more, matching goes on from the first, in turns.
const MAX_EDITED: usize = 4096;

pub(super) struct Scan<Item> {
    test: Box<dyn Fn(&Item) -> bool>,
    pub(super) matches: Matches,
    pub(super) source_len: usize,
    /// Whether the next row to test has yet to load.
    pub(super) stuck: bool,
}

impl<Item> Scan<Item> {
    pub(super) fn new(test: Box<dyn Fn(&Item) -> bool>, source_len: usize) -> Self {
        Self { test, matches: Matches::default(), source_len, stuck: false }
    }

    pub(super) fn is_done(&self) -> bool {
        self.matches.tested() == self.source_len
    }

    /// Follows the source's `changes`, and records in `out` what they do to the matches.
    pub(super) fn follow(
        &mut self,
        source: &impl Adapter<Item = Item>,
        changes: &Changes,
        out: &Observers,
    ) {
        if !changes.is_exact() {
            return self.rewind(0, out);
        }
        // Rows can be read only where they stand now, so they are tested once all have moved.
        let mut edited: Vec<usize> = Vec::new();
        for &edit in &changes.edits {
            let tested = self.matches.tested();
            let rows = edit.rows().start.min(tested)..edit.rows().end.min(tested);
            if rows.start == tested {
                continue;
            }
            edited.retain_mut(|row| edit.moves(*row).map(|moved| *row = moved).is_ok());
            let rows = if matches!(edit, Edit::Inserted { .. }) { edit.rows() } else { rows };
            match edit {
                Edit::Removed { .. } => self.remove(rows, out),
                _ if edited.len() + rows.len() > MAX_EDITED => {
                    self.rewind(edited.drain(..).fold(rows.start, usize::min), out);
                }
                Edit::Inserted { .. } => {
                    rows.clone().for_each(|_| self.matches.insert(rows.start));
                    edited.extend(rows);
                }
                Edit::Updated { .. } => edited.extend(rows),
            }
        }
        edited.sort_unstable();
        edited.dedup();
        for row in edited {
            let Some(item) = source.item(Position(row)) else { return self.rewind(row, out) };
            self.retest(row, &item, out);
        }
    }

    /// Tests further rows for one turn, and says whether that came to anything.
    pub(super) fn advance(&mut self, source: &impl Adapter<Item = Item>, out: &Observers) -> bool {
        let (tested, count, was_stuck) = (self.matches.tested(), self.matches.count(), self.stuck);
        self.stuck = false;
        let mut start = None;
        for (done, row) in (tested..self.source_len).enumerate() {
            if done % STRIDE == 1 && start.get_or_insert_with(Instant::now).elapsed() > TURN {
                break;
            }
            let Some(item) = source.item(Position(row)) else {
                self.stuck = true;
                break;
            };
            self.matches.push((self.test)(&item));
        }
        let has_moved = (self.matches.tested(), self.stuck) != (tested, was_stuck);
        if was_stuck || self.stuck {
            // The row that is awaited counts as one, until it turns out not to match.
            out.record_if(has_moved, Change::Appended, &[]);
        } else {
            // Even with no new match, a row that a view is looking for may now be known to be hidden.
            out.record_if(
                has_moved,
                Change::Appended,
                &[Edit::inserted(count, self.matches.count() - count)],
            );
        }
        has_moved
    }

    fn rewind(&mut self, row: usize, out: &Observers) {
        self.matches.truncate(row);
        out.record(Change::Changed, &[]);
    }

    fn remove(&mut self, rows: Range<usize>, out: &Observers) {
        let (first, end) = (self.matches.rank(rows.start).0, self.matches.rank(rows.end).0);
        self.matches.remove(rows.start, rows.len());
        out.record_if(end > first, Change::Changed, &[Edit::removed(first, end - first)]);
    }

    fn retest(&mut self, row: usize, item: &Item, out: &Observers) {
        let ((n, matched), matches) = (self.matches.rank(row), (self.test)(item));
        let edit = match (matched, matches) {
            (false, false) => return,
            (false, true) => Edit::inserted(n, 1),
            (true, false) => Edit::removed(n, 1),
            (true, true) => Edit::updated(n, 1),
        };
        if matched != matches {
            self.matches.flip(row);
        }
        out.record(Change::Changed, &[edit]);
    }
}
