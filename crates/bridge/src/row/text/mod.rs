mod wrap;

use std::fmt::{self, Display, Write};

use products::text::escaped;
use ratatui::{
    buffer::{Buffer, Cell, CellWidth},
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
    wraps: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Run {
    start: usize,
    end: usize,
    line: u16,
    style: Style,
    /// Whether every character has a [`simple_width`].
    is_simple: bool,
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
        (view.breaks, view.wraps) = (0, false);
        view
    }

    /// Adds to the last line.
    pub fn push(&mut self, text: impl Display) -> &mut Self {
        self.styled(Style::new(), text)
    }

    /// Adds to the last line, in `style`.
    pub fn styled(&mut self, style: Style, text: impl Display) -> &mut Self {
        let start = self.text.len();
        let mut writer = Escaping { text: &mut self.text, is_simple: true };
        // Only `text` itself can fail, and then what it wrote is still worth showing.
        let _ = write!(writer, "{text}");
        let is_simple = writer.is_simple;
        self.runs.push(Run { start, end: self.text.len(), line: self.breaks, style, is_simple });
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

    /// Continues lines that are too long on the next, instead of cutting them. They break between
    /// words where they can.
    pub fn wrap(&mut self) -> &mut Self {
        self.wraps = true;
        self
    }

    /// [`wrap`](Self::wrap), for a view that is being returned.
    #[must_use]
    pub fn wrapped(self) -> Self {
        Self { wraps: true, ..self }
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
    fn height(&self, width: u16) -> u16 {
        if self.wraps { self.wrapped_height(width) } else { self.breaks + 1 }
    }

    fn render_part(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        let area = area.intersection(buf.area);
        if area.is_empty() {
            return;
        } else if self.wraps {
            return self.render_wrapped(skip, area, buf);
        }
        let shown = &self.runs[self.runs.partition_point(|run| run.line < skip)..];
        let lines = shown.chunk_by(|a, b| a.line == b.line);
        for line in lines.take_while(|line| line[0].line - skip < area.height) {
            let (mut x, y) = (area.x, area.y + (line[0].line - skip));
            for run in line {
                let (text, room) = (&self.text[run.start..run.end], area.right() - x);
                let (columns, is_whole) = if run.is_simple {
                    let start = buf.index_of(area.x, y) + usize::from(x - area.x);
                    draw_simple(text, run.style, &mut buf.content[start..][..room.into()])
                } else {
                    let columns = buf.set_stringn(x, y, text, room.into(), run.style).0 - x;
                    (columns, line.len() > 1 && fit(text, columns).0 == text.len())
                };
                x += columns;
                // A later run must not slip into the column that a wide character left free.
                if !is_whole {
                    break;
                }
            }
        }
    }
}

/// The width of a printable character that never joins with another such. Text of only these, as
/// most English, Chinese, Japanese and Korean is, needs no escaping, segmenting or table of widths.
#[inline]
fn simple_width(c: char) -> Option<usize> {
    match c {
        ' '..='~' | '…' => Some(1),
        '\u{4e00}'..='\u{9fff}'
        | '\u{3000}'..='\u{3029}'
        | '\u{3041}'..='\u{3096}'
        | '\u{30a1}'..='\u{30ff}'
        | '\u{ac00}'..='\u{d7a3}'
        | '\u{ff01}'..='\u{ff60}' => Some(2),
        _ => None,
    }
}

/// Returns the columns drawn, and whether that was all of `text`.
fn draw_simple(text: &str, style: Style, cells: &mut [Cell]) -> (u16, bool) {
    let (mut used, is_styled) = (0, style != Style::new());
    for c in text.chars() {
        let width = simple_width(c).unwrap_or(1);
        let Some([cell, covered @ ..]) = cells.get_mut(used..used + width) else {
            return (used as u16, false);
        };
        cell.set_char(c);
        if is_styled {
            cell.set_style(style);
        }
        covered.iter_mut().for_each(Cell::reset);
        used += width;
    }
    (used as u16, true)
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

struct Escaping<'a> {
    text: &'a mut String,
    is_simple: bool,
}

impl Write for Escaping<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.chars().all(|c| simple_width(c).is_some()) {
            return self.text.write_str(text);
        }
        self.is_simple = false;
        write!(self.text, "{}", escaped(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_characters_are_as_the_unicode_tables_say() {
        for (c, width) in ('\0'..='\u{ffff}').filter_map(|c| Some((c, simple_width(c)?))) {
            let text = format!("{c}{c}a{c}");
            assert_eq!(usize::from(c.to_string().cell_width()), width, "{c:?}");
            assert_eq!(text.graphemes(true).count(), 4, "{c:?}");
            assert_eq!(escaped(&text).to_string(), text);
        }
    }
}
