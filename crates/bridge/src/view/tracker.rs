//! A view's knowledge of its adapter, and keeping that true.

use super::{
    checks::Checks,
    cursor::{Cursor, Ground, Start},
    drawn::Drawn,
};
use crate::{
    adapter::Adapter,
    edit::Changes,
    observer::{Change, Watch},
    position::{Position, Row},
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
    /// The program has selected a row, which should be shown with as little scrolling as can be.
    Revealed,
}

/// A selection that waits for its row to load.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wish {
    At(Position, Update),
    Last,
}

#[derive(Debug)]
pub(super) struct Tracker {
    watch: Watch,
    pub(super) len: usize,
    pub(super) start: Start,
    pub(super) selection: Cursor,
    /// Whether the program has asked for no selection.
    pub(super) is_cleared: bool,
    pub(super) wish: Option<Wish>,
    /// The row that the scroll position hangs on while the selection is out of view.
    pub(super) anchor: Option<Cursor>,
    pub(super) drawn: Drawn,
    /// The highlight in a spinner's open list, which is not yet the selection.
    pub(super) preview: Option<Cursor>,
    pub(super) checks: Checks,
    pub(super) update: Option<Update>,
    /// Whether the rows were replaced, and whether they were edited, since a layout last asked.
    pub(super) was_replaced: bool,
    pub(super) was_edited: bool,
    /// The greatest change since views were last bound.
    pub(super) unbound: Option<Change>,
}

impl Tracker {
    pub(super) fn new(adapter: &impl Adapter, start: Start, mut checks: Checks) -> Self {
        checks.clear();
        let mut tracker = Self {
            len: adapter.len(),
            watch: Watch::new(adapter),
            is_cleared: false,
            wish: None,
            anchor: None,
            drawn: Drawn::default(),
            was_replaced: false,
            was_edited: false,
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
        (self.selection, self.preview, self.anchor) = (Cursor::default(), None, None);
        if !self.is_cleared {
            self.selection.repair(&self.ground(adapter), &Changes::anything());
        }
        self.wish = (self.start == Start::Last && adapter.is_busy()).then_some(Wish::Last);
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
        let len = adapter.len();
        let len = if self.is_invalid() { 0 } else { len };
        let changes = match self.watch.take() {
            Some(changes) if changes.explain(self.len, len) => changes,
            Some(_) => Changes::anything(),
            None if len == self.len && self.selection.is_intact(adapter) => return,
            None => {
                let adapter = std::any::type_name_of_val(adapter);
                tracing::warn!(adapter, was = self.len, len, "rows changed without a notification");
                Changes::anything()
            }
        };
        self.follow(adapter, len, &changes);
    }

    fn follow(&mut self, adapter: &impl Adapter, len: usize, changes: &Changes) {
        let place = |tracker: &Self| {
            let anchor = tracker.anchor.and_then(|anchor| anchor.row);
            (tracker.len, tracker.cursor().map(Row::position), anchor.map(Row::position))
        };
        let before = place(self);
        self.len = len;
        let ground = self.ground(adapter);
        let selection = Some(&mut self.selection).filter(|_| !self.is_cleared);
        for cursor in selection.into_iter().chain(&mut self.preview) {
            cursor.repair(&ground, changes);
        }
        if let Some(anchor) = &mut self.anchor {
            anchor.repair(&Ground { takes_any: true, ..ground }, changes);
        }
        self.preview.take_if(|preview| preview.row.is_none());
        self.drawn.follow(changes);
        self.checks.mark_stale();
        self.unbound = self.unbound.max(changes.greatest);
        self.was_replaced |= !changes.is_exact();
        self.was_edited |= changes.greatest > Some(Change::Loaded);
        if changes.greatest >= Some(Change::Changed) || place(self) != before {
            self.update.get_or_insert(Update::Changed);
        }
        if len != before.0 {
            self.grant_wish(adapter);
        }
    }

    fn grant_wish(&mut self, adapter: &impl Adapter) {
        let (from, update) = match self.wish.take() {
            Some(Wish::Last) => (None, Update::Reset),
            Some(Wish::At(position, update)) if position.0 < self.len => (Some(position), update),
            wish => return self.wish = wish.filter(|_| adapter.is_busy()),
        };
        if from.is_some() || !self.is_cleared {
            self.selection = self.ground(adapter).nearest(from).map(Cursor::at).unwrap_or_default();
            self.is_cleared = false;
        }
        self.update = Some(update);
    }

    fn ground<'a, A>(&self, adapter: &'a A) -> Ground<'a, A> {
        Ground { adapter, len: self.len, start: self.start, takes_any: false }
    }
}
