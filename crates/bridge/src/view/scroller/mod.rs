//! Scrolling through bands of any height, for lists and grids alike.
//!
//! The scroll position is one band and its offset from the top edge, never a sum of heights, so
//! nothing off screen is measured and a jump costs the same at any distance.

mod navigate;

use std::mem;

use ratatui::{buffer::Buffer, layout::Rect};

use self::navigate::Way;
use super::{cursor::Cursor, lanes::Lanes, rows::Rows, scrollbar::Scrollbar, tracker::Update};
use crate::{adapter::Adapter, position::Position, row::Face};

/// Whether a list scrolls to its end when the data changes, as a chat or a log does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transcript {
    /// Never.
    #[default]
    Disabled,
    /// If the end was in view.
    Normal,
    /// Always.
    Always,
}

#[derive(Debug, Default)]
pub(super) struct Scroller {
    pub(super) face: Face,
    pub(super) transcript: Transcript,
    pub(super) scrollbar: Scrollbar,
    pub(super) area: Rect,
    pub(super) lanes: Lanes,
    shown: Vec<Band>,
    /// `None` until the rows have been laid out.
    kept: Option<Place>,
    /// Whether the user has moved up, so that following the end must not push the cursor away.
    guards_cursor: bool,
}

/// What must be known from before a change, to keep the user's place through it.
#[derive(Clone, Copy, Debug)]
struct Place {
    /// The offset of the cursor if it is in view, and otherwise that of the tracker's anchor.
    top: i32,
    is_on_cursor: bool,
    is_at_end: bool,
    /// Whether the rows were replaced, as by a filter, and the user has done nothing since. What is
    /// shown meanwhile may be a stand-in, so it does not become the place.
    is_held: bool,
    was_busy: bool,
}

#[derive(Clone, Copy, Debug)]
struct Band {
    index: usize,
    top: i32,
    bottom: i32,
}

impl Scroller {
    /// Lays the rows out in `area`, keeping the user's place through whatever has happened.
    pub(super) fn arrange(&mut self, rows: &mut Rows<impl Adapter>, area: Rect, lanes: Lanes) {
        let is_resized = (area.as_size(), lanes.count) != (self.area.as_size(), self.lanes.count);
        (self.area, self.lanes) = (area, lanes);
        // With nowhere to draw, the place is kept for when there is.
        if area.is_empty() {
            return;
        }
        let (update, cursor) = (rows.take_update(), rows.cursor());
        let tracker = rows.tracker.get_mut();
        let (was_replaced, was_edited) =
            (mem::take(&mut tracker.was_replaced), mem::take(&mut tracker.was_edited));
        let anchor = tracker.anchor.and_then(|anchor| anchor.row);
        let Some(mut place) =
            self.kept.filter(|_| !matches!(update, Some(Update::Selected | Update::Reset)))
        else {
            match update {
                Some(Update::Selected) => self.select_at_top(rows),
                Some(Update::Changed) if self.transcript == Transcript::Always => {
                    self.jump(rows, Way::Down)
                }
                _ => self.open(rows),
            }
            return self.remember(rows);
        };
        if place.is_held && was_edited && !was_replaced && !place.was_busy {
            (place.is_held, place.is_at_end) = (false, !tracker.drawn.hides_end);
        }
        let follows_end = match self.transcript {
            _ if update == Some(Update::Revealed) => false,
            Transcript::Disabled => false,
            Transcript::Normal => place.is_at_end && (update.is_some() || is_resized),
            Transcript::Always => update.is_some() || (place.is_at_end && is_resized),
        };
        let held_by = match update {
            Some(Update::Revealed) => None,
            _ if place.is_on_cursor => cursor,
            _ => anchor.map(|row| row.position),
        };
        match (held_by, self.shown.first().copied()) {
            _ if follows_end => self.follow_end(rows, place.is_on_cursor),
            (Some(position), _) => self.place(rows, lanes.band(position), place.top),
            (None, Some(first)) => self.place(rows, first.index, first.top),
            (None, None) => self.open(rows),
        }
        let is_revealed =
            update == Some(Update::Revealed) || (is_resized && place.is_on_cursor && !follows_end);
        if is_revealed {
            self.reveal(rows);
        }
        if (place.is_held || was_replaced) && !follows_end && !is_revealed && !place.is_at_end {
            self.kept = Some(Place { is_held: true, was_busy: rows.adapter.is_busy(), ..place });
        } else {
            self.remember(rows);
        }
    }

    /// Makes what is shown the place to keep.
    pub(super) fn remember(&mut self, rows: &mut Rows<impl Adapter>) {
        if self.area.is_empty() {
            return;
        }
        let (on_cursor, count) = (self.cursor_band(rows), rows.count());
        let first = self.shown.first().filter(|_| on_cursor.is_none());
        let anchor =
            first.map(|band| rows.row(Position(self.lanes.cells(band.index, count).start)));
        rows.tracker.get_mut().anchor = anchor.map(Cursor::at);
        let is_last =
            |band: &Band| band.index + 1 == self.lanes.bands(count) && band.bottom <= self.height();
        self.kept = Some(Place {
            top: on_cursor.or(first.copied()).map_or(0, |band| band.top),
            is_on_cursor: on_cursor.is_some(),
            is_at_end: self.shown.last().is_none_or(is_last),
            is_held: false,
            was_busy: false,
        });
    }

    fn follow_end(&mut self, rows: &mut Rows<impl Adapter>, showed_cursor: bool) {
        self.jump(rows, Way::Down);
        if self.guards_cursor && showed_cursor && self.transcript == Transcript::Normal {
            self.reveal(rows);
        }
    }

    fn select_at_top(&mut self, rows: &mut Rows<impl Adapter>) {
        self.place(rows, self.lanes.band(rows.cursor().unwrap_or_default()), 0);
        if rows.padding > 0 {
            self.reveal(rows);
        }
    }

    pub(super) fn draw(&self, rows: &mut Rows<impl Adapter>, buf: &mut Buffer) {
        let (first, last) = (self.shown.first(), self.shown.last());
        let Some((first, last)) = first.zip(last).filter(|_| !self.area.is_empty()) else { return };
        for band in &self.shown {
            for position in self.lanes.cells(band.index, rows.count()).map(Position) {
                let skip = (-band.top).max(0) as u16;
                rows.draw(position, self.face, skip, self.cell(band, position), buf);
            }
        }
        let at = |band: &Band, y: i32| {
            band.index as f64
                + (f64::from(y - band.top) / f64::from(band.bottom - band.top)).clamp(0.0, 1.0)
        };
        let total = self.lanes.bands(rows.count()) as f64;
        self.scrollbar.draw(at(first, 0)..at(last, self.height()), total, buf);
    }

    /// The part of a row that is on screen.
    fn cell(&self, band: &Band, position: Position) -> Rect {
        let (top, bottom) = (band.top.max(0) as u16, band.bottom.min(self.height()) as u16);
        let x = self.area.x + self.lanes.left(position);
        Rect::new(x, self.area.y + top, self.lanes.width, bottom.saturating_sub(top))
    }

    fn height(&self) -> i32 {
        self.area.height.into()
    }

    fn measure(&self, rows: &mut Rows<impl Adapter>, band: usize) -> i32 {
        let cells = self.lanes.cells(band, rows.count());
        let heights = cells.map(|index| rows.height(Position(index), self.face, self.lanes.width));
        heights.max().unwrap_or(1).into()
    }

    /// Puts `band` at the offset `top`, or as near to it as leaves no gap at either end.
    fn place(&mut self, rows: &mut Rows<impl Adapter>, band: usize, top: i32) {
        if self.area.is_empty() {
            return;
        }
        let (bands, height) = (self.lanes.bands(rows.count()), self.height());
        self.shown.clear();
        if bands > 0 {
            let band = band.min(bands - 1);
            let (band, top) = self.climb(rows, band, top);
            let bottom = self.fill(rows, band, top.min(0));
            if bottom < height {
                let (band, top) = self.climb(rows, band, top.min(0) + height - bottom);
                let rests = rows.is_stacked_from_bottom() && self.face == Face::Normal;
                self.fill(rows, band, if rests { top } else { top.min(0) });
            }
        }
    }

    /// The band that reaches the top edge when `band` is at `top`, and its own offset.
    fn climb(&self, rows: &mut Rows<impl Adapter>, mut band: usize, mut top: i32) -> (usize, i32) {
        while top > 0 && band > 0 {
            band -= 1;
            top -= self.measure(rows, band);
        }
        (band, top)
    }

    /// Lists the bands in view from `first` on, and returns where the last one ends.
    fn fill(&mut self, rows: &mut Rows<impl Adapter>, first: usize, mut top: i32) -> i32 {
        self.shown.clear();
        for index in first..self.lanes.bands(rows.count()) {
            if top >= self.height() {
                break;
            }
            let bottom = top + self.measure(rows, index);
            self.shown.extend((bottom > 0).then_some(Band { index, top, bottom }));
            top = bottom;
        }
        top
    }

    fn open(&mut self, rows: &mut Rows<impl Adapter>) {
        self.jump(rows, if rows.is_stacked_from_bottom() { Way::Down } else { Way::Up });
        self.reveal(rows);
    }

    /// Scrolls to the very start or end.
    fn jump(&mut self, rows: &mut Rows<impl Adapter>, way: Way) {
        match way {
            Way::Up => self.place(rows, 0, 0),
            Way::Down => self.align_bottom(rows, self.lanes.bands(rows.count()).saturating_sub(1)),
        }
    }

    fn align_bottom(&mut self, rows: &mut Rows<impl Adapter>, band: usize) {
        let top = self.height() - self.measure(rows, band);
        self.place(rows, band, top);
    }

    fn cursor_band(&self, rows: &Rows<impl Adapter>) -> Option<Band> {
        let index = self.lanes.band(rows.cursor()?);
        self.shown.iter().find(|band| band.index == index).copied()
    }

    /// Scrolls as little as shows the cursor's row and its padding, or a screenful of the row.
    fn reveal(&mut self, rows: &mut Rows<impl Adapter>) {
        let Some(index) = rows.cursor().map(|cursor| self.lanes.band(cursor)) else { return };
        if self.area.is_empty() {
            self.kept = None;
            return;
        }
        let (above, below) = self.padded(rows, index);
        for band in [above, below] {
            self.reveal_band(rows, band);
        }
    }

    /// The first and the last band to keep in view around `index`: as many as fit on both sides.
    fn padded(&self, rows: &mut Rows<impl Adapter>, index: usize) -> (usize, usize) {
        let (mut above, mut below) = (index, index);
        if rows.padding == 0 {
            return (above, below);
        }
        let (mut room, bands) =
            (self.height() - self.measure(rows, index), self.lanes.bands(rows.count()));
        for _ in 0..rows.padding {
            let next = [above.checked_sub(1), Some(below + 1).filter(|&next| next < bands)];
            room -= next.into_iter().flatten().map(|band| self.measure(rows, band)).sum::<i32>();
            if room < 0 || next == [None, None] {
                break;
            }
            (above, below) = (next[0].unwrap_or(above), next[1].unwrap_or(below));
        }
        (above, below)
    }

    fn reveal_band(&mut self, rows: &mut Rows<impl Adapter>, index: usize) {
        let height = self.height();
        let is_above = match self.shown.iter().find(|band| band.index == index) {
            Some(&Band { top, bottom, .. })
                if (top >= 0 && bottom <= height) || (top <= 0 && bottom >= height) =>
            {
                return;
            }
            Some(band) => band.top < 0,
            None => self.shown.first().is_none_or(|first| index < first.index),
        };
        // A row taller than the screen is entered at its near end.
        if is_above == (self.measure(rows, index) <= height) {
            self.place(rows, index, 0);
        } else {
            self.align_bottom(rows, index);
        }
    }
}
