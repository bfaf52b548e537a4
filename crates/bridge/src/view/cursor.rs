use crate::{
    adapter::{Adapter, Location},
    position::{Position, Row},
};

/// A place in the rows that stays on its row when the data changes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub(super) row: Option<Row>,
    /// The row to go back to: the adapter is still finding it, or has no rows just now.
    sought: Option<Row>,
}

impl Cursor {
    pub(super) fn at(row: Row) -> Self {
        Self { row: Some(row), sought: None }
    }

    /// Whether its row is as it was, as far as a glance can tell.
    pub(super) fn is_intact(&self, adapter: &impl Adapter) -> bool {
        self.row.is_none_or(|Row { position, id }| {
            let is_same = id.zip(adapter.id(position)).is_none_or(|(old, new)| old == new);
            is_same && adapter.is_enabled(position)
        })
    }

    /// Finds its row again among `len`, or else the nearest enabled one. Unless rows have `moved`,
    /// there is no need to search.
    pub(super) fn repair(&mut self, adapter: &impl Adapter, len: usize, moved: bool, start: Start) {
        let old = self.sought.or(self.row);
        let location = match old {
            Some(Row { position, id: Some(id) }) if moved || self.sought.is_some() => {
                adapter.locate(id, position)
            }
            Some(Row { position, .. }) => Location::At(position),
            None => Location::Gone,
        };
        let is_enabled = |at: &Position| adapter.is_enabled(*at);
        self.row = match location {
            Location::At(position) if position.0 < len && is_enabled(&position) => {
                // A paged adapter may know where a row is without having it.
                Some(Row { position, id: adapter.id(position).or(old.and_then(|old| old.id)) })
            }
            _ => {
                let from = match (old, start) {
                    (Some(old), _) if self.row.is_some() => old.position.0,
                    (_, Start::First) => 0,
                    (_, Start::Last) => len,
                };
                let from = from.min(len.saturating_sub(1));
                let nearest = (from..len).chain((0..from).rev()).map(Position).find(is_enabled);
                nearest.map(|position| Row { position, id: adapter.id(position) })
            }
        };
        let may_return = self.row.is_none() && adapter.has_stable_ids();
        self.sought =
            old.filter(|old| old.id.is_some() && (may_return || location == Location::Pending));
    }
}

/// Where a cursor goes when it has been nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Start {
    #[default]
    First,
    Last,
}
