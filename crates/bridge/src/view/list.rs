use ratatui::{buffer::Buffer, layout::Rect};

use super::{Input, Outcome, Rows, Transcript, ViewLayout, lanes::Lanes, scroller::Scroller};
use crate::{adapter::Adapter, row::Face};

/// The layout of a [`ListView`](super::ListView). Rows may have any height.
#[derive(Debug, Default)]
pub struct ListLayout {
    scroller: Scroller,
}

impl ListLayout {
    /// Keeps the right-hand column for a scrollbar, which can be clicked and dragged.
    #[must_use]
    pub fn scrollbar(mut self, shown: bool) -> Self {
        self.scroller.scrollbar.is_wanted = shown;
        self
    }

    /// Sets when the list follows its end. That only scrolls: the selection stays on its row.
    #[must_use]
    pub fn transcript(mut self, mode: Transcript) -> Self {
        self.scroller.transcript = mode;
        self
    }

    pub(super) fn drop_down() -> Self {
        let mut list = Self::default().scrollbar(true);
        list.scroller.face = Face::DropDown;
        list
    }
}

impl ViewLayout for ListLayout {
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer) {
        let area = self.scroller.scrollbar.reserve(area);
        self.scroller.arrange(rows, area, Lanes::single(area.width));
        self.scroller.draw(rows, buf);
    }

    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        self.scroller.arrange(rows, self.scroller.area, self.scroller.lanes);
        self.scroller.handle(rows, input)
    }
}
