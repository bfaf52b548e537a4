use ratatui::{buffer::Buffer, layout::Rect};

use super::{GridLayout, Input, ListLayout, Outcome, Rows, SpinnerLayout, ViewLayout};
use crate::adapter::Adapter;

/// A built-in layout chosen at run time, for a view that switches between them.
#[derive(Debug)]
#[non_exhaustive]
pub enum AnyLayout {
    /// A list.
    List(ListLayout),
    /// A grid.
    Grid(GridLayout),
    /// A spinner.
    Spinner(SpinnerLayout),
}

impl ViewLayout for AnyLayout {
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer) {
        match self {
            Self::List(layout) => layout.draw(rows, area, buf),
            Self::Grid(layout) => layout.draw(rows, area, buf),
            Self::Spinner(layout) => layout.draw(rows, area, buf),
        }
    }

    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        match self {
            Self::List(layout) => layout.handle(rows, input),
            Self::Grid(layout) => layout.handle(rows, input),
            Self::Spinner(layout) => layout.handle(rows, input),
        }
    }
}
