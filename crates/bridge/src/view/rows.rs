use std::{
    cell::{RefCell, RefMut},
    fmt,
};

use ratatui::{
    buffer::Buffer,
    layout::{Position as Point, Rect},
    style::Style,
    text::Line,
};

use super::{
    checks::{Checks, ChoiceMode},
    cursor::{Cursor, Start},
    input::Outcome,
    recycler::Recycler,
    tracker::{Tracker, Update},
};
use crate::{
    adapter::Adapter,
    position::{Position, Row},
    row::{self, Face, RowState},
};

/// The columns that a check mark takes.
const MARK_WIDTH: u16 = 4;

/// An adapter's rows as a [`ViewLayout`](super::ViewLayout) gets them: the span of the bridge.
///
/// It binds and recycles views, draws the highlight and the check marks, and keeps the selection
/// valid, so that a layout only says where rows go.
pub struct Rows<A: Adapter> {
    pub(super) adapter: A,
    pub(super) tracker: RefCell<Tracker>,
    pub(super) recycler: Recycler<A::View>,
    pub(super) highlight: Style,
    pub(super) symbol: Line<'static>,
    pub(super) symbol_width: u16,
    pub(super) padding: usize,
    pub(super) has_focus: bool,
}

impl<A: Adapter> Rows<A> {
    pub(super) fn new(adapter: A) -> Self {
        let tracker = RefCell::new(Tracker::new(&adapter, Start::First, Checks::default()));
        let highlight = Style::new().reversed();
        let (symbol, symbol_width, padding) = Default::default();
        Self {
            adapter,
            tracker,
            recycler: Recycler::new(),
            highlight,
            symbol,
            symbol_width,
            padding,
            has_focus: true,
        }
    }

    /// The tracker, up to date.
    pub(super) fn synced(&self) -> RefMut<'_, Tracker> {
        let mut tracker = self.tracker.borrow_mut();
        tracker.sync(&self.adapter);
        tracker
    }

    /// Catches up with the adapter, and lets go of views that show old data.
    pub(super) fn prepare(&mut self) {
        let change = self.synced().unbound.take();
        change.inspect(|&change| self.recycler.unbind(change));
    }

    /// How many rows there are.
    pub fn count(&self) -> usize {
        self.tracker.borrow().len
    }

    /// The highlighted row, which keys move from.
    pub fn cursor(&self) -> Option<Position> {
        self.tracker.borrow().cursor().map(Row::position)
    }

    /// Whether short content should rest on the bottom edge.
    pub fn is_stacked_from_bottom(&self) -> bool {
        self.tracker.borrow().start == Start::Last
    }

    /// What has happened since this was last called.
    pub fn take_update(&mut self) -> Option<Update> {
        self.tracker.get_mut().update.take()
    }

    /// Moves the cursor to the first of `candidates` that exists and is enabled.
    pub fn move_to(&mut self, candidates: impl IntoIterator<Item = Position>) -> Option<Position> {
        let count = self.count();
        let found =
            candidates.into_iter().find(|&at| at.0 < count && self.adapter.is_enabled(at))?;
        let cursor = Cursor::at(self.row(found));
        let tracker = self.tracker.get_mut();
        *tracker.preview.as_mut().unwrap_or(&mut tracker.selection) = cursor;
        (tracker.is_cleared, tracker.wish) =
            (tracker.is_cleared && tracker.preview.is_some(), None);
        Some(found)
    }

    /// Where the row that the last frame drew at `point` is now, if it is still there.
    pub fn drawn_at(&self, point: Point) -> Option<Position> {
        self.tracker.borrow().drawn.at(&self.adapter, point)
    }

    /// Checks the row at the cursor as the choice mode says. If that row failed to load, it is
    /// tried again instead.
    pub fn click(&mut self) -> Outcome {
        let tracker = self.tracker.get_mut();
        let Some(row) = tracker.cursor() else { return Outcome::Ignored };
        let Some(id) = row.id else {
            self.adapter.retry();
            return Outcome::Handled;
        };
        let checks = &mut tracker.checks;
        checks.set(id, row.position, checks.mode() == ChoiceMode::Single || !checks.contains(id));
        Outcome::Clicked(row)
    }

    /// The same without a click to report, as Space does.
    pub fn check(&mut self) -> Outcome {
        match self.mark_width() == 0 || self.click() == Outcome::Ignored {
            true => Outcome::Ignored,
            false => Outcome::Handled,
        }
    }

    /// How many lines a row takes at `width`: at least one. This binds it.
    pub fn height(&mut self, position: Position, face: Face, width: u16) -> u16 {
        let width = width.saturating_sub(self.mark_width()).saturating_sub(self.symbol_width);
        self.recycler.slot(&self.adapter, face, position).map_or(1, |slot| slot.height(width))
    }

    /// Draws a row in `area`, leaving out its first `skip` lines.
    pub fn draw(
        &mut self,
        position: Position,
        face: Face,
        skip: u16,
        area: Rect,
        buf: &mut Buffer,
    ) {
        let area = area.intersection(buf.area);
        let lead = self.symbol_width.min(area.width);
        let marks =
            Rect { x: area.x + lead, width: self.mark_width().min(area.width - lead), ..area };
        let Some(slot) = self.recycler.slot(&self.adapter, face, position) else { return };
        let content = Rect { x: marks.right(), width: area.right() - marks.right(), ..area };
        let (height, tracker) = (slot.height(content.width), self.tracker.get_mut());
        let is_selected = tracker.cursor().is_some_and(|cursor| cursor.position == position);
        let is_checked = slot.id.is_some_and(|id| tracker.checks.contains(id));
        row::draw(
            &slot.view,
            height,
            RowState { is_selected, is_checked, skip, is_cut: false },
            content,
            buf,
        );
        if area.is_empty() {
            return;
        }
        tracker.drawn.add(face, area, Row { position, id: slot.id });
        tracker.drawn.hides_end &=
            position.0 + 1 < tracker.len || height.saturating_sub(skip) > area.height;

        if is_selected && lead > 0 {
            buf.set_line(area.x, area.y, &self.symbol, lead);
        }
        if slot.id.is_some() && !marks.is_empty() && skip == 0 {
            let mark = match (tracker.checks.mode(), is_checked) {
                (_, false) if !slot.is_enabled => "",
                (ChoiceMode::Single, true) => "(*)",
                (ChoiceMode::Single, false) => "( )",
                (_, true) => "[x]",
                (_, false) => "[ ]",
            };
            buf.set_stringn(marks.x, marks.y, mark, marks.width.into(), Style::new());
        }
        if !slot.is_enabled {
            buf.set_style(area, Style::new().dim());
        } else if is_selected {
            let is_active = self.has_focus || tracker.preview.is_some();
            buf.set_style(area, if is_active { self.highlight } else { Style::new().bold() });
        }
    }

    pub(super) fn row(&self, position: Position) -> Row {
        Row { position, id: self.adapter.id(position).or_else(|| self.recycler.id(position)) }
    }

    fn mark_width(&self) -> u16 {
        if self.tracker.borrow().checks.mode() == ChoiceMode::None { 0 } else { MARK_WIDTH }
    }
}

impl<A: Adapter> fmt::Debug for Rows<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("tracker", &self.tracker).finish_non_exhaustive()
    }
}
