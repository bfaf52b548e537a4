use std::{
    cell::{Cell, RefCell},
    cmp::Ordering,
    collections::VecDeque,
    fmt, mem,
};

use super::{Adapter, Location, search};
use crate::{
    binder::{Binder, Delegates},
    edit::{Changes, Edit},
    error::Error,
    observer::{Change, Observers},
    position::{DataPosition, Position, RowId, ViewType},
};

/// After this many searches without an edit, an index is cheaper than searching on.
const SEARCHES_BEFORE_INDEX: usize = 16;

/// With more runs of rows removed than this, starting afresh is cheaper than following each.
const MAX_RUNS: usize = 1024;

/// Rows of many kinds in one list. Any other adapter that takes a binder can delegate too.
pub type Delegating<T> = VecAdapter<T, Delegates<T>>;

/// A vector that tells its observers which rows were edited. Edits at either end take constant time.
///
/// Ids are stable: each item gets the next number as it is added, unless [`ids`](Self::ids) says
/// otherwise. A closure given to an edit must not use the adapter, or it panics.
pub struct VecAdapter<T, B> {
    rows: RefCell<VecDeque<(RowId, T)>>,
    /// Whether the ids rise from row to row, as a log's do, so that one can be found by halving.
    is_sorted: Cell<bool>,
    binder: B,
    ids: Option<IdOf<T>>,
    added: Cell<u64>,
    index: RefCell<Index>,
    observers: Observers,
}

type IdOf<T> = Box<dyn Fn(&T) -> RowId>;

/// Keeps finding many checked rows after a sort from taking quadratic time.
#[derive(Default)]
struct Index {
    searches: usize,
    sorted: Vec<(RowId, Position)>,
}

impl<T, B> VecAdapter<T, B> {
    /// Holds `items`, and shows them with `binder`.
    pub fn new(items: impl IntoIterator<Item = T>, binder: B) -> Self {
        let (rows, added, index, observers) = Default::default();
        let adapter =
            Self { rows, is_sorted: Cell::new(true), binder, ids: None, added, index, observers };
        adapter.extend(items);
        adapter
    }

    /// Takes ids from the items, so that rows are also followed through [`replace`](Self::replace).
    #[must_use]
    pub fn ids(self, id_of: impl Fn(&T) -> RowId + 'static) -> Self {
        self.rewrite(|rows| rows.iter_mut().for_each(|row| row.0 = id_of(&row.1)));
        Self { ids: Some(Box::new(id_of)), ..self }
    }

    /// Adds an item at the end.
    pub fn push(&self, item: T) {
        self.extend([item]);
    }

    /// Adds items at the end, with one notification.
    pub fn extend(&self, items: impl IntoIterator<Item = T>) {
        let added: Vec<_> = items.into_iter().map(|item| self.row(item)).collect();
        let edit = Edit::inserted(self.rows.borrow().len(), added.len());
        self.rows.borrow_mut().extend(added);
        self.announce(Change::Appended, &[edit]);
    }

    /// Adds an item before the one at `position`, or at the very end.
    pub fn insert(&self, position: DataPosition, item: T) -> Result<(), Error> {
        self.check(position, usize::le)?;
        let row = self.row(item);
        self.rows.borrow_mut().insert(position.0, row);
        self.announce(Change::Changed, &[Edit::inserted(position.0, 1)]);
        Ok(())
    }

    /// Takes an item out.
    pub fn remove(&self, position: DataPosition) -> Result<T, Error> {
        self.check(position, usize::lt)?;
        let (_, item) = self.rows.borrow_mut().remove(position.0).expect("`check` found it");
        self.announce(Change::Changed, &[Edit::removed(position.0, 1)]);
        Ok(item)
    }

    /// Changes an item in place.
    pub fn update(&self, position: DataPosition, change: impl FnOnce(&mut T)) -> Result<(), Error> {
        self.check(position, usize::lt)?;
        {
            let (id, item) = &mut self.rows.borrow_mut()[position.0];
            change(item);
            *id = self.ids.as_ref().map_or(*id, |id_of| id_of(item));
        }
        self.announce(Change::Changed, &[Edit::updated(position.0, 1)]);
        Ok(())
    }

    /// Removes the items for which `keep` is false.
    pub fn retain(&self, mut keep: impl FnMut(&T) -> bool) {
        let (mut kept, mut removed) = (0, Changes::default());
        self.rows.borrow_mut().retain(|(_, item)| {
            let keeps = keep(item);
            match keeps {
                true => kept += 1,
                false => removed.add(Change::Changed, &[Edit::removed(kept, 1)]),
            }
            keeps
        });
        // An empty edit says that nothing moved, where none at all would say that anything may have.
        if removed.greatest.is_none() {
            removed.add(Change::Changed, &[Edit::removed(0, 0)]);
        }
        self.announce(
            Change::Changed,
            if removed.edits.len() <= MAX_RUNS { &removed.edits } else { &[] },
        );
    }

    /// Sorts the items. Equal ones keep their order.
    pub fn sort_by(&self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        self.rewrite(|rows| rows.make_contiguous().sort_by(|a, b| compare(&a.1, &b.1)));
    }

    /// Exchanges all the items for others.
    pub fn replace(&self, items: impl IntoIterator<Item = T>) {
        let new = items.into_iter().map(|item| self.row(item)).collect();
        self.rewrite(|rows| mem::replace(rows, new));
    }

    /// Removes every item.
    pub fn clear(&self) {
        self.replace([]);
    }

    fn row(&self, item: T) -> (RowId, T) {
        let next = RowId::new(self.added.replace(self.added.get() + 1));
        (self.ids.as_ref().map_or(next, |id_of| id_of(&item)), item)
    }

    fn check(&self, position: DataPosition, fits: fn(&usize, &usize) -> bool) -> Result<(), Error> {
        let len = self.rows.borrow().len();
        fits(&position.0, &len).then_some(()).ok_or(Error::OutOfRange { position, len })
    }

    /// Makes a change that may touch any row. What it returns is dropped once the rows are free.
    fn rewrite<R>(&self, change: impl FnOnce(&mut VecDeque<(RowId, T)>) -> R) {
        let _old = change(&mut self.rows.borrow_mut());
        self.is_sorted.set(self.rows.borrow().iter().is_sorted_by(|a, b| a.0 < b.0));
        self.announce(Change::Changed, &[]);
    }

    fn announce(&self, change: Change, edits: &[Edit]) {
        if let [edit @ (Edit::Inserted { .. } | Edit::Updated { .. })] = edits {
            let (rows, edited) = (self.rows.borrow(), edit.rows());
            let around = rows.range(edited.start.saturating_sub(1)..rows.len().min(edited.end + 1));
            self.is_sorted.set(self.is_sorted.get() && around.is_sorted_by(|a, b| a.0 < b.0));
        }
        self.index.take();
        self.observers.announce(change, edits);
    }

    fn with<R>(&self, position: Position, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.rows.borrow().get(position.0).map(|(_, item)| read(item))
    }
}

impl<T: Clone, B: Binder<T>> Adapter for VecAdapter<T, B> {
    type Item = T;
    type View = B::View;

    fn len(&self) -> usize {
        self.rows.borrow().len()
    }

    fn item(&self, position: Position) -> Option<T> {
        self.with(position, T::clone)
    }

    fn view(&self, position: Position, recycled: Option<B::View>) -> Option<B::View> {
        self.with(position, |item| self.binder.view(item, recycled))
    }

    fn drop_down_view(&self, position: Position, recycled: Option<B::View>) -> Option<B::View> {
        self.with(position, |item| self.binder.drop_down_view(item, recycled))
    }

    fn view_type(&self, position: Position) -> ViewType {
        self.with(position, |item| self.binder.view_type(item)).unwrap_or_default()
    }

    fn is_enabled(&self, position: Position) -> bool {
        self.with(position, |item| self.binder.is_enabled(item)).unwrap_or(false)
    }

    fn id(&self, position: Position) -> Option<RowId> {
        self.rows.borrow().get(position.0).map(|&(id, _)| id)
    }

    fn has_stable_ids(&self) -> bool {
        true
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        if self.id(near) == Some(id) {
            return Location::At(near);
        }
        let (rows, mut index) = (self.rows.borrow(), self.index.borrow_mut());
        if self.is_sorted.get() {
            let found = rows.binary_search_by_key(&id, |row| row.0);
            return found.map_or(Location::Gone, |at| Location::At(Position(at)));
        }
        index.searches += 1;
        if index.searches <= SEARCHES_BEFORE_INDEX {
            return search::outwards(rows.len(), near, |at| rows[at.0].0 == id);
        }
        if index.sorted.is_empty() {
            index.sorted.extend(rows.iter().enumerate().map(|(at, row)| (row.0, Position(at))));
            index.sorted.sort_unstable();
        }
        let from = index.sorted.partition_point(|&(other, _)| other < id);
        let same = index.sorted[from..].iter().take_while(|&&(other, _)| other == id);
        let nearest = same.map(|&(_, at)| at).min_by_key(|at| at.0.abs_diff(near.0));
        nearest.map_or(Location::Gone, Location::At)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn reports_edits(&self) -> bool {
        true
    }
}

impl<T, B> fmt::Debug for VecAdapter<T, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VecAdapter").field("len", &self.rows.borrow().len()).finish_non_exhaustive()
    }
}
