//! Lining cells up.

use std::{cell::RefCell, rc::Rc};

use bridge::{RowView, TextView};
use products::text::escaped;
use ratatui::{buffer::Buffer, layout::Rect, style::Style};
use unicode_width::UnicodeWidthStr;

use super::chunk::Record;

/// The widest that a column gets at others' cost, unless it has been shifted to the left edge.
const MAX_WIDTH: usize = 40;

/// The widest that a cell of the grid gets.
const MAX_GRID_WIDTH: usize = 34;

const GAP: &str = "  ";

/// The width of each column's widest cell so far.
#[derive(Clone, Default)]
pub(super) struct Widths(Vec<usize>);

impl Widths {
    pub(super) fn widen<'a>(&mut self, cells: impl ExactSizeIterator<Item = &'a str>) {
        self.0.resize(self.0.len().max(cells.len()), 0);
        for (width, cell) in self.0.iter_mut().zip(cells) {
            if cell.as_bytes().iter().all(|byte| matches!(byte, b' '..=b'~')) {
                *width = cell.len().max(*width);
            } else if cell.contains(char::is_control) {
                *width = escaped(cell).to_string().width().max(*width);
            } else if cell.len() > *width {
                *width = cell.width().max(*width);
            }
        }
    }
}

/// How rows are laid out just now. Views read it as they draw, so changing it rebinds none.
#[derive(Default)]
pub(super) struct Columns {
    pub(super) names: Vec<String>,
    pub(super) widths: Widths,
    /// How many columns are off the left edge.
    pub(super) shift: usize,
    /// Whether cells follow each other unaligned, as in the grid.
    pub(super) is_packed: bool,
}

impl Columns {
    pub(super) fn count(&self) -> usize {
        self.widths.0.len()
    }

    pub(super) fn name(&self, column: usize) -> String {
        let name = self.names.get(column).filter(|name| !name.trim().is_empty());
        name.cloned().unwrap_or_else(|| format!("column {}", column + 1))
    }

    /// The width of a packed row.
    pub(super) fn packed_width(&self) -> u16 {
        let width: usize = self.widths.0.iter().map(|width| width + 1).sum();
        width.min(MAX_GRID_WIDTH) as u16
    }

    /// Lays `cells` out on a line of `width`.
    pub(super) fn line(
        &self,
        cells: impl Iterator<Item = impl AsRef<str>>,
        width: u16,
    ) -> TextView {
        let mut line = TextView::default();
        if self.is_packed {
            let cells: Vec<_> = cells
                .take(width.into())
                .map(|cell| start(cell.as_ref(), width).to_owned())
                .collect();
            line.column(Style::new(), cells.join(" "), width);
            return line;
        }
        let mut room = usize::from(width);
        let shown = self.widths.0.iter().skip(self.shift).take(room);
        let mut spare = room.saturating_sub(shown.map(|&w| w.min(MAX_WIDTH) + GAP.len()).sum());
        for (column, (cell, &widest)) in cells.zip(&self.widths.0).enumerate().skip(self.shift) {
            let is_whole = column + 1 == self.count() || (column == self.shift && column > 0);
            let taken = widest.min(if is_whole { room } else { room.min(MAX_WIDTH + spare) });
            spare = spare.saturating_sub(taken.saturating_sub(MAX_WIDTH));
            line.column(Style::new(), start(cell.as_ref(), width), taken as u16).push(GAP);
            room = room.saturating_sub(taken + GAP.len());
            if room == 0 {
                break;
            }
        }
        line
    }
}

/// More of `cell` than `width` columns can show, but not a megabyte of it.
fn start(cell: &str, width: u16) -> &str {
    &cell[..cell.floor_char_boundary(usize::from(width) * 32)]
}

pub(super) struct RecordView {
    pub(super) record: Record,
    pub(super) columns: Rc<RefCell<Columns>>,
}

impl RowView for RecordView {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        self.columns.borrow().line(self.record.cells(), area.width).render(area, buf);
    }
}
