use crate::{
    adapter::{Adapter, Location},
    edit::Changes,
    observer::Change,
    position::{Position, Row, RowId},
};

/// The most new rows to look through for an id. With more, the adapter is asked.
const MAX_FRESH: usize = 1024;

/// A place in the rows that stays on its row when the data changes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub(super) row: Option<Row>,
    /// The row to go back to: it is hidden, or still being found, or there are no rows just now.
    sought: Option<Row>,
    is_pending: bool,
}

/// The rows that a cursor may rest on.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a, A> {
    pub(super) adapter: &'a A,
    pub(super) len: usize,
    pub(super) start: Start,
    /// Whether disabled rows will do too.
    pub(super) takes_any: bool,
}

impl Cursor {
    pub(super) fn at(row: Row) -> Self {
        Self { row: Some(row), ..Self::default() }
    }

    /// Whether its row is as it was, as far as a glance can tell.
    pub(super) fn is_intact(&self, adapter: &impl Adapter) -> bool {
        self.row.is_none_or(|Row { position, id }| {
            let is_same = id.zip(adapter.id(position)).is_none_or(|(old, new)| old == new);
            is_same && adapter.is_enabled(position)
        })
    }

    /// Finds its row again after `changes`, or else the nearest that will do.
    pub(super) fn repair<A: Adapter>(&mut self, ground: &Ground<'_, A>, changes: &Changes) {
        let (adapter, old) = (ground.adapter, self.sought.or(self.row));
        // A row that stands in while the adapter searches says nothing of where the user was.
        let from = if self.is_pending { self.sought.or(self.row) } else { self.row };
        let moved = from.map(|row| changes.moves(row.position));
        let here = moved.map(|moved| moved.unwrap_or_else(|gap| gap));
        let location = self.find(ground, changes, moved);
        let from = match (location, old.and_then(Row::id)) {
            (Location::At(position), _) if ground.holds(position) => {
                // A paged adapter may know where a row is without having it.
                let id = adapter.id(position).or(old.and_then(Row::id));
                *self = Self::at(Row { position, id });
                return;
            }
            (Location::Hidden, Some(id))
                if here.is_none() || self.is_pending || !changes.is_exact() =>
            {
                adapter.nearest(id, here.unwrap_or_default()).or(here)
            }
            _ => here,
        };
        self.row = ground.nearest(from);
        self.is_pending = location == Location::Pending;
        let may_return =
            adapter.has_stable_ids() && (self.row.is_none() || location == Location::Hidden);
        let is_hidden = location == Location::Hidden && !changes.is_exact();
        self.sought =
            old.filter(|old| old.id.is_some() && (may_return || is_hidden || self.is_pending));
    }

    /// Where the row that it wants is. Edits tell that without a search, which is what keeps a
    /// frame as cheap for ten million rows as for ten.
    fn find<A: Adapter>(
        &self,
        ground: &Ground<'_, A>,
        changes: &Changes,
        moved: Option<Result<Position, Position>>,
    ) -> Location {
        let adapter = ground.adapter;
        let Some(old) = self.sought.or(self.row).filter(|_| ground.len > 0) else {
            return Location::Gone;
        };
        let here = moved.map_or(old.position, |moved| moved.unwrap_or_else(|gap| gap));
        let Some(id) = old.id else { return Location::At(here) };
        if !changes.is_exact() || self.is_pending || self.row.is_none() {
            return adapter.locate(id, here);
        }
        let is_there = changes.greatest < Some(Change::Changed)
            || !adapter.has_stable_ids()
            || adapter.id(here).is_none_or(|now| now == id);
        match (self.sought, moved) {
            (None, Some(Ok(_))) if is_there => Location::At(here),
            (None, _) if !adapter.has_stable_ids() => Location::Gone,
            (sought, _) => match among_fresh(adapter, changes, id) {
                Some(Some(position)) => Location::At(position),
                Some(None) if sought.is_some() => Location::Hidden,
                Some(None) => Location::Gone,
                None => adapter.locate(id, here),
            },
        }
    }
}

/// Where `id` is among the rows that are new, unless those are too many to tell.
fn among_fresh(adapter: &impl Adapter, changes: &Changes, id: RowId) -> Option<Option<Position>> {
    let fresh = changes.fresh().filter(|fresh| fresh.len() <= MAX_FRESH)?;
    Some(fresh.map(Position).find(|&position| adapter.id(position) == Some(id)))
}

impl<A: Adapter> Ground<'_, A> {
    fn holds(&self, position: Position) -> bool {
        position.0 < self.len && (self.takes_any || self.adapter.is_enabled(position))
    }

    /// The first row that will do at or after `from`, or else before it.
    pub(super) fn nearest(&self, from: Option<Position>) -> Option<Row> {
        let from = from.map_or(if self.start == Start::Last { self.len } else { 0 }, Position::get);
        let from = from.min(self.len.saturating_sub(1));
        let position =
            (from..self.len).chain((0..from).rev()).map(Position).find(|&at| self.holds(at))?;
        Some(Row { position, id: self.adapter.id(position) })
    }
}

/// Where a cursor goes when it has been nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Start {
    #[default]
    First,
    Last,
}
