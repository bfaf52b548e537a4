mod matches;
mod query;
mod scan;

use std::{
    cell::{Ref, RefCell},
    fmt,
};

pub use self::query::Query;
use self::scan::Scan;
use super::{Adapter, Location};
use crate::{
    edit::{Changes, Edit},
    observer::{Change, Observers, Subscription, Watch},
    position::{DataPosition, Position, RowId, ViewType},
};

/// The rows of any adapter that pass a test, in their order and with their ids.
///
/// Rows are tested for about 5 ms at once and then at each [`poll`](Adapter::poll), so a short
/// list is filtered immediately and a long one fills in without freezing the screen. The source
/// need not be `Send`, and a replaced test never publishes anything. An [`Edit`] to the
/// source costs a test of the rows that it names. At a row that is loading or has failed, matching waits, and shows that row last.
pub struct Filter<A: Adapter> {
    source: A,
    scan: RefCell<Option<Scan<A::Item>>>,
    watch: Watch,
    observers: Observers,
    _relay: Option<Subscription>,
}

impl<A: Adapter> Filter<A> {
    /// Wraps `source`, at first letting every row through.
    pub fn new(source: A) -> Self {
        let observers = Observers::default();
        let own = observers.clone();
        // Rows that load may turn out to match.
        let relay = move |change: Change| own.tell(change.max(Change::Appended), &[]);
        let _relay = source.observers().map(|source| source.subscribe(relay));
        let watch = Watch::new(&source);
        Self { source, scan: RefCell::new(None), watch, observers, _relay }
    }

    /// Shows only the items that pass `test`.
    pub fn set(&self, test: impl Fn(&A::Item) -> bool + 'static) {
        let mut scan = Scan::new(Box::new(test), self.source_len());
        self.watch.take();
        scan.advance(&self.source, &self.observers);
        self.scan.replace(Some(scan));
        self.observers.notify(Change::Changed);
    }

    /// Shows every row again.
    pub fn clear(&self) {
        if self.scan.take().is_some() {
            self.observers.notify(Change::Changed);
        }
    }

    /// The adapter beneath.
    pub fn source(&self) -> &A {
        &self.source
    }

    /// How many of the source's rows have yet to be tested.
    pub fn untested(&self) -> usize {
        self.scan().as_ref().map_or(0, |scan| scan.source_len - scan.matches.tested())
    }

    fn source_len(&self) -> usize {
        let len = self.source.len();
        if self.watch.is_invalid() { 0 } else { len }
    }

    /// The scan, brought up to date with the source.
    fn scan(&self) -> Ref<'_, Option<Scan<A::Item>>> {
        let (len, changes) = (self.source_len(), self.watch.take());
        let scanned = self.scan.borrow().as_ref().map(|scan| scan.source_len);
        if changes.is_some() || scanned.is_some_and(|scanned| scanned != len) {
            self.catch_up(len, changes.unwrap_or_default());
        }
        self.scan.borrow()
    }

    #[cold]
    fn catch_up(&self, len: usize, changes: Changes) {
        let Some(scan) = &mut *self.scan.borrow_mut() else {
            return self.observers.relay(&self.watch, &changes, 0);
        };
        let changes =
            if changes.explain(scan.source_len, len) { changes } else { Changes::anything() };
        scan.follow(&self.source, &changes, &self.observers);
        scan.source_len = len;
        scan.advance(&self.source, &self.observers);
        // With no row moved, the awaited one may have failed, or a hidden one with a check have gone.
        self.observers.record(Change::Loaded, &[Edit::removed(0, 0)]);
        self.observers.record_if(self.watch.is_invalid(), Change::Invalidated, &[]);
    }

    /// Where the source has the row with `id`, which was at `near` in this list.
    fn locate_in_source(&self, id: RowId, near: Position) -> Location {
        self.source.locate(id, self.in_source(near).unwrap_or(near))
    }

    fn in_source(&self, position: Position) -> Option<Position> {
        let Some(Scan { matches, stuck, .. }) = &*self.scan() else { return Some(position) };
        let awaited = (*stuck && position.0 == matches.count()).then(|| matches.tested());
        matches.row(position.0).or(awaited).map(Position)
    }
}

impl<A: Adapter> Adapter for Filter<A> {
    type Item = A::Item;
    type View = A::View;

    fn len(&self) -> usize {
        match &*self.scan() {
            Some(scan) => scan.matches.count() + usize::from(scan.stuck),
            None => self.source_len(),
        }
    }

    fn item(&self, position: Position) -> Option<A::Item> {
        self.source.item(self.in_source(position)?)
    }

    fn view(&self, position: Position, recycled: Option<A::View>) -> Option<A::View> {
        self.source.view(self.in_source(position)?, recycled)
    }

    fn drop_down_view(&self, position: Position, recycled: Option<A::View>) -> Option<A::View> {
        self.source.drop_down_view(self.in_source(position)?, recycled)
    }

    fn view_type(&self, position: Position) -> ViewType {
        self.in_source(position).map(|at| self.source.view_type(at)).unwrap_or_default()
    }

    fn is_enabled(&self, position: Position) -> bool {
        self.in_source(position).is_some_and(|at| self.source.is_enabled(at))
    }

    /// Not while rows may yet be found.
    fn is_empty(&self) -> bool {
        match &*self.scan() {
            Some(scan) => scan.is_done() && scan.matches.count() == 0,
            None => self.watch.is_invalid() || self.source.is_empty(),
        }
    }

    fn id(&self, position: Position) -> Option<RowId> {
        self.source.id(self.in_source(position)?)
    }

    fn has_stable_ids(&self) -> bool {
        self.source.has_stable_ids()
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        let location = self.locate_in_source(id, near);
        let Some(scan) = &*self.scan() else { return location };
        // The row that is to stand in for a lost one may be still to come.
        let is_early = |stand_in: usize| !scan.is_done() && scan.matches.count() <= stand_in;
        match location {
            Location::At(at) => match scan.matches.rank(at.0) {
                (n, true) => Location::At(Position(n)),
                (n, false) if is_early(n) => Location::Pending,
                (_, false) => Location::Hidden,
            },
            _ if is_early(near.0) => Location::Pending,
            elsewhere => elsewhere,
        }
    }

    fn nearest(&self, id: RowId, near: Position) -> Option<Position> {
        let at = match self.locate_in_source(id, near) {
            Location::At(at) => at,
            _ => self.source.nearest(id, self.in_source(near).unwrap_or(near))?,
        };
        let Some(Scan { matches, .. }) = &*self.scan() else { return Some(at) };
        let (after, _) = matches.rank(at.0);
        let either = [Some(after), after.checked_sub(1)].into_iter().flatten();
        let distances = either.filter_map(|n| Some((matches.row(n)?.abs_diff(at.0), n)));
        distances.min_by_key(|&(distance, _)| distance).map(|(_, n)| Position(n))
    }

    fn is_filtered(&self) -> bool {
        self.scan.borrow().is_some() || self.source.is_filtered()
    }

    fn data_position(&self, position: Position) -> Option<DataPosition> {
        self.source.data_position(self.in_source(position)?)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn reports_edits(&self) -> bool {
        true
    }

    fn poll(&self) {
        self.source.poll();
        drop(self.scan());
        let advance = |scan: &mut Scan<_>| scan.advance(&self.source, &self.observers);
        let has_moved = self.scan.borrow_mut().as_mut().is_some_and(advance);
        if has_moved {
            self.observers.tell(Change::Appended, &[]);
        }
    }

    fn is_busy(&self) -> bool {
        let is_stuck = self.scan().as_ref().is_some_and(|scan| scan.stuck);
        self.source.is_busy() || (self.untested() > 0 && !is_stuck)
    }

    fn retry(&self) {
        self.source.retry();
    }
}

impl<A: Adapter + fmt::Debug> fmt::Debug for Filter<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").field("source", &self.source).finish_non_exhaustive()
    }
}
