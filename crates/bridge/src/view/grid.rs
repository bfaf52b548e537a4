use std::num::NonZeroU16;

use ratatui::{buffer::Buffer, layout::Rect};

use super::{Input, Outcome, Rows, ViewLayout, lanes::Lanes, scroller::Scroller};
use crate::adapter::Adapter;

/// The layout of a [`GridView`](super::GridView). Cells side by side take the tallest's height.
///
/// By default it has one column, and a gap of one between columns.
#[derive(Debug)]
pub struct GridLayout {
    /// `None` for as many as fit.
    columns: Option<NonZeroU16>,
    column_width: Option<u16>,
    gap: u16,
    stretch: Stretch,
    scroller: Scroller,
}

/// Where a grid's spare width goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stretch {
    /// To the columns.
    #[default]
    Columns,
    /// To the gaps between them.
    Gaps,
    /// To the gaps and both edges.
    GapsAndEdges,
    /// Nowhere: it stays at the right.
    None,
}

impl GridLayout {
    /// Sets the number of columns. There are fewer only where they would have no width at all.
    #[must_use]
    pub fn columns(self, columns: NonZeroU16) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// Has as many columns as fit, or two if no [width](Self::column_width) is set.
    #[must_use]
    pub fn auto_fit(self) -> Self {
        Self { columns: None, ..self }
    }

    /// Sets a column's width before stretching, check mark included.
    #[must_use]
    pub fn column_width(self, width: u16) -> Self {
        Self { column_width: Some(width.max(1)), ..self }
    }

    /// Sets the space between columns.
    #[must_use]
    pub fn gap(self, gap: u16) -> Self {
        Self { gap, ..self }
    }

    /// Sets where spare width goes.
    #[must_use]
    pub fn stretch(self, stretch: Stretch) -> Self {
        Self { stretch, ..self }
    }

    /// Keeps the right-hand column for a scrollbar, which can be clicked and dragged.
    #[must_use]
    pub fn scrollbar(mut self, shown: bool) -> Self {
        self.scroller.scrollbar.is_wanted = shown;
        self
    }

    fn arrange(&mut self, rows: &mut Rows<impl Adapter>, area: Rect) {
        let mut lanes = self.lanes(area.width);
        if rows.is_stacked_from_bottom() {
            lanes.lead = (lanes.count - rows.count() % lanes.count) % lanes.count;
        }
        self.scroller.arrange(rows, area, lanes);
    }

    fn lanes(&self, total: u16) -> Lanes {
        let fitting = |width: u16| {
            let gap = u32::from(self.gap);
            ((u32::from(total) + gap) / (u32::from(width) + gap)).max(1) as u16
        };
        let count = match self.columns {
            // Before the first frame there is no width, and keys should still move by columns.
            Some(columns) if total == 0 => {
                return Lanes { count: columns.get().into(), ..Lanes::default() };
            }
            Some(columns) => columns.get(),
            None => self.column_width.map_or(2, fitting),
        };
        let count = count.min(fitting(1));
        let room = total - (count - 1) * self.gap;
        let width = match self.column_width {
            Some(width) if self.stretch != Stretch::Columns => width.min(room / count),
            _ => room / count,
        };
        let spare = room - width * count;
        let (wider, margin) = match self.stretch {
            Stretch::Gaps => (spare.checked_div(count - 1).unwrap_or(0), 0),
            Stretch::GapsAndEdges => {
                (spare / count.saturating_add(1), spare / count.saturating_add(1))
            }
            Stretch::Columns | Stretch::None => (0, 0),
        };
        Lanes { count: count.into(), width, gap: self.gap.saturating_add(wider), margin, lead: 0 }
    }
}

impl Default for GridLayout {
    fn default() -> Self {
        let (stretch, scroller) = Default::default();
        Self { columns: Some(NonZeroU16::MIN), column_width: None, gap: 1, stretch, scroller }
    }
}

impl ViewLayout for GridLayout {
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer) {
        let area = self.scroller.scrollbar.reserve(area);
        self.arrange(rows, area);
        self.scroller.draw(rows, buf);
    }

    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        self.arrange(rows, self.scroller.area);
        let (Input::Left | Input::Right, Some(cursor)) = (input, rows.cursor()) else {
            return self.scroller.handle(rows, input);
        };
        let band = self.scroller.lanes.cells(self.scroller.lanes.band(cursor), rows.count());
        match input {
            Input::Left => self.scroller.go(rows, (band.start..cursor.0).rev()),
            _ => self.scroller.go(rows, cursor.0 + 1..band.end),
        }
        self.scroller.remember(rows);
        Outcome::Handled
    }
}
