use std::{fmt, mem, ops::Range};

use ratatui::{
    buffer::Buffer,
    layout::{Position as Point, Rect},
    widgets::{Block, Widget},
};

use super::{
    ChoiceMode, Input, Outcome, Rows, Update, ViewLayout,
    cursor::Cursor,
    recycler::Recycler,
    tracker::{Tracker, Wish},
};
use crate::{
    adapter::{Adapter, Location},
    observer::Change,
    position::{Position, Row, RowId},
    row::{self, RowState, RowView},
};

/// A widget that shows any [`Adapter`] in any [`ViewLayout`]. Draw it by `&mut`.
///
/// Whenever there is an enabled row, one is selected, unless the program has
/// [cleared](Self::clear_selection) the selection. Every method first catches up with the
/// adapter, so what it returns is true between frames too.
pub struct AdapterView<A: Adapter, L> {
    pub(super) rows: Rows<A>,
    layout: L,
    pub(super) empty_view: Option<Box<dyn RowView>>,
    pub(super) block: Option<Block<'static>>,
    wants_focus: bool,
    reported: Option<Row>,
}

/// How the selection differs from when it was last reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SelectionEvent {
    /// Another row is selected, or the same row at another position.
    Selected(Row),
    /// There is no longer a selection.
    NothingSelected,
}

impl<A: Adapter, L: ViewLayout> AdapterView<A, L> {
    /// Shows `adapter`, with the layout's default settings.
    pub fn new(adapter: A) -> Self
    where
        L: Default,
    {
        Self::with_layout(adapter, L::default())
    }

    /// Shows `adapter` in `layout`.
    pub fn with_layout(adapter: A, layout: L) -> Self {
        let rows = Rows::new(adapter);
        Self { rows, layout, empty_view: None, block: None, wants_focus: true, reported: None }
    }

    /// The adapter.
    pub fn adapter(&self) -> &A {
        &self.rows.adapter
    }

    /// Swaps the adapter, and returns the old one. The selection, the checks and the scroll
    /// position start afresh; settings stay.
    pub fn set_adapter(&mut self, adapter: A) -> A {
        let tracker = self.rows.tracker.get_mut();
        *tracker = Tracker::new(&adapter, tracker.start, mem::take(&mut tracker.checks));
        self.rows.recycler = Recycler::new();
        mem::replace(&mut self.rows.adapter, adapter)
    }

    /// The layout.
    pub fn layout(&self) -> &L {
        &self.layout
    }

    /// Swaps the layout. The selection and the checks stay.
    pub fn set_layout(&mut self, layout: L) {
        let tracker = self.rows.tracker.get_mut();
        (tracker.update, tracker.preview) = (Some(Update::Reset), None);
        self.layout = layout;
    }

    /// Acts on a key, if focused, or on the mouse, if it is over the view as last drawn.
    pub fn handle(&mut self, input: Input) -> Outcome {
        let is_open = self.is_previewing();
        if self.shows_empty_view() || !(input.point().is_some() || is_open || self.is_focused()) {
            return Outcome::Ignored;
        }
        self.rows.prepare();
        let outcome = self.layout.handle(&mut self.rows, input);
        self.rows.recycler.sweep();
        outcome
    }

    /// [`handle`](Self::handle), for an event from crossterm.
    #[cfg(feature = "crossterm")]
    pub fn handle_event(&mut self, event: &ratatui::crossterm::event::Event) -> Outcome {
        Input::from_crossterm(event).map_or(Outcome::Ignored, |input| self.handle(input))
    }

    /// Whether rows are loading or being filtered. If so after a frame, draw another soon.
    pub fn is_busy(&self) -> bool {
        self.count();
        self.rows.adapter.is_busy()
    }

    /// How many rows there are, headers and footers included.
    pub fn count(&self) -> usize {
        self.rows.synced().len
    }

    /// The item at `position`, if there is one and it has loaded.
    pub fn item_at(&self, position: Position) -> Option<A::Item> {
        (position.0 < self.count()).then(|| self.rows.adapter.item(position))?
    }

    /// The id at `position`, likewise.
    pub fn id_at(&self, position: Position) -> Option<RowId> {
        (position.0 < self.count()).then(|| self.rows.adapter.id(position))?
    }

    /// The selected row.
    pub fn selected(&self) -> Option<Row> {
        self.rows.synced().selection.row
    }

    /// The selected row's item.
    pub fn selected_item(&self) -> Option<A::Item> {
        self.item_at(self.selected()?.position)
    }

    /// Selects the first enabled row at or after `position` and scrolls it to the top. If there
    /// is none, this returns `None`. While rows are still loading, the row is selected once it comes.
    pub fn select(&mut self, position: Position) -> Option<Position> {
        self.select_and(position, Update::Selected)
    }

    /// Selects like [`select`](Self::select), but scrolls only as far as it takes to show the row.
    pub fn select_in_view(&mut self, position: Position) -> Option<Position> {
        self.select_and(position, Update::Revealed)
    }

    fn select_and(&mut self, position: Position, update: Update) -> Option<Position> {
        self.rows.prepare();
        let selected = self.rows.move_to((position.0..self.rows.count()).map(Position));
        let tracker = self.rows.tracker.get_mut();
        if selected.is_some() {
            tracker.selection = tracker.preview.unwrap_or(tracker.selection);
            (tracker.update, tracker.is_cleared) = (Some(update), false);
        } else if self.rows.adapter.is_busy() {
            tracker.wish = Some(Wish::At(position, update));
        }
        selected
    }

    /// Leaves no row selected, until the user or the program selects one.
    pub fn clear_selection(&mut self) {
        let tracker = self.rows.tracker.get_mut();
        (tracker.selection, tracker.preview) = (Cursor::default(), None);
        tracker.wish.take_if(|wish| matches!(wish, Wish::At(..)));
        tracker.is_cleared = true;
    }

    /// The rows that the last frame showed, wholly or in part, at their present positions.
    pub fn visible_range(&self) -> Range<Position> {
        self.rows.synced().drawn.range(&self.rows.adapter)
    }

    /// Whether the last frame showed the last line of the last row, or had no rows.
    pub fn is_at_end(&self) -> bool {
        !self.rows.tracker.borrow().drawn.hides_end
    }

    /// The row that the last frame drew at `point`, if it is still there.
    pub fn row_at(&self, point: Point) -> Option<Row> {
        drop(self.rows.synced());
        self.rows.drawn_at(point).map(|position| self.rows.row(position))
    }

    /// Binds the rows again for the next frame. Call it when something that the binder reads, such
    /// as a theme or a search term, has changed. Nothing scrolls, and no filter starts again.
    pub fn rebind(&mut self) {
        self.rows.recycler.unbind(Change::Changed);
    }

    /// Reports the selection if it differs from the last report, whatever moved it.
    pub fn selection_event(&mut self) -> Option<SelectionEvent> {
        let selected = self.selected();
        (mem::replace(&mut self.reported, selected) != selected)
            .then(|| selected.map_or(SelectionEvent::NothingSelected, SelectionEvent::Selected))
    }

    /// Whether the view wants the focus and has rows, or a filter, to use it on.
    pub fn is_focusable(&self) -> bool {
        self.wants_focus
            && (self.count() > 0 || !self.is_empty() || self.rows.adapter.is_filtered())
    }

    /// Says whether the view wants the focus, as it does at first. The wish outlasts an empty
    /// adapter.
    pub fn set_focusable(&mut self, focusable: bool) {
        self.wants_focus = focusable;
    }

    /// Whether it takes keys.
    pub fn is_focused(&self) -> bool {
        self.rows.has_focus && self.is_focusable()
    }

    /// Gives or takes the focus. A new view has it. Taking it closes a spinner.
    pub fn set_focused(&mut self, focused: bool) {
        self.rows.has_focus = focused;
        self.rows.tracker.get_mut().preview.take_if(|_| !focused);
    }

    /// Sets how many rows can be checked. Checks stay if the new mode allows that many.
    pub fn set_choice_mode(&mut self, mode: ChoiceMode) {
        self.rows.tracker.get_mut().checks.set_mode(mode);
    }

    /// Whether the row at `position` is checked.
    pub fn is_checked(&self, position: Position) -> bool {
        self.id_at(position).is_some_and(|id| self.rows.synced().checks.contains(id))
    }

    /// Checks or unchecks a row, even a disabled one. A row that has not loaded is left alone.
    pub fn set_checked(&mut self, position: Position, checked: bool) {
        if let Some(id) = self.id_at(position) {
            self.rows.tracker.get_mut().checks.set(id, position, checked);
        }
    }

    /// Unchecks every row.
    pub fn clear_checks(&mut self) {
        self.rows.tracker.get_mut().checks.clear();
    }

    /// How many rows are checked, those filtered away included.
    pub fn checked_count(&self) -> usize {
        self.rows.synced().checks.located(&self.rows.adapter).count()
    }

    /// The ids of those rows, ascending. Without stable ids there are none.
    pub fn checked_ids(&self) -> Vec<RowId> {
        let (adapter, mut tracker) = (&self.rows.adapter, self.rows.synced());
        let checked = tracker.checks.located(adapter);
        checked.filter(|_| adapter.has_stable_ids()).map(|(id, _)| id).collect()
    }

    /// The positions of the checked rows that are in the list now, ascending.
    pub fn checked_positions(&self) -> Vec<Position> {
        let (count, mut tracker) = (self.count(), self.rows.synced());
        let listed = tracker.checks.located(&self.rows.adapter).filter_map(|(_, at)| match at {
            Location::At(position) if position.0 < count => Some(position),
            _ => None,
        });
        let mut positions: Vec<_> = listed.collect();
        positions.sort_unstable();
        positions
    }

    pub(super) fn is_previewing(&self) -> bool {
        self.rows.synced().preview.is_some()
    }

    fn is_empty(&self) -> bool {
        self.rows.synced().is_invalid() || self.rows.adapter.is_empty()
    }

    fn shows_empty_view(&self) -> bool {
        self.empty_view.is_some() && self.is_empty()
    }
}

impl<A: Adapter, L: ViewLayout> Widget for &mut AdapterView<A, L> {
    fn render(self, area: Rect, buf: &mut Buffer) {
        let area = area.intersection(buf.area);
        let area = self.block.as_ref().map_or(area, |block| {
            block.render(area, buf);
            block.inner(area).intersection(area)
        });
        self.rows.adapter.poll();
        self.rows.prepare();
        let count = if self.shows_empty_view() { 0 } else { self.rows.count() };
        self.rows.tracker.get_mut().drawn.clear(count);
        if let Some(view) = self.empty_view.as_ref().filter(|_| self.is_empty()) {
            return row::draw(view, view.height(area.width).max(1), RowState::default(), area, buf);
        }
        self.layout.draw(&mut self.rows, area, buf);
        self.rows.recycler.sweep();
    }
}

impl<A: Adapter, L: fmt::Debug> fmt::Debug for AdapterView<A, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("AdapterView");
        fields.field("rows", &self.rows).field("layout", &self.layout).finish_non_exhaustive()
    }
}
