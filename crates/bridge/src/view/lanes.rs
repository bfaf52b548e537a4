use std::ops::Range;

use crate::position::Position;

/// How rows are dealt into columns. Those side by side make a *band*; a list's bands hold one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lanes {
    pub(super) count: usize,
    pub(super) width: u16,
    pub(super) gap: u16,
    pub(super) margin: u16,
    /// The empty cells that open the first band, when stacked from the bottom.
    pub(super) lead: usize,
}

impl Lanes {
    pub(super) fn single(width: u16) -> Self {
        Self { count: 1, width, gap: 0, margin: 0, lead: 0 }
    }

    pub(super) fn band(&self, position: Position) -> usize {
        position.0.saturating_add(self.lead) / self.count
    }

    /// How many bands `rows` rows make.
    pub(super) fn bands(&self, rows: usize) -> usize {
        rows.saturating_add(self.lead).div_ceil(self.count)
    }

    /// The indexes of the rows in `band`.
    pub(super) fn cells(&self, band: usize, rows: usize) -> Range<usize> {
        let start =
            |band: usize| band.saturating_mul(self.count).saturating_sub(self.lead).min(rows);
        start(band)..start(band.saturating_add(1))
    }

    /// How far from the left edge a row starts.
    pub(super) fn left(&self, position: Position) -> u16 {
        let lane = (position.0.saturating_add(self.lead) % self.count) as u16;
        self.margin + lane * self.width + lane * self.gap
    }
}

impl Default for Lanes {
    fn default() -> Self {
        Self::single(0)
    }
}
