use std::fmt::{self, Display, Write};

use products::text::escaped;
use ratatui::{
    buffer::{Buffer, CellWidth},
    layout::Rect,
    style::Style,
};
use unicode_segmentation::UnicodeSegmentation;

use super::RowView;

/// Lines of styled text, cut at the edge between characters, however wide those are.
///
/// Control characters, line feeds included, are shown as escapes and never obeyed. A recycled
/// view keeps its memory, so rebinding allocates nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TextView {
    text: String,
    runs: Vec<Run>,
    /// How many lines there are after the first.
    breaks: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Run {
    start: usize,
    end: usize,
    line: u16,
    style: Style,
}

impl TextView {
    /// One line of text.
    pub fn new(text: impl Display) -> Self {
        let mut view = Self::default();
        view.push(text);
        view
    }

    /// The view on offer with its text removed, or else a new one.
    #[inline]
    pub fn reuse(recycled: Option<Self>) -> Self {
        let mut view = recycled.unwrap_or_default();
        view.text.clear();
        view.runs.clear();
        view.breaks = 0;
        view
    }

    /// Adds to the last line.
    pub fn push(&mut self, text: impl Display) -> &mut Self {
        self.styled(Style::new(), text)
    }

    /// Adds to the last line, in `style`.
    pub fn styled(&mut self, style: Style, text: impl Display) -> &mut Self {
        let start = self.text.len();
        // Only `text` itself can fail, and then what it wrote is still worth showing.
        let _ = write!(Escaping(&mut self.text), "{text}");
        self.runs.push(Run { start, end: self.text.len(), line: self.breaks, style });
        self
    }

    /// Adds exactly `width` columns: `text` padded with spaces, or cut and ended with `…`.
    pub fn column(&mut self, style: Style, text: impl Display, width: u16) -> &mut Self {
        let start = self.text.len();
        self.styled(style, text);
        let added = &self.text[start..];
        let (mut bytes, mut used) = fit(added, width);
        let is_cut = bytes < added.len() && width > 0;
        if is_cut {
            (bytes, used) = fit(added, width - 1);
        }
        self.text.truncate(start + bytes);
        self.text.extend(is_cut.then_some('…'));
        self.text.extend((used + u16::from(is_cut)..width).map(|_| ' '));
        self.runs.last_mut().expect("`styled` added a run").end = self.text.len();
        self
    }

    /// Starts another line. After 65,535 lines, text stays on the last.
    pub fn new_line(&mut self) -> &mut Self {
        self.breaks = (self.breaks + 1).min(u16::MAX - 1);
        self
    }
}

impl RowView for TextView {
    #[inline]
    fn render(&self, area: Rect, buf: &mut Buffer) {
        self.render_part(0, area, buf);
    }

    #[inline]
    fn height(&self, _width: u16) -> u16 {
        self.breaks + 1
    }

    fn render_part(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        let area = area.intersection(buf.area);
        let shown = &self.runs[self.runs.partition_point(|run| run.line < skip)..];
        let lines = shown.chunk_by(|a, b| a.line == b.line);
        for line in lines.take_while(|line| line[0].line - skip < area.height) {
            let (mut x, y) = (area.x, area.y + (line[0].line - skip));
            for run in line {
                let (text, room) = (&self.text[run.start..run.end], area.right() - x);
                if text.is_ascii() {
                    // A byte is a column, so there is nothing to segment or measure.
                    for (_, &byte) in (0..room).zip(text.as_bytes()) {
                        buf[(x, y)].set_char(byte.into()).set_style(run.style);
                        x += 1;
                    }
                } else {
                    let start = x;
                    (x, _) = buf.set_stringn(x, y, text, room.into(), run.style);
                    // A later run must not slip into the column that a wide character left free.
                    if line.len() > 1 && fit(text, x - start).0 < text.len() {
                        break;
                    }
                }
            }
        }
    }
}

/// The bytes and the columns of the longest start of `text` that fits in `width`.
fn fit(text: &str, width: u16) -> (usize, u16) {
    let mut used = 0;
    for (at, grapheme) in text.grapheme_indices(true) {
        match grapheme.cell_width() {
            columns if columns > width - used => return (at, used),
            columns => used += columns,
        }
    }
    (text.len(), used)
}

struct Escaping<'a>(&'a mut String);

impl Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            self.0.write_str(text)
        } else {
            write!(self.0, "{}", escaped(text))
        }
    }
}
