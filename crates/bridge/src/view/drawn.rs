//! The last frame, as the user saw it. A click means what was drawn, whatever has changed since.

use std::ops::Range;

use ratatui::layout::{Position as Point, Rect};

use crate::{
    adapter::{Adapter, Location},
    edit::Changes,
    position::{Position, Row},
    row::Face,
};

#[derive(Debug, Default)]
pub(super) struct Drawn {
    /// The rows that still exist, at their present positions if the edits since have told those.
    rows: Vec<(Rect, Row)>,
    face: Face,
    is_lost: bool,
    pub(super) hides_end: bool,
}

impl Drawn {
    /// Starts a frame of `count` rows.
    pub(super) fn clear(&mut self, count: usize) {
        self.rows.clear();
        (self.is_lost, self.hides_end) = (false, count > 0);
    }

    /// A spinner's open list takes the place of its closed face.
    pub(super) fn add(&mut self, face: Face, area: Rect, row: Row) {
        if std::mem::replace(&mut self.face, face) != face {
            self.rows.clear();
        }
        self.rows.push((area, row));
    }

    pub(super) fn follow(&mut self, changes: &Changes) {
        self.is_lost |= !changes.is_exact();
        self.rows
            .retain_mut(|(_, row)| changes.moves(row.position).map(|at| row.position = at).is_ok());
    }

    pub(super) fn at(&self, adapter: &impl Adapter, point: Point) -> Option<Position> {
        self.now(adapter, self.rows.iter().rfind(|(area, _)| area.contains(point))?.1)
    }

    pub(super) fn range(&self, adapter: &impl Adapter) -> Range<Position> {
        let positions = self.rows.iter().filter_map(|&(_, row)| self.now(adapter, row));
        let range = positions.map(|at| at..Position(at.0 + 1));
        range.reduce(|all, one| all.start.min(one.start)..all.end.max(one.end)).unwrap_or_default()
    }

    fn now(&self, adapter: &impl Adapter, row: Row) -> Option<Position> {
        match row.id.filter(|_| self.is_lost).map(|id| adapter.locate(id, row.position)) {
            None => Some(row.position).filter(|position| position.0 < adapter.len()),
            Some(Location::At(position)) => Some(position),
            Some(_) => None,
        }
    }
}
