use std::{cell::Cell, fmt};

use super::{Adapter, Location, search};
use crate::{
    binder::Binder,
    edit::Edit,
    observer::{Change, Observers},
    position::{Position, RowId, ViewType},
};

/// An adapter of `len` rows that stores nothing: `item` makes each from its index, when asked.
///
/// ```
/// use bridge::{Adapter, Displayed, Position};
///
/// let squares = bridge::from_fn(10_000_000, |n| n as u64 * n as u64, Displayed);
/// assert_eq!(squares.item(Position::new(3000)), Some(9_000_000));
/// ```
pub fn from_fn<T, F: Fn(usize) -> T, B: Binder<T>>(len: usize, item: F, binder: B) -> FromFn<F, B> {
    FromFn { len: Cell::new(len), item, binder, ids: None, observers: Observers::default() }
}

/// What [`from_fn`] returns.
pub struct FromFn<F, B> {
    len: Cell<usize>,
    item: F,
    binder: B,
    ids: Option<Box<dyn Fn(usize) -> RowId>>,
    observers: Observers,
}

impl<F, B> FromFn<F, B> {
    /// Gives each index a stable id. Without this a row's id is its position.
    #[must_use]
    pub fn ids(self, id: impl Fn(usize) -> RowId + 'static) -> Self {
        Self { ids: Some(Box::new(id)), ..self }
    }

    /// Says that there are now `len` rows, and that any may have changed.
    pub fn reset(&self, len: usize) {
        self.len.set(len);
        self.observers.notify(Change::Changed);
    }

    /// Says which rows have come, gone or changed, and adjusts the length to fit. Checks follow
    /// rows that move only if those have [`ids`](Self::ids).
    pub fn edited(&self, edit: Edit) {
        self.len.set(edit.resizes(self.len.get()));
        self.observers.notify_edits(&[edit]);
    }

    /// Says that the data is unusable until the next [`reset`](Self::reset).
    pub fn invalidate(&self) {
        self.len.set(0);
        self.observers.notify(Change::Invalidated);
    }
}

impl<T, F: Fn(usize) -> T, B: Binder<T>> Adapter for FromFn<F, B> {
    type Item = T;
    type View = B::View;

    fn len(&self) -> usize {
        self.len.get()
    }

    fn item(&self, position: Position) -> Option<T> {
        (position.0 < self.len()).then(|| (self.item)(position.0))
    }

    fn view(&self, position: Position, recycled: Option<B::View>) -> Option<B::View> {
        Some(self.binder.view(&self.item(position)?, recycled))
    }

    fn drop_down_view(&self, position: Position, recycled: Option<B::View>) -> Option<B::View> {
        Some(self.binder.drop_down_view(&self.item(position)?, recycled))
    }

    fn view_type(&self, position: Position) -> ViewType {
        self.item(position).map(|item| self.binder.view_type(&item)).unwrap_or_default()
    }

    fn is_enabled(&self, position: Position) -> bool {
        self.item(position).is_some_and(|item| self.binder.is_enabled(&item))
    }

    fn id(&self, Position(index): Position) -> Option<RowId> {
        let id = || self.ids.as_ref().map_or(RowId::of_index(index), |id| id(index));
        (index < self.len()).then(id)
    }

    fn has_stable_ids(&self) -> bool {
        self.ids.is_some()
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        let is_it = |position| self.id(position) == Some(id);
        if self.has_stable_ids() {
            return search::outwards(self.len(), near, is_it);
        }
        let position = usize::try_from(id.get()).ok().map(Position);
        position.filter(|&position| is_it(position)).map_or(Location::Gone, Location::At)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn reports_edits(&self) -> bool {
        true
    }
}

impl<F, B> fmt::Debug for FromFn<F, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromFn").field("len", &self.len.get()).finish_non_exhaustive()
    }
}
