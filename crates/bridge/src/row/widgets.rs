//! ratatui's own text, as rows.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span, Text},
    widgets::Widget,
};

use super::{RowView, TextView};

impl RowView for Span<'_> {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        RowView::render(&Line::from(self.clone()), area, buf);
    }
}

impl RowView for Line<'_> {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        Widget::render(self, area, buf);
    }
}

impl RowView for Text<'_> {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        Widget::render(self, area, buf);
    }

    fn height(&self, _width: u16) -> u16 {
        self.lines.len().try_into().unwrap_or(u16::MAX)
    }

    fn render_part(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        let lines = self.lines.iter().skip(skip.into()).take(area.height.into()).cloned().collect();
        Widget::render(Text { lines, style: self.style, alignment: self.alignment }, area, buf);
    }
}

/// Keeps the lines and their styles, but not their alignment.
impl From<Text<'_>> for TextView {
    fn from(text: Text<'_>) -> Self {
        let mut view = Self::default();
        for (index, line) in text.lines.iter().enumerate() {
            if index > 0 {
                view.new_line();
            }
            for span in &line.spans {
                view.styled(text.style.patch(line.style).patch(span.style), &span.content);
            }
        }
        view
    }
}

impl From<Line<'_>> for TextView {
    fn from(line: Line<'_>) -> Self {
        Text::from(line).into()
    }
}
