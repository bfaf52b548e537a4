use std::{
    fmt::{Display, Write},
    io::{self, Cursor, Read},
    iter::Peekable,
    vec,
};

use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx};

use super::{Error, LineNumber, MAX_LINE, MAX_WORKBOOK, Reader, Row, decode::Input};

const LIMIT: u64 = MAX_WORKBOOK as u64;

/// The columns of a sheet, A to XFD.
const MAX_COLUMNS: u32 = 1 << 14;

/// One sheet. Only its filled cells are kept, so a stray one in a far corner costs nothing.
pub(super) struct Workbook {
    cells: Peekable<vec::IntoIter<Cell>>,
    text: String,
}

struct Cell {
    row: u32,
    column: u32,
    text: std::ops::Range<usize>,
}

impl Workbook {
    pub(super) fn load(input: Input<'_>) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        if input.take(LIMIT + 1).read_to_end(&mut bytes)? > MAX_WORKBOOK {
            return Err(Error::WorkbookTooLarge);
        }
        check_unpacked_size(&bytes)?;
        let mut book = Xlsx::new(Cursor::new(&bytes)).map_err(damaged)?;

        let (mut cells, mut text) = (Vec::new(), String::new());
        for sheet in book.sheets_metadata().to_vec() {
            if (sheet.typ, sheet.visible) != (SheetType::WorkSheet, SheetVisible::Visible) {
                continue;
            }
            let mut reader = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell().map_err(damaged)? {
                let ((row, column), start) = (cell.get_position(), text.len());
                write_value(&mut text, cell.get_value()).expect("a string takes any text");
                // Many cells can share one long string, so a small file can still hold too much.
                if text.len() > MAX_WORKBOOK {
                    return Err(Error::WorkbookTooLarge);
                } else if column >= MAX_COLUMNS {
                    return Err(damaged("a cell lies beyond column XFD"));
                } else if text.len() > start {
                    cells.push(Cell { row, column, text: start..text.len() });
                }
            }
            if !cells.is_empty() {
                break;
            }
        }
        Ok(Self { cells: cells.into_iter().peekable(), text })
    }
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
        if bytes > MAX_LINE { Err(Error::LineTooLong(row.line)) } else { Ok(true) }
    }
}

fn check_unpacked_size(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > LIMIT.into()) {
        return Err(Error::WorkbookTooLarge);
    }
    // The declared sizes refuse an honest file at once, but nothing makes them true.
    let mut room = LIMIT;
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?.take(room + 1);
        let size = io::copy(&mut entry, &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or(Error::WorkbookTooLarge)?;
    }
    Ok(())
}

fn write_value(out: &mut String, value: &DataRef<'_>) -> std::fmt::Result {
    match value {
        DataRef::Empty => Ok(()),
        DataRef::Int(number) => write!(out, "{number}"),
        DataRef::Float(number) => write!(out, "{number}"),
        DataRef::Bool(yes) => out.write_str(if *yes { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => write!(out, "{error}"),
        DataRef::SharedString(text) => out.write_str(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            out.write_str(text)
        }
        // Dates count days, so less than one is a time of day.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64().abs() * 86_400.0).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            write!(out, "{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        // The year 10000, past which spreadsheets show no date either.
        DataRef::DateTime(time) if !(..2_958_466.0).contains(&time.as_f64()) => {
            write!(out, "{}", time.as_f64())
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            write!(out, "{year:04}-{month:02}-{day:02}")?;
            match (hour, minute, second) {
                (0, 0, 0) => Ok(()),
                _ => write!(out, " {hour:02}:{minute:02}:{second:02}"),
            }
        }
    }
}

fn damaged(cause: impl Display) -> Error {
    Error::Workbook(cause.to_string())
}
