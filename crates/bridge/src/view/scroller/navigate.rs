//! The keys and mouse actions that lists and grids treat alike.

use ratatui::layout::Position as Point;

use super::{Band, Scroller, Transcript};
use crate::{
    adapter::Adapter,
    position::Position,
    view::{
        input::{Input, Outcome},
        rows::Rows,
    },
};

/// How many lines one notch of the wheel scrolls.
const WHEEL: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Way {
    Up,
    Down,
}

impl Way {
    fn sign(self) -> i32 {
        if self == Self::Up { -1 } else { 1 }
    }

    /// The indexes below `count` from `start` on, going this way.
    fn walk(self, start: usize, count: usize) -> impl Iterator<Item = usize> {
        let up =
            (0..count.min(start.saturating_add(1))).rev().take_while(move |_| self == Self::Up);
        up.chain((start..count).take_while(move |_| self == Self::Down))
    }
}

impl Scroller {
    pub(in crate::view) fn handle(
        &mut self,
        rows: &mut Rows<impl Adapter>,
        input: Input,
    ) -> Outcome {
        let way = match input {
            Input::Up | Input::PageUp | Input::Previous => Some(Way::Up),
            Input::Down | Input::PageDown | Input::Next => Some(Way::Down),
            _ => None,
        };
        let is_entered = way.is_some_and(|way| self.enter(rows, way));
        let outcome = if is_entered { Outcome::Handled } else { self.act(rows, input) };
        if outcome != Outcome::Ignored {
            let is_last = rows.cursor().is_none_or(|cursor| cursor.0 + 1 == rows.count());
            let is_on_way_up = way == Some(Way::Up) || (way.is_some() && self.guards_cursor);
            self.guards_cursor = is_on_way_up && !is_last;
            self.remember(rows);
        }
        outcome
    }

    /// Brings a cursor that is cleared, or that a transcript has left behind, to the rows that are
    /// shown. It says whether that is all that the key does.
    fn enter(&mut self, rows: &mut Rows<impl Adapter>, way: Way) -> bool {
        let (has_cursor, count) = (rows.cursor().is_some(), rows.count());
        if has_cursor
            && (self.transcript == Transcript::Disabled || self.cursor_band(rows).is_some())
        {
            return false;
        }
        let cells = |band: &Band| self.lanes.cells(band.index, count);
        let shown = match self.shown.first().zip(self.shown.last()) {
            Some((first, last)) => cells(first).start..cells(last).end,
            None if has_cursor => return false,
            None => 0..count,
        };
        let is_at_end = has_cursor && shown.end == count;
        let moved = match way == Way::Up || is_at_end {
            true => rows.move_to(shown.rev().map(Position)),
            false => rows.move_to(shown.map(Position)),
        };
        if moved.is_some() && !has_cursor {
            self.reveal(rows);
        }
        moved.is_some() && !has_cursor
    }

    fn act(&mut self, rows: &mut Rows<impl Adapter>, input: Input) -> Outcome {
        let (cursor, count) = (rows.cursor().map(Position::get), rows.count());
        let is_over = |at| self.area.contains(at) || self.scrollbar.track.contains(at);
        match input {
            Input::Up => self.step(rows, Way::Up),
            Input::Down => self.step(rows, Way::Down),
            Input::PageUp => self.page(rows, Way::Up),
            Input::PageDown => self.page(rows, Way::Down),
            Input::Previous => self.go(rows, (0..cursor.unwrap_or(0)).rev()),
            Input::Next => self.go(rows, cursor.map_or(count, |at| at + 1)..count),
            Input::Home => {
                self.jump(rows, Way::Up);
                self.go(rows, 0..count);
            }
            Input::End => {
                self.jump(rows, Way::Down);
                self.go(rows, (0..count).rev());
            }
            Input::Activate => return rows.click(),
            Input::Check => return rows.check(),
            Input::ScrollUp(at) if is_over(at) => self.scroll(rows, -WHEEL),
            Input::ScrollDown(at) if is_over(at) => self.scroll(rows, WHEEL),
            Input::Click(at) => return self.click(rows, at),
            Input::Drag(at) if self.scrollbar.is_dragged => self.drag(rows, at),
            _ => return Outcome::Ignored,
        }
        Outcome::Handled
    }

    /// Moves the cursor to the first enabled of `candidates`, and shows it.
    pub(in crate::view) fn go(
        &mut self,
        rows: &mut Rows<impl Adapter>,
        candidates: impl Iterator<Item = usize>,
    ) {
        rows.move_to(candidates.map(Position));
        self.reveal(rows);
    }

    /// Scrolls on through the cursor's row, by at most `limit` lines, if it sticks out that way.
    fn scroll_within(&mut self, rows: &mut Rows<impl Adapter>, way: Way, limit: i32) -> bool {
        let hidden = self
            .cursor_band(rows)
            .filter(|_| !self.area.is_empty())
            .map_or(0, |band| if way == Way::Up { -band.top } else { band.bottom - self.height() });
        if hidden > 0 {
            self.scroll(rows, way.sign() * hidden.min(limit.max(1)));
        }
        hidden > 0
    }

    fn step(&mut self, rows: &mut Rows<impl Adapter>, way: Way) {
        if self.scroll_within(rows, way, self.height() / 3) {
            return;
        }
        let (count, lanes) = (rows.count(), self.lanes);
        let moved = rows.cursor().and_then(|cursor| {
            let band = lanes.cells(lanes.band(cursor), count);
            let edge = if way == Way::Up { band.start } else { band.end - 1 };
            // Straight on if that column has an enabled row, and otherwise to any that is.
            let straight = way.walk(cursor.0, count).step_by(lanes.count).skip(1);
            let is_last_step = cursor.0.saturating_add(lanes.count) >= count;
            let short_band =
                (way == Way::Down && is_last_step && band.end < count).then(|| count - 1);
            rows.move_to(
                straight.chain(short_band).chain(way.walk(edge, count).skip(1)).map(Position),
            )
        });
        match moved {
            Some(_) => self.reveal(rows),
            // Disabled rows may lie beyond, and must still be readable.
            None => self.scroll(rows, way.sign()),
        }
    }

    fn page(&mut self, rows: &mut Rows<impl Adapter>, way: Way) {
        if self.cursor_band(rows).is_some_and(|band| band.bottom - band.top > self.height())
            && self.scroll_within(rows, way, self.height() - 1)
        {
            return;
        }
        let (Some(Position(from)), count) = (rows.cursor(), rows.count()) else {
            return self.scroll(rows, way.sign() * self.height());
        };
        // A list keeps one row of the last page in view.
        let bands = self.shown.len().saturating_sub(usize::from(self.lanes.count == 1)).max(1);
        let (target, back) = match way {
            Way::Up => (from.saturating_sub(bands * self.lanes.count), Way::Down),
            Way::Down => (from.saturating_add(bands * self.lanes.count).min(count - 1), Way::Up),
        };
        let retreat = back.walk(target, count).take(target.abs_diff(from));
        let top = self.cursor_band(rows).map_or(0, |band| band.top.max(0));
        if let Some(to) = rows.move_to(way.walk(target, count).chain(retreat).map(Position))
            && to.0 != from
        {
            self.place(rows, self.lanes.band(to), top);
        }
        self.reveal(rows);
    }

    fn scroll(&mut self, rows: &mut Rows<impl Adapter>, lines: i32) {
        if let Some(&first) = self.shown.first() {
            self.place(rows, first.index, first.top - lines);
        }
    }

    fn click(&mut self, rows: &mut Rows<impl Adapter>, at: Point) -> Outcome {
        self.scrollbar.is_dragged = self.scrollbar.track.contains(at);
        if self.scrollbar.is_dragged {
            self.drag(rows, at);
            return Outcome::Handled;
        } else if !self.area.contains(at) {
            return Outcome::Ignored;
        }
        if rows.move_to(rows.drawn_at(at)).is_none() {
            return Outcome::Handled;
        }
        // Rows that came since the last frame may have pushed the one that was clicked away.
        if self.cursor_band(rows).is_none() {
            self.reveal(rows);
        }
        rows.click()
    }

    fn drag(&mut self, rows: &mut Rows<impl Adapter>, at: Point) {
        let hidden = self.lanes.bands(rows.count()).saturating_sub(self.shown.len());
        match self.scrollbar.fraction(at.y) {
            1.0.. => self.jump(rows, Way::Down),
            fraction => self.place(rows, (fraction * hidden as f64).round() as usize, 0),
        }
    }
}
