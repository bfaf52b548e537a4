use std::cell::Cell;

use super::{Adapter, Location};
use crate::{
    observer::{Change, Observers, Subscription, Watch},
    position::{DataPosition, Position, RowId, ViewType},
    row::OneOf,
};

/// Headers and footers around any adapter. They scroll with its rows.
///
/// The headers and the footers are adapters too, so they can be edited, disabled and followed by
/// id like other rows. They do not count against [`is_empty`](Adapter::is_empty).
///
/// ```
/// use bridge::{Adapter, DataPosition, Displayed, Headed, Position, VecAdapter};
///
/// let edge = |text| VecAdapter::new([text], Displayed);
/// let menu = Headed::new(edge("Teas"), VecAdapter::new([4, 5], Displayed), edge("The end"));
/// assert_eq!(menu.data_position(Position::new(0)), None);
/// assert_eq!(menu.data_position(Position::new(2)), Some(DataPosition::new(1)));
/// ```
#[derive(Debug)]
pub struct Headed<E, A> {
    headers: E,
    body: A,
    footers: E,
    observers: Observers,
    /// Each part from the top down, and its length when it was last looked at.
    watches: [Watch; PARTS],
    lens: Cell<[usize; PARTS]>,
    _relays: [Option<Subscription>; PARTS],
}

/// An item of [`Headed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry<E, T> {
    /// A header's.
    Header(E),
    /// One of the data's.
    Body(T),
    /// A footer's.
    Footer(E),
}

/// The body is first, which leaves its ids as they are.
#[derive(Clone, Copy)]
enum Part {
    Body,
    Headers,
    Footers,
}

const PARTS: usize = 3;

/// Evaluates `$call` with `$adapter` bound to that part, whichever type it has.
macro_rules! ask {
    ($this:ident, $part:expr, |$adapter:ident| $call:expr) => {
        match ($part, &$this.headers, &$this.body, &$this.footers) {
            (Part::Body, _, $adapter, _) => $call,
            (Part::Headers, $adapter, _, _) | (Part::Footers, _, _, $adapter) => $call,
        }
    };
}

macro_rules! views {
    ($($name:ident),+) => {$(
        fn $name(&self, position: Position, old: Option<Self::View>) -> Option<Self::View> {
            let (edge, at) = match self.split(position) {
                (Part::Headers, at) => (&self.headers, at),
                (Part::Footers, at) => (&self.footers, at),
                (Part::Body, at) => {
                    return self.body.$name(at, old.and_then(OneOf::right)).map(OneOf::Right);
                }
            };
            edge.$name(at, old.and_then(OneOf::left)).map(OneOf::Left)
        }
    )+};
}

impl<E: Adapter, A: Adapter> Headed<E, A> {
    /// Puts `body` between `headers` and `footers`. Either may be empty, or `None`.
    pub fn new(headers: E, body: A, footers: E) -> Self {
        let observers = Observers::default();
        let _relays = [headers.observers(), body.observers(), footers.observers()].map(|part| {
            let whole = observers.clone();
            // The end of a part need not be the end of the whole.
            let widen = |change| if change == Change::Appended { Change::Changed } else { change };
            Some(part?.subscribe(move |change| whole.tell(widen(change), &[])))
        });
        let watches = [Watch::new(&headers), Watch::new(&body), Watch::new(&footers)];
        let lens = Cell::new([headers.len(), body.len(), footers.len()]);
        Self { headers, body, footers, observers, watches, lens, _relays }
    }

    /// The rows above the body.
    pub fn headers(&self) -> &E {
        &self.headers
    }

    /// The adapter in the middle.
    pub fn body(&self) -> &A {
        &self.body
    }

    /// The rows below the body.
    pub fn footers(&self) -> &E {
        &self.footers
    }

    fn start(&self, part: Part) -> usize {
        match part {
            Part::Headers => 0,
            Part::Body => self.headers.len(),
            Part::Footers => self.headers.len().saturating_add(self.body.len()),
        }
    }

    /// The part that `id` is from, the id that it has there, and where the part starts.
    fn owner(&self, id: RowId) -> (Part, RowId, usize) {
        let (id, part) = id.unnested(PARTS);
        let part = [Part::Body, Part::Headers, Part::Footers][part];
        (part, id, self.start(part))
    }

    fn split(&self, position: Position) -> (Part, Position) {
        let within = |part| Some((part, Position(position.0.checked_sub(self.start(part))?)));
        within(Part::Footers).or_else(|| within(Part::Body)).unwrap_or((Part::Headers, position))
    }
}

impl<E: Adapter, A: Adapter> Adapter for Headed<E, A> {
    type Item = Entry<E::Item, A::Item>;
    type View = OneOf<E::View, A::View>;

    fn len(&self) -> usize {
        // An observer cannot read the parts, so their edits are given their positions here.
        let lens = [self.headers.len(), self.body.len(), self.footers.len()];
        let (mut above, before) = (0_usize, self.lens.replace(lens));
        for ((watch, before), len) in self.watches.iter().zip(before).zip(lens) {
            if let Some(changes) = watch.take() {
                self.observers.relay(watch, &changes.within_more(before, len), above);
            }
            above = above.saturating_add(len);
        }
        above
    }

    fn item(&self, position: Position) -> Option<Self::Item> {
        match self.split(position) {
            (Part::Headers, at) => self.headers.item(at).map(Entry::Header),
            (Part::Body, at) => self.body.item(at).map(Entry::Body),
            (Part::Footers, at) => self.footers.item(at).map(Entry::Footer),
        }
    }

    views!(view, drop_down_view);

    fn view_type(&self, position: Position) -> ViewType {
        let (part, at) = self.split(position);
        ask!(self, part, |adapter| adapter.view_type(at)).nested(part as usize, PARTS)
    }

    fn is_enabled(&self, position: Position) -> bool {
        let (part, at) = self.split(position);
        ask!(self, part, |adapter| adapter.is_enabled(at))
    }

    fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    fn id(&self, position: Position) -> Option<RowId> {
        let (part, at) = self.split(position);
        Some(ask!(self, part, |adapter| adapter.id(at))?.nested(part as usize, PARTS))
    }

    fn has_stable_ids(&self) -> bool {
        self.body.has_stable_ids()
    }

    fn locate(&self, id: RowId, near: Position) -> Location {
        let (part, id, start) = self.owner(id);
        let near = Position(near.0.saturating_sub(start));
        match ask!(self, part, |adapter| adapter.locate(id, near)) {
            Location::At(at) => Location::At(Position(start.saturating_add(at.0))),
            elsewhere => elsewhere,
        }
    }

    fn nearest(&self, id: RowId, near: Position) -> Option<Position> {
        let (part, id, start) = self.owner(id);
        let near = Position(near.0.saturating_sub(start));
        ask!(self, part, |adapter| adapter.nearest(id, near))
            .map(|at| Position(start.saturating_add(at.0)))
    }

    fn is_filtered(&self) -> bool {
        self.body.is_filtered()
    }

    fn data_position(&self, position: Position) -> Option<DataPosition> {
        let (Part::Body, at) = self.split(position) else { return None };
        self.body.data_position(at)
    }

    fn observers(&self) -> Option<&Observers> {
        Some(&self.observers)
    }

    fn reports_edits(&self) -> bool {
        true
    }

    fn poll(&self) {
        self.headers.poll();
        self.body.poll();
        self.footers.poll();
    }

    fn is_busy(&self) -> bool {
        self.headers.is_busy() || self.body.is_busy() || self.footers.is_busy()
    }

    fn retry(&self) {
        self.headers.retry();
        self.body.retry();
        self.footers.retry();
    }
}
