//! Changes that say which rows they touched, so that nothing else need be looked at again.

use std::ops::Range;

use crate::{observer::Change, position::Position};

/// The most edits to keep for one reader. One that lags further is told that anything may differ.
const MAX_EDITS: usize = 1 << 16;

/// A change to a run of rows. Its position is as the edits before it left the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// New rows stand here, and those that did have moved down.
    Inserted {
        /// The first of them.
        at: Position,
        /// How many there are.
        count: usize,
    },
    /// These rows are gone, and those after them have moved up.
    Removed {
        /// The first of them.
        at: Position,
        /// How many there were.
        count: usize,
    },
    /// These rows hold something else, and none has moved.
    Updated {
        /// The first of them.
        at: Position,
        /// How many there are.
        count: usize,
    },
}

impl Edit {
    pub(crate) fn inserted(at: usize, count: usize) -> Self {
        Self::Inserted { at: Position(at), count }
    }

    pub(crate) fn removed(at: usize, count: usize) -> Self {
        Self::Removed { at: Position(at), count }
    }

    pub(crate) fn updated(at: usize, count: usize) -> Self {
        Self::Updated { at: Position(at), count }
    }

    pub(crate) fn rows(self) -> Range<usize> {
        let (Self::Inserted { at, count }
        | Self::Removed { at, count }
        | Self::Updated { at, count }) = self;
        at.0..at.0.saturating_add(count)
    }

    /// The same edit, with `rows` more rows above it.
    pub(crate) fn below(mut self, rows: usize) -> Self {
        let (Self::Inserted { at, .. } | Self::Removed { at, .. } | Self::Updated { at, .. }) =
            &mut self;
        at.0 = at.0.saturating_add(rows);
        self
    }

    /// Where the row at `index` is afterwards. If it was removed, the error is where the gap is.
    pub(crate) fn moves(self, index: usize) -> Result<usize, usize> {
        match self {
            Self::Inserted { at, count } if index >= at.0 => Ok(index.saturating_add(count)),
            Self::Removed { at, count } if index >= at.0 => {
                if index - at.0 < count {
                    Err(at.0)
                } else {
                    Ok(index - count)
                }
            }
            _ => Ok(index),
        }
    }

    /// How many rows there are afterwards, if there were `len`.
    pub(crate) fn resizes(self, len: usize) -> usize {
        match self {
            Self::Inserted { count, .. } => len.saturating_add(count),
            Self::Removed { count, .. } => len.saturating_sub(count),
            Self::Updated { .. } => len,
        }
    }

    /// One edit that does what this and the `next` do.
    fn and(self, next: Self) -> Option<Self> {
        let (first, second) = (self.rows(), next.rows());
        let count = first.len().checked_add(second.len())?;
        match (self, next) {
            (Self::Inserted { at, .. }, Self::Inserted { .. })
                if (first.start..=first.end).contains(&second.start) =>
            {
                Some(Self::Inserted { at, count })
            }
            (Self::Removed { .. }, Self::Removed { at, .. })
                if (second.start..=second.end).contains(&first.start) =>
            {
                Some(Self::Removed { at, count })
            }
            (Self::Updated { .. }, Self::Updated { .. }) if first == second => Some(self),
            _ => None,
        }
    }
}

/// All that has happened to an adapter since its reader last asked.
#[derive(Debug, Default)]
pub(crate) struct Changes {
    pub(crate) greatest: Option<Change>,
    /// The greatest of the changes that came without their edits.
    pub(crate) vague: Option<Change>,
    pub(crate) edits: Vec<Edit>,
}

impl Changes {
    /// Says that anything may differ.
    pub(crate) fn anything() -> Self {
        Self { greatest: Some(Change::Changed), vague: Some(Change::Changed), edits: Vec::new() }
    }

    pub(crate) fn add(&mut self, change: Change, edits: &[Edit]) {
        self.greatest = self.greatest.max(Some(change));
        self.vague = self.vague.max(edits.is_empty().then_some(change));
        for &edit in edits {
            match self.edits.last_mut() {
                Some(last) if let Some(both) = last.and(edit) => *last = both,
                _ => self.edits.push(edit),
            }
        }
        if self.edits.len() > MAX_EDITS {
            self.vague = self.vague.max(Some(Change::Changed));
        }
        if !self.is_exact() {
            self.edits = Vec::new();
        }
    }

    /// Whether the edits tell where each row that was there before is now.
    pub(crate) fn is_exact(&self) -> bool {
        self.vague < Some(Change::Changed)
    }

    /// Whether these changes can have taken `before` rows to `after`.
    pub(crate) fn explain(&self, before: usize, after: usize) -> bool {
        let edited = self.edits.iter().fold(before, |len, edit| edit.resizes(len));
        match self.vague {
            None => after == edited,
            // Rows that were appended unseen may have been removed since.
            Some(Change::Loaded | Change::Appended) => {
                after >= edited || (edited == 0 && !self.edits.is_empty())
            }
            Some(_) => true,
        }
    }

    /// The same changes for a part of a longer list, where appending is inserting. They took the
    /// part from `before` rows to `after`.
    pub(crate) fn within_more(self, before: usize, after: usize) -> Self {
        let edits = match self.vague {
            Some(Change::Appended) if self.edits.is_empty() && after > before => {
                vec![Edit::inserted(before, after - before)]
            }
            Some(Change::Appended) => return Self::anything(),
            _ if self.greatest == Some(Change::Appended) => {
                return Self { greatest: Some(Change::Changed), ..self };
            }
            _ => return self,
        };
        Self { greatest: Some(Change::Changed), vague: None, edits }
    }

    /// Where the row at `position` is now. If it was removed, the error is where the gap is.
    pub(crate) fn moves(&self, position: Position) -> Result<Position, Position> {
        let (mut index, mut is_there) = (position.0, true);
        for edit in &self.edits {
            let moved = edit.moves(index);
            (index, is_there) = (moved.unwrap_or_else(|gap| gap), is_there && moved.is_ok());
        }
        if is_there { Ok(Position(index)) } else { Err(Position(index)) }
    }

    /// A range that holds every row that is new or was updated, if that is known.
    pub(crate) fn fresh(&self) -> Option<Range<usize>> {
        let cover = |fresh: Range<usize>, edit: &Edit| {
            let [start, end] =
                [fresh.start, fresh.end].map(|at| edit.moves(at).unwrap_or_else(|gap| gap));
            let rows = edit.rows();
            match edit {
                Edit::Removed { .. } => start..end,
                _ if start == end => rows,
                _ => start.min(rows.start)..end.max(rows.end),
            }
        };
        self.vague.is_none().then(|| self.edits.iter().fold(0..0, cover))
    }
}
