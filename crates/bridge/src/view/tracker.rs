//! A view's knowledge of its adapter, and keeping that true.

use super::{
    checks::Checks,
    cursor::{Cursor, Start},
};
use crate::{
    adapter::Adapter,
    observer::{Change, Watch},
    position::Row,
};

/// What has happened since a layout last asked, and so where it should scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Update {
    /// Rows have come, gone or moved.
    Changed,
    /// The program has selected a row, which should go to the top.
    Selected,
    /// The adapter or the layout is new.
    Reset,
}

#[derive(Debug)]
pub(super) struct Tracker {
    watch: Watch,
    pub(super) len: usize,
    pub(super) start: Start,
    pub(super) selection: Cursor,
    /// The highlight in a spinner's open list, which is not yet the selection.
    pub(super) preview: Option<Cursor>,
    pub(super) checks: Checks,
    pub(super) update: Option<Update>,
    /// The greatest change since views were last bound.
    pub(super) unbound: Option<Change>,
}

impl Tracker {
    pub(super) fn new(adapter: &impl Adapter, start: Start, mut checks: Checks) -> Self {
        checks.clear();
        let mut tracker = Self {
            watch: Watch::new(adapter.observers(), drop),
            len: adapter.len(),
            start,
            selection: Cursor::default(),
            preview: None,
            checks,
            update: None,
            unbound: None,
        };
        tracker.restart(adapter);
        tracker
    }

    /// Selects the first or last enabled row, and forgets the scroll position.
    pub(super) fn restart(&mut self, adapter: &impl Adapter) {
        (self.selection, self.preview) = (Cursor::default(), None);
        self.selection.repair(adapter, self.len, true, self.start);
        self.update = Some(Update::Reset);
    }

    /// The row that keys move from.
    pub(super) fn cursor(&self) -> Option<Row> {
        self.preview.unwrap_or(self.selection).row
    }

    pub(super) fn is_invalid(&self) -> bool {
        self.watch.is_invalid()
    }

    /// Catches up with the adapter. Every use of a view starts here, so none sees a stale row.
    pub(super) fn sync(&mut self, adapter: &impl Adapter) {
        let len = if self.is_invalid() { 0 } else { adapter.len() };
        let change = match self.watch.take() {
            Some(_) if len < self.len => Change::Changed,
            Some(change) => change,
            None if len == self.len && self.selection.is_intact(adapter) => return,
            None => {
                let adapter = std::any::type_name_of_val(adapter);
                tracing::warn!(adapter, was = self.len, len, "rows changed without a notification");
                Change::Changed
            }
        };
        let moved = change >= Change::Changed;
        let place = |tracker: &Self| (tracker.len, tracker.cursor().map(Row::position));
        let before = place(self);
        self.len = len;
        for cursor in [&mut self.selection].into_iter().chain(&mut self.preview) {
            cursor.repair(adapter, len, moved, self.start);
        }
        self.preview.take_if(|preview| preview.row.is_none());
        self.checks.mark_stale();
        self.unbound = self.unbound.max(Some(change));
        if moved || place(self) != before {
            self.update.get_or_insert(Update::Changed);
        }
    }
}
