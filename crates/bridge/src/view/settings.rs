//! How a view looks: the setters that chain onto its constructor.

use ratatui::{style::Style, text::Line, widgets::Block};

use super::{AdapterView, ChoiceMode, ViewLayout, cursor::Start};
use crate::{adapter::Adapter, row::IntoRowView};

impl<A: Adapter, L: ViewLayout> AdapterView<A, L> {
    /// Sets what is drawn while the adapter [is empty](Adapter::is_empty).
    #[must_use]
    pub fn empty_view(mut self, view: impl IntoRowView<View: 'static>) -> Self {
        self.empty_view = Some(Box::new(view.into_row_view()));
        self
    }

    /// Sets the style of the selected row while focused. The default is reversed.
    #[must_use]
    pub fn highlight_style(mut self, style: Style) -> Self {
        self.rows.highlight = style;
        self
    }

    /// Opens at the last row, and rests short content on the bottom edge. The order is kept.
    /// This resets the selection and the scroll position.
    #[must_use]
    pub fn stack_from_bottom(self, from_bottom: bool) -> Self {
        let mut tracker = self.rows.synced();
        tracker.start = if from_bottom { Start::Last } else { Start::First };
        tracker.restart(&self.rows.adapter);
        drop(tracker);
        self
    }

    /// [`set_choice_mode`](Self::set_choice_mode), for chaining.
    #[must_use]
    pub fn choice_mode(mut self, mode: ChoiceMode) -> Self {
        self.set_choice_mode(mode);
        self
    }

    /// [`set_block`](Self::set_block), for chaining.
    #[must_use]
    pub fn block(mut self, block: Block<'static>) -> Self {
        self.set_block(Some(block));
        self
    }

    /// Sets the border and the titles that are drawn around the rows.
    pub fn set_block(&mut self, block: Option<Block<'static>>) {
        self.block = block;
    }

    /// Sets what is drawn before the selected row. Every row leaves room for it, so none shifts.
    #[must_use]
    pub fn highlight_symbol(mut self, symbol: impl Into<Line<'static>>) -> Self {
        self.rows.symbol = symbol.into();
        self.rows.symbol_width = self.rows.symbol.width().try_into().unwrap_or(u16::MAX);
        self
    }

    /// Sets how many rows the keys keep in view above and below the selection, as far as they fit.
    #[must_use]
    pub fn scroll_padding(mut self, rows: usize) -> Self {
        self.rows.padding = rows;
        self
    }
}
