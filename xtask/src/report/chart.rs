//! A table as bars, with a panel for each row. Each has its own scale, and its figures written out.

use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use support::Table;

const LINE: i32 = 20;
const PANEL_WIDTH: i32 = 420;
const PANELS_ACROSS: i32 = 2;
const NAME_WIDTH: i32 = 84;
const LONGEST_BAR: f64 = 190.0;

const INK: RGBColor = RGBColor(0x1f, 0x23, 0x28);
const BAR: RGBColor = RGBColor(0x4c, 0x78, 0xa8);

pub(crate) fn draw(table: &Table<'_>) -> anyhow::Result<String> {
    let rows = Vec::from_iter(table.rows().into_iter().map(|row| (row, table.cells(row))));
    let bands = Vec::from_iter(rows.chunks(PANELS_ACROSS as usize).map(|band| {
        let bars = band.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
        (band, (bars as i32 + 2) * LINE)
    }));
    let height: i32 = bands.iter().map(|(_, height)| height).sum();
    let size = ((PANELS_ACROSS * PANEL_WIDTH + LINE) as u32, (height + LINE / 2) as u32);

    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    // Opaque, so that it can be read on a dark page too.
    area.fill(&WHITE)?;
    let write = |text: &str, at, style| {
        let font = FontDesc::new(FontFamily::SansSerif, 16.0, style).color(&INK);
        area.draw(&Text::new(text.to_owned(), at, font.pos(Pos::new(HPos::Left, VPos::Center))))
    };
    let mut top = LINE;
    for (band, height) in bands {
        for (left, (row, cells)) in (LINE..).step_by(PANEL_WIDTH as usize).zip(band) {
            write(row, (left, top), FontStyle::Bold)?;
            let longest = cells.iter().map(|(_, figure, _)| figure.value).fold(0.0, f64::max);
            for (y, (name, figure, text)) in (top + LINE..).step_by(LINE as usize).zip(cells) {
                let start = left + NAME_WIDTH;
                let end = start + (figure.value / longest * LONGEST_BAR).ceil() as i32;
                area.draw(&Rectangle::new([(start, y - 7), (end, y + 7)], BAR.filled()))?;
                write(name, (left, y), FontStyle::Normal)?;
                write(text, (end + 6, y), FontStyle::Normal)?;
            }
        }
        top += height;
    }
    area.present()?;
    drop(area);
    Ok(svg)
}
