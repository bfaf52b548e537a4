//! A table as bars: a panel for each row, each to its own scale, with the figures written out.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

use super::table::Table;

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
    let write = |text: &str, at: (i32, i32), side: HPos, style: FontStyle| {
        let font = FontDesc::new(FontFamily::SansSerif, 16.0, style).color(&INK);
        area.draw(&Text::new(text.to_owned(), at, font.pos(Pos::new(side, VPos::Center))))
    };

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
            let label = match table.ratio(row, name) {
                Some(ratio) => format!("{ratio} ({figure})"),
                None => figure.to_string(),
            };
            write(&label, (end + 8, y), HPos::Left, FontStyle::Normal)?;
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}
