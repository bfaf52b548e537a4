//! Scrolling through bands of any height, for lists and grids alike.
//!
//! The scroll position is one band and its offset from the top edge, never a sum of heights, so
//! nothing off screen is measured and a jump costs the same at any distance.

mod navigate;

use ratatui::{buffer::Buffer, layout::Rect};

use self::navigate::Way;
use super::{lanes::Lanes, rows::Rows, scrollbar::Scrollbar, tracker::Update};
use crate::{
    adapter::Adapter,
    position::{Position, Row},
    row::Face,
};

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
    /// The first row in view, the cursor's offset if it is in view, and whether the end is: what
    /// must be known from before a change, to keep the user's place.
    first: Option<Row>,
    cursor_top: Option<i32>,
    is_at_end: bool,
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
        let first = self.first.zip(self.shown.first().map(|band| band.top));
        let follows_end = match self.transcript {
            Transcript::Disabled => false,
            Transcript::Normal => self.is_at_end && (update.is_some() || is_resized),
            Transcript::Always => update.is_some() || (self.is_at_end && is_resized),
        };
        let cursor_top = self.cursor_top;
        match (update, first, cursor.zip(cursor_top)) {
            (Some(Update::Selected), ..) => {
                self.place(rows, lanes.band(cursor.unwrap_or_default()), 0)
            }
            (Some(Update::Reset), ..) => self.open(rows),
            _ if follows_end => self.jump(rows, Way::Down),
            (_, None, _) => self.open(rows),
            (Some(_), _, Some((cursor, top))) => self.place(rows, lanes.band(cursor), top),
            (Some(_), Some((row, top)), _) => self.place(rows, lanes.band(rows.follow(row)), top),
            (None, Some((row, top)), _) => self.place(rows, lanes.band(row.position), top),
        }
        if is_resized && cursor_top.is_some() && !follows_end {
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
        let first_cell = |band: &Band| Position(self.lanes.cells(band.index, rows.count()).start);
        self.first = self.shown.first().map(|band| rows.row(first_cell(band)));
        self.is_at_end =
            self.shown.last().is_none_or(|b| b.index + 1 == bands && b.bottom <= height);
        self.note_cursor(rows);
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

    fn note_cursor(&mut self, rows: &Rows<impl Adapter>) {
        self.cursor_top = self.cursor_band(rows).map(|band| band.top);
    }

    /// Scrolls as little as shows the cursor's row, or a screenful of it.
    fn reveal(&mut self, rows: &mut Rows<impl Adapter>) {
        let Some(index) = rows.cursor().map(|cursor| self.lanes.band(cursor)) else { return };
        if self.area.is_empty() {
            self.first = None;
            return;
        }
        let height = self.height();
        let is_above = match self.cursor_band(rows) {
            Some(Band { top, bottom, .. })
                if (top >= 0 && bottom <= height) || (top <= 0 && bottom >= height) =>
            {
                return self.note_cursor(rows);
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
