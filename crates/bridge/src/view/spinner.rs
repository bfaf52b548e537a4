use ratatui::{
    buffer::{Buffer, CellWidth},
    layout::Rect,
    style::Style,
    widgets::{Block, Clear, Widget},
};

use super::{AdapterView, Input, ListLayout, Outcome, Rows, Update, ViewLayout, cursor::Cursor};
use crate::{adapter::Adapter, position::Position, row::Face};

/// The layout of a [`Spinner`](super::Spinner).
///
/// Enter, Space or a click opens the list, and chooses from it; Escape or a click elsewhere closes
/// it. While it is closed the arrows change the selection directly. The list opens outside the
/// spinner's own area, below or above, so draw a spinner after its neighbours and offer it input
/// before them.
#[derive(Debug)]
pub struct SpinnerLayout {
    max_height: u16,
    area: Rect,
    popup: Rect,
    list: ListLayout,
}

impl SpinnerLayout {
    /// Sets the most lines of rows that the open list shows. The default is 10.
    #[must_use]
    pub fn max_height(self, lines: u16) -> Self {
        Self { max_height: lines.max(1), ..self }
    }

    fn draw_open<A: Adapter>(&mut self, rows: &mut Rows<A>, buf: &mut Buffer) {
        let (area, screen) = (self.area, buf.area);
        let (below, above) = (screen.bottom() - area.bottom(), area.top() - screen.top());
        let wanted = self.wanted_height(rows).saturating_add(2);
        self.popup = match wanted <= below || below >= above {
            true => Rect { y: area.bottom(), height: wanted.min(below), ..area },
            false => Rect { y: area.top() - wanted.min(above), height: wanted.min(above), ..area },
        };
        // Half of a wide character at the left would hide the border.
        for y in self.popup.top()..self.popup.bottom() {
            let left = area.x.checked_sub(1).and_then(|x| buf.cell_mut((x, y)));
            if let Some(cell) = left.filter(|cell| cell.cell_width() > 1) {
                cell.set_char(' ');
            }
        }
        let border = Block::bordered();
        let inner = border.inner(self.popup).intersection(self.popup);
        Clear.render(self.popup, buf);
        border.render(self.popup, buf);
        self.list.draw(rows, inner, buf);
    }

    /// The height of all the rows, up to the limit. Each takes a line, so few are measured.
    fn wanted_height(&self, rows: &mut Rows<impl Adapter>) -> u16 {
        if rows.count() >= self.max_height.into() {
            return self.max_height;
        }
        let width = self.area.width.saturating_sub(3);
        let heights = (0..rows.count()).map(|at| rows.height(Position(at), Face::DropDown, width));
        heights.fold(0, u16::saturating_add).min(self.max_height)
    }

    fn handle_open<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        let outcome = match input {
            Input::Cancel => None,
            Input::Click(at) if !self.popup.contains(at) => None,
            Input::Check => Some(rows.click()),
            _ => Some(self.list.handle(rows, input)),
        };
        let tracker = rows.tracker.get_mut();
        match outcome {
            Some(clicked @ Outcome::Clicked(_)) => {
                tracker.selection = tracker.preview.take().unwrap_or(tracker.selection);
                tracker.is_cleared = false;
                return clicked;
            }
            Some(_) => {}
            None => tracker.preview = None,
        }
        Outcome::Handled
    }

    fn handle_closed<A: Adapter>(&self, rows: &mut Rows<A>, input: Input) -> Outcome {
        let (at, count) = (rows.cursor().map(Position::get), rows.count());
        // With the selection cleared, the list opens on the first row that can be chosen.
        let tracker = rows.tracker.get_mut();
        let (selection, is_cleared) = (tracker.selection, tracker.is_cleared);
        let first = || (0..count).map(Position).find(|&at| rows.adapter.is_enabled(at));
        let opening = match at {
            Some(_) => selection,
            None if is_cleared && let Some(first) = first() => Cursor::at(rows.row(first)),
            None => return Outcome::Ignored,
        };
        match input {
            _ if input.point().is_some_and(|at| !self.area.contains(at)) => {
                return Outcome::Ignored;
            }
            Input::Up | Input::Previous | Input::ScrollUp(_) => {
                rows.move_to((0..at.unwrap_or(count)).rev().map(Position))
            }
            Input::Down | Input::Next | Input::ScrollDown(_) => {
                rows.move_to((at.map_or(0, |at| at + 1)..count).map(Position))
            }
            Input::Home => rows.move_to((0..count).map(Position)),
            Input::End => rows.move_to((0..count).rev().map(Position)),
            Input::Activate | Input::Check | Input::Click(_) => {
                let tracker = rows.tracker.get_mut();
                (tracker.preview, tracker.update) = (Some(opening), Some(Update::Reset));
                None
            }
            _ => return Outcome::Ignored,
        };
        Outcome::Handled
    }
}

impl Default for SpinnerLayout {
    fn default() -> Self {
        Self { max_height: 10, area: Rect::ZERO, popup: Rect::ZERO, list: ListLayout::drop_down() }
    }
}

impl ViewLayout for SpinnerLayout {
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer) {
        (self.area, self.popup) = (area, Rect::ZERO);
        if area.is_empty() {
            return;
        }
        let tracker = rows.tracker.get_mut();
        let (selected, is_open) = (tracker.selection.row, tracker.preview.is_some());
        if let Some(row) = selected {
            let face = Rect { width: area.width.saturating_sub(2), ..area };
            rows.draw(row.position, Face::Normal, 0, face, buf);
        }
        buf.set_string(area.right() - 1, area.y, if is_open { "▴" } else { "▾" }, Style::new());
        if is_open {
            self.draw_open(rows, buf);
        }
    }

    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        match rows.tracker.get_mut().preview {
            Some(_) => self.handle_open(rows, input),
            None => self.handle_closed(rows, input),
        }
    }
}

impl<A: Adapter> AdapterView<A, SpinnerLayout> {
    /// Whether the list is open. It then takes all input.
    pub fn is_open(&self) -> bool {
        self.is_previewing()
    }
}
