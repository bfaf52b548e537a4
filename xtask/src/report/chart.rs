//! Tables as bars. Each row has its own scale, and its figures are written out.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use support::forms::{self, FORMS};

use crate::table::Table;

const WIDTH: i32 = 820;
const LINE: i32 = 20;
const BARS_START: i32 = 190;
const LONGEST_BAR: f64 = 450.0;

const INK: RGBColor = RGBColor(0x1f, 0x23, 0x28);
const BASELINE: RGBColor = RGBColor(0xe6, 0x7e, 0x22);
const OTHER: RGBColor = RGBColor(0x4c, 0x78, 0xa8);

pub(super) fn draw(table: &Table<'_>) -> anyhow::Result<String> {
    let lines: usize = table.rows.iter().map(|row| row.figures.len() + 2).sum();
    let mut svg = String::new();
    let size = (WIDTH as u32, (lines as u32 + 2) * LINE as u32 + 10);
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    // Opaque, so that it can be read on a dark page too.
    area.fill(&WHITE)?;
    let write = |text: &str, at, side, style| write(&area, text, at, side, style);

    let mut y = LINE;
    write(
        &format!("{} (shorter is better)", table.spec.title),
        (16, y),
        HPos::Left,
        FontStyle::Bold,
    )?;
    for row in &table.rows {
        y += 2 * LINE;
        write(row.label, (BARS_START, y), HPos::Left, FontStyle::Bold)?;
        let longest = row.figures.iter().map(|(_, figure)| figure.value).fold(0.0, f64::max);
        for (name, figure) in table.contenders.iter().filter_map(|&n| Some((n, row.get(n)?))) {
            y += LINE;
            let end = BARS_START + (figure.value / longest * LONGEST_BAR).ceil() as i32;
            let colour =
                if table.spec.baseline.as_deref() == Some(name) { BASELINE } else { OTHER };
            area.draw(&Rectangle::new([(BARS_START, y - 7), (end, y + 7)], colour.filled()))?;
            write(name, (BARS_START - 10, y), HPos::Right, FontStyle::Normal)?;
            let label = table.cell(row, name).unwrap_or_default();
            write(&label, (end + 8, y), HPos::Left, FontStyle::Normal)?;
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

/// The table across patterns: a panel for each job, and a line of panels for each pattern.
pub(super) fn draw_forms(table: &forms::Table<'_>) -> anyhow::Result<String> {
    const PANEL: (i32, i32) = (330, 6 * LINE);
    const COLUMNS: usize = 3;
    let patterns = table.rows().chunk_by(|a, b| a.pattern == b.pattern);
    let lines = Vec::from_iter(patterns.flat_map(|rows| rows.chunks(COLUMNS)));
    let mut svg = String::new();
    let size = (PANEL.0 * COLUMNS as i32 + 130, PANEL.1 * lines.len() as i32 + 2 * LINE);
    let area =
        SVGBackend::with_string(&mut svg, (size.0 as u32, size.1 as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let title = "What each form costs (shorter is better)";
    write(&area, title, (16, LINE), HPos::Left, FontStyle::Bold)?;
    for (line, rows) in (0..).zip(lines) {
        let top = 2 * LINE + line * PANEL.1 + LINE / 2;
        write(&area, rows[0].pattern, (16, top), HPos::Left, FontStyle::Bold)?;
        for (left, row) in (140..).step_by(PANEL.0 as usize).zip(rows) {
            write(&area, row.job, (left, top), HPos::Left, FontStyle::Italic)?;
            let longest = row.times.iter().map(|time| time.value).fold(0.0, f64::max);
            for (index, (form, time)) in (1..).zip(FORMS.iter().zip(&row.times)) {
                let (y, start) = (top + index * LINE, left + 46);
                let end = start + (time.value / longest * 150.0).ceil() as i32;
                let (colour, label) = match index {
                    1 => (BASELINE, time.to_string()),
                    _ => (OTHER, time.beside(&row.times[0])),
                };
                area.draw(&Rectangle::new([(start, y - 7), (end, y + 7)], colour.filled()))?;
                write(&area, form, (left, y), HPos::Left, FontStyle::Normal)?;
                write(&area, &label, (end + 6, y), HPos::Left, FontStyle::Normal)?;
            }
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

fn write(
    area: &DrawingArea<SVGBackend<'_>, plotters::coord::Shift>,
    text: &str,
    at: (i32, i32),
    side: HPos,
    style: FontStyle,
) -> anyhow::Result<()> {
    let font = FontDesc::new(FontFamily::SansSerif, 16.0, style).color(&INK);
    Ok(area.draw(&Text::new(text.to_owned(), at, font.pos(Pos::new(side, VPos::Center))))?)
}
