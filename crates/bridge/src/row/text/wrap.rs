//! Breaking a text view's lines at its width.

use ratatui::{
    buffer::{Buffer, CellWidth},
    layout::Rect,
    style::Style,
};
use unicode_segmentation::UnicodeSegmentation;

use super::TextView;

#[derive(Clone, Copy)]
struct Glyph<'a> {
    text: &'a str,
    style: Style,
    width: u16,
}

impl TextView {
    pub(super) fn wrapped_height(&self, width: u16) -> u16 {
        self.flow(width, u16::MAX, |_, _, _| {})
    }

    pub(super) fn render_wrapped(&self, skip: u16, area: Rect, buf: &mut Buffer) {
        self.flow(area.width, skip.saturating_add(area.height), |x, y, glyph| {
            if let Some(y) = y.checked_sub(skip) {
                let room = area.width - x;
                buf.set_stringn(area.x + x, area.y + y, glyph.text, room.into(), glyph.style);
            }
        });
    }

    /// Gives each character of the first `limit` lines its column and line, and counts the lines.
    fn flow(&self, width: u16, limit: u16, mut put: impl FnMut(u16, u16, Glyph<'_>)) -> u16 {
        let (mut y, mut last_line, mut word) = (0_u16, 0, Vec::new());
        for runs in self.runs.chunk_by(|a, b| a.line == b.line) {
            y = y.saturating_add(runs[0].line - last_line);
            last_line = runs[0].line;
            let mut glyphs = runs
                .iter()
                .flat_map(|run| {
                    let glyph =
                        |text| Glyph { text, style: run.style, width: str::cell_width(text) };
                    self.text[run.start..run.end].graphemes(true).map(glyph)
                })
                .peekable();
            let mut x = 0;
            // Chinese has no spaces, and may break at any character.
            let joins = |glyph: &Glyph<'_>| glyph.text != " " && glyph.width < 2;
            while let Some(first) = glyphs.next() {
                word.clear();
                word.push(first);
                word.extend(std::iter::from_fn(|| {
                    glyphs.next_if(|next| joins(&first) && joins(next))
                }));
                let length: usize = word.iter().map(|glyph| usize::from(glyph.width)).sum();
                // A word that no line can hold starts where it is.
                let mut needed =
                    u16::try_from(length).ok().filter(|&length| length <= width).unwrap_or(0);
                for &glyph in &word {
                    if x > 0 && needed.max(glyph.width) > width - x {
                        if glyph.text == " " {
                            break;
                        }
                        (x, y) = (0, y.saturating_add(1));
                    }
                    if y >= limit {
                        return limit;
                    }
                    put(x, y, glyph);
                    (x, needed) = (x.saturating_add(glyph.width).min(width), 0);
                }
            }
        }
        y.saturating_add(self.breaks - last_line).saturating_add(1)
    }
}
