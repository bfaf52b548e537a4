use dispatch_forms::enum_form;
use ratatui::{buffer::Buffer, layout::Rect};

use super::{GridLayout, Input, ListLayout, Outcome, Rows, SpinnerLayout, ViewLayout};
use crate::adapter::Adapter;

/// A built-in layout chosen at run time, for a view that switches between them.
#[enum_form(ViewLayout)]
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
