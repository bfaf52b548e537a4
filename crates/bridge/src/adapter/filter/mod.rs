mod matches;
mod query;

use std::{
    cell::{Ref, RefCell},
    fmt,
    time::{Duration, Instant},
};

use self::matches::Matches;
pub use self::query::Query;
use super::{Adapter, Location};
use crate::{
    observer::{Change, Observers, Watch},
    position::{DataPosition, Position, RowId, ViewType},
};

/// How long one turn of matching may keep the user waiting.
const TURN: Duration = Duration::from_millis(5);

/// How many rows are tested between looks at the clock.
const STRIDE: usize = 256;

/// The rows of any adapter that pass a test, in their order and with their ids.
///
/// Rows are tested for about 5 ms at once and then at each [`poll`](Adapter::poll), so a short
/// list is filtered immediately and a long one fills in without freezing the screen. The source
/// need not be `Send`, and a replaced test never publishes anything. Edits to the source are
/// filtered too. At a row that is loading or has failed, matching waits, and shows that row last.
pub struct Filter<A: Adapter> {
    source: A,
    scan: RefCell<Option<Scan<A::Item>>>,
    watch: Watch,
    observers: Observers,
}

struct Scan<Item> {
    test: Box<dyn Fn(&Item) -> bool>,
    matches: Matches,
    source_len: usize,
    /// Whether the next row to test has yet to load.
    stuck: bool,
}

impl<A: Adapter> Filter<A> {
    /// Wraps `source`, at first letting every row through.
    pub fn new(source: A) -> Self {
        let observers = Observers::default();
        let own = observers.clone();
        // Rows that load may turn out to match.
        let watch =
            Watch::new(source.observers(), move |change| own.notify(change.max(Change::Appended)));
        Self { source, scan: RefCell::new(None), watch, observers }
    }

    /// Shows only the items that pass `test`.
    pub fn set(&self, test: impl Fn(&A::Item) -> bool + 'static) {
        let mut scan =
            Scan { test: Box::new(test), matches: Matches::default(), source_len: 0, stuck: false };
        self.watch.take();
        scan.advance(&self.source, self.source_len());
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
        if self.watch.is_invalid() { 0 } else { self.source.len() }
    }

    /// The scan, brought up to date with the source.
    fn scan(&self) -> Ref<'_, Option<Scan<A::Item>>> {
        if let Some(scan) = &mut *self.scan.borrow_mut() {
            let (change, len) = (self.watch.take(), self.source_len());
            let unannounced = change.is_none() && len != scan.source_len;
            if change >= Some(Change::Changed) || unannounced || len < scan.matches.tested() {
                scan.matches = Matches::default();
            }
            if change.is_some() || unannounced {
                scan.advance(&self.source, len);
            }
        }
        self.scan.borrow()
    }

    fn in_source(&self, position: Position) -> Option<Position> {
        let Some(Scan { matches, stuck, .. }) = &*self.scan() else { return Some(position) };
        let awaited = (*stuck && position.0 == matches.count()).then(|| matches.tested());
        matches.row(position.0).or(awaited).map(Position)
    }
}

impl<Item> Scan<Item> {
    fn advance(&mut self, source: &impl Adapter<Item = Item>, len: usize) {
        (self.source_len, self.stuck) = (len, false);
        let start = Instant::now();
        for (done, row) in (self.matches.tested()..len).enumerate() {
            if done % STRIDE == STRIDE - 1 && start.elapsed() > TURN {
                return;
            }
            let Some(item) = source.item(Position(row)) else {
                self.stuck = true;
                return;
            };
            self.matches.push((self.test)(&item));
        }
    }

    fn progress(&self) -> (usize, bool) {
        (self.matches.tested(), self.stuck)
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

    /// Never while filtering: a user whose text matches nothing must keep the focus.
    fn is_empty(&self) -> bool {
        self.scan().is_none() && (self.watch.is_invalid() || self.source.is_empty())
    }

    fn id(&self, position: Position) -> Option<RowId> {
        self.source.id(self.in_source(position)?)
    }

    fn has_stable_ids(&self) -> bool {
        self.source.has_stable_ids()
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        let location = self.source.locate(id, self.in_source(near).unwrap_or(near));
        let Some(Scan { matches, source_len, .. }) = &*self.scan() else { return location };
        let location = match location {
            Location::At(at) if at.0 >= matches.tested() => Location::Pending,
            Location::At(at) => {
                matches.number(at.0).map_or(Location::Hidden, |n| Location::At(Position(n)))
            }
            elsewhere => elsewhere,
        };
        // A view that loses a row falls back on its old position, which may be still to come.
        let is_early = matches.tested() < *source_len && matches.count() <= near.0;
        if is_early && !matches!(location, Location::At(_)) { Location::Pending } else { location }
    }

    fn data_position(&self, position: Position) -> Option<DataPosition> {
        self.source.data_position(self.in_source(position)?)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn poll(&self) {
        self.source.poll();
        let Some(before) = self.scan().as_ref().map(Scan::progress) else { return };
        let after = self.scan.borrow_mut().as_mut().map_or(before, |scan| {
            scan.advance(&self.source, scan.source_len);
            scan.progress()
        });
        if after != before {
            self.observers.notify(Change::Appended);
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
