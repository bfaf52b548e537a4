mod book;
mod repeats;
mod value;

use std::{
    io::Read,
    iter::Peekable,
    mem,
    ops::{ControlFlow, Range},
    vec,
};

use calamine::{SheetType, SheetVisible};

use self::book::{Book, damaged};
use super::{
    Error, Format, LineNumber, MAX_LINE, MAX_WORKBOOK, Note, Options, Reader, Row, Sheet,
    decode::Input, row,
};

/// The columns of a sheet, A to XFD.
const MAX_COLUMNS: u32 = 1 << 14;

/// One sheet. Only its filled cells are kept, so a stray one in a far corner costs nothing.
pub(super) struct Workbook {
    pub(super) format: Format,
    cells: Peekable<vec::IntoIter<Cell>>,
    text: String,
    notes: Vec<Note>,
}

struct Cell {
    row: u32,
    column: u32,
    text: Range<usize>,
}

impl Workbook {
    pub(super) fn load(input: Input<'_>, options: &Options) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        if input.take(MAX_WORKBOOK as u64 + 1).read_to_end(&mut bytes)? > MAX_WORKBOOK {
            return Err(Error::WorkbookTooLarge);
        }
        let (mut book, mut notes) = (Book::open(&bytes)?, Vec::new());
        if options.delimiter.is_some() || options.encoding.is_some() {
            notes.push(Note::NotText);
        }
        let name = match &options.sheet {
            Some(wanted) => Some(find(&book, wanted)?),
            None => first_with_data(&mut book, &mut notes),
        };
        let (cells, text) =
            name.map(|name| cells(&mut book, &name)).transpose()?.unwrap_or_default();
        Ok(Self { format: book.format(), cells: cells.into_iter().peekable(), text, notes })
    }
}

fn find(book: &Book<'_>, wanted: &Sheet) -> Result<String, Error> {
    let mut names: Vec<_> = book.sheets().iter().map(|sheet| sheet.name.clone()).collect();
    match wanted.find(&names) {
        Some(index) => Ok(names.swap_remove(index)),
        None => Err(Error::NoSheet { wanted: wanted.clone(), names }),
    }
}

/// Picks a visible sheet before a hidden one, and notes the others that have data.
fn first_with_data(book: &mut Book<'_>, notes: &mut Vec<Note>) -> Option<String> {
    let mut sheets = book.sheets().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
    // A sheet that is damaged counts as one with data, and fails only if it is the one to be read.
    sheets.retain(|sheet| !matches!(book.visit(&sheet.name, |_| ControlFlow::Break(())), Ok(None)));
    let mut names = sheets.into_iter().map(|sheet| sheet.name);
    let (first, others) = (names.next(), names.collect::<Vec<_>>());
    if let Some(read) = first.clone().filter(|_| !others.is_empty()) {
        notes.push(Note::Sheets { read, others });
    }
    first
}

fn cells(book: &mut Book<'_>, sheet: &str) -> Result<(Vec<Cell>, String), Error> {
    let (mut cells, mut text) = (Vec::new(), String::new());
    let failure = book.visit(sheet, |cell| {
        let start = text.len();
        value::write(&mut text, cell.value, cell.format).expect("a string takes any text");
        // Many cells can share one long string, so a small file can still hold too much.
        if text.len() > MAX_WORKBOOK {
            return ControlFlow::Break(Error::WorkbookTooLarge);
        } else if cell.column >= MAX_COLUMNS {
            return ControlFlow::Break(damaged("a cell lies beyond column XFD"));
        }
        cells.push(Cell { row: cell.row, column: cell.column, text: start..text.len() });
        ControlFlow::Continue(())
    })?;
    failure.map_or(Ok((cells, text)), Err)
}

impl Reader for Workbook {
    fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        let Some(&Cell { row: index, .. }) = self.cells.peek() else { return Ok(false) };
        row.line = LineNumber::new(u64::from(index) + 1);
        let mut bytes = 0;
        while let Some(cell) = self.cells.next_if(|cell| cell.row == index) {
            let filled = row.cells().len();
            (filled..cell.column as usize).for_each(|_| row.push(""));
            bytes += cell.text.len();
            row.push(&self.text[cell.text]);
        }
        if bytes > MAX_LINE {
            return Err(Error::LineTooLong(row.line));
        }
        let mut source = mem::take(&mut row.source);
        row::join(row.cells(), ',', &mut source);
        row.source = source;
        Ok(true)
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }
}
