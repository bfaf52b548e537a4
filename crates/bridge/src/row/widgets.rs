//! ratatui's own text, as rows.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span, Text},
    widgets::Widget,
};

use super::{RowView, TextView};

/// What can be shown as a row: any [`RowView`], and ratatui's `Span`, `Line` and `Text`.
///
/// Those three are not `RowView`s themselves, since `render` would then have two meanings for them.
pub trait IntoRowView {
    /// What draws it.
    type View: RowView;

    /// Makes the view.
    fn into_row_view(self) -> Self::View;
}

impl<V: RowView> IntoRowView for V {
    type View = V;

    fn into_row_view(self) -> V {
        self
    }
}

macro_rules! as_text {
    ($($text:ident),+) => {$(
        impl<'a> IntoRowView for $text<'a> {
            type View = RichText<'a>;

            fn into_row_view(self) -> RichText<'a> {
                RichText(self.into())
            }
        }
    )+};
}

as_text!(Span, Line, Text);

/// The view of a `Span`, a `Line` or a `Text`, which ratatui draws.
#[derive(Clone, Debug)]
pub struct RichText<'a>(Text<'a>);

impl RowView for RichText<'_> {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        (&self.0).render(area, buf);
    }

    fn height(&self, _width: u16) -> u16 {
        self.0.lines.len().try_into().unwrap_or(u16::MAX)
    }

    fn render_part(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        let Text { ref lines, style, alignment } = self.0;
        let lines = lines.iter().skip(skip.into()).take(area.height.into()).cloned().collect();
        Text { lines, style, alignment }.render(area, buf);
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
