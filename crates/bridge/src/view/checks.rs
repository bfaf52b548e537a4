use std::collections::BTreeMap;

use crate::{
    adapter::{Adapter, Location},
    position::{Position, RowId},
};

/// How many rows can be checked. Checking is independent of selecting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChoiceMode {
    /// None.
    #[default]
    None,
    /// One. Clicking it again leaves it checked.
    Single,
    /// Any number. A click toggles.
    Multiple,
}

/// The checked ids. Drawing needs no positions, so those are found only when asked for.
#[derive(Debug, Default)]
pub(super) struct Checks {
    mode: ChoiceMode,
    rows: BTreeMap<RowId, Check>,
    stale: bool,
}

#[derive(Debug)]
struct Check {
    last_seen: Position,
    location: Location,
}

impl Checks {
    pub(super) fn mode(&self) -> ChoiceMode {
        self.mode
    }

    /// Keeps the checks if the new mode allows that many.
    pub(super) fn set_mode(&mut self, mode: ChoiceMode) {
        self.mode = mode;
        if mode == ChoiceMode::None || (mode == ChoiceMode::Single && self.rows.len() > 1) {
            self.clear();
        }
    }

    pub(super) fn contains(&self, id: RowId) -> bool {
        self.rows.contains_key(&id)
    }

    pub(super) fn set(&mut self, id: RowId, at: Position, checked: bool) {
        if !checked {
            self.rows.remove(&id);
        } else if self.mode != ChoiceMode::None {
            if self.mode == ChoiceMode::Single {
                self.clear();
            }
            self.rows.insert(id, Check { last_seen: at, location: Location::At(at) });
        }
    }

    pub(super) fn clear(&mut self) {
        self.rows.clear();
    }

    pub(super) fn mark_stale(&mut self) {
        self.stale = true;
    }

    /// The checked rows that still exist, by ascending id.
    pub(super) fn located(
        &mut self,
        adapter: &impl Adapter,
    ) -> impl Iterator<Item = (RowId, Location)> {
        if std::mem::take(&mut self.stale) {
            for (&id, check) in &mut self.rows {
                check.location = adapter.locate(id, check.last_seen);
                if let Location::At(at) = check.location {
                    check.last_seen = at;
                }
            }
        }
        let rows = self.rows.iter().map(|(&id, check)| (id, check.location));
        rows.filter(|&(_, location)| location != Location::Gone)
    }
}
