//! The abstraction: [`AdapterView`] holds what all views share, and a [`ViewLayout`] refines it.

mod adapter_view;
mod any;
mod checks;
mod cursor;
mod drawn;
mod grid;
mod input;
mod lanes;
mod list;
mod recycler;
mod rows;
mod scrollbar;
mod scroller;
mod settings;
mod spinner;
mod tracker;

use dispatch_forms::forms;
use ratatui::{buffer::Buffer, layout::Rect};

pub use self::{
    adapter_view::{AdapterView, SelectionEvent},
    any::AnyLayout,
    checks::ChoiceMode,
    grid::{GridLayout, Stretch},
    input::{Input, Outcome},
    list::ListLayout,
    rows::Rows,
    scroller::Transcript,
    spinner::SpinnerLayout,
    tracker::Update,
};
use crate::adapter::Adapter;

/// Rows one below another.
pub type ListView<A> = AdapterView<A, ListLayout>;

/// Cells in columns, filled row by row.
pub type GridView<A> = AdapterView<A, GridLayout>;

/// The selected row alone, which opens into a list of them all.
pub type Spinner<A> = AdapterView<A, SpinnerLayout>;

/// Where rows go and how keys move among them: all that one kind of view adds.
///
/// It reaches the data only through [`Rows`], so it works with every adapter.
#[forms]
pub trait ViewLayout {
    /// Draws the rows that belong in `area`, which lies within `buf` and may be empty.
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer);

    /// Acts on a key or the mouse.
    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome;
}
