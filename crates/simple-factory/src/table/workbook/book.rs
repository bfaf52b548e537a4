//! The three kinds of workbook, behind one way to list sheets and visit cells.

use std::{
    fmt::Display,
    io::{self, BufReader, Cursor, Read},
    ops::ControlFlow,
};

use calamine::{
    Data, DataRef, Ods, OdsError, Range, Reader as _, Sheet, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError,
};

use super::repeats;
use crate::table::{Error, Format, MAX_WORKBOOK};

const LIMIT: u64 = MAX_WORKBOOK as u64;

const LOCKED: Error = Error::Unsupported { found: "a workbook with a password" };

type Bytes<'a> = Cursor<&'a [u8]>;

pub(super) enum Book<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Xls(Box<Xls<Bytes<'a>>>),
    Ods(Box<Ods<Bytes<'a>>>),
}

/// A cell that is not empty.
pub(super) struct Filled<'a> {
    pub(super) row: u32,
    pub(super) column: u32,
    pub(super) value: &'a DataRef<'a>,
    pub(super) format: &'a str,
}

impl<'a> Book<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let input = || Cursor::new(bytes);
        if !bytes.starts_with(b"PK") {
            let mut options = XlsOptions::default();
            options.max_cells = MAX_WORKBOOK / size_of::<Data>();
            return match Xls::new_with_options(input(), options) {
                Ok(book) => Ok(Self::Xls(Box::new(book))),
                Err(XlsError::Password) => Err(LOCKED),
                Err(XlsError::CellLimitExceeded { .. }) => Err(Error::WorkbookTooLarge),
                // An xlsx with a password is kept in the same container as an xls.
                Err(_) if matches!(Xlsx::new(input()), Err(XlsxError::Password)) => Err(LOCKED),
                Err(error) => Err(damaged(error)),
            };
        }
        let mut archive = zip::ZipArchive::new(input()).map_err(damaged)?;
        check_unpacked_size(&mut archive)?;
        if archive.index_for_name("content.xml").is_none() {
            return Ok(Self::Xlsx(Box::new(Xlsx::new(input()).map_err(damaged)?)));
        }
        let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
        if repeats::unpacked_size(content) > LIMIT {
            return Err(Error::WorkbookTooLarge);
        }
        match Ods::new(input()) {
            Ok(book) => Ok(Self::Ods(Box::new(book))),
            Err(OdsError::Password) => Err(LOCKED),
            Err(OdsError::CellLimitExceeded { .. }) => Err(Error::WorkbookTooLarge),
            Err(error) => Err(damaged(error)),
        }
    }

    pub(super) fn format(&self) -> Format {
        match self {
            Self::Xlsx(_) => Format::Xlsx,
            Self::Xls(_) => Format::Xls,
            Self::Ods(_) => Format::Ods,
        }
    }

    pub(super) fn sheets(&self) -> &[Sheet] {
        match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Xls(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        }
    }

    /// Shows `visit` the cells of a sheet in order, until it breaks off with a value.
    pub(super) fn visit<T>(
        &mut self,
        sheet: &str,
        mut visit: impl FnMut(Filled<'_>) -> ControlFlow<T>,
    ) -> Result<Option<T>, Error> {
        let book = match self {
            Self::Xlsx(book) => book,
            Self::Xls(book) => {
                return Ok(all(&book.worksheet_range(sheet).map_err(damaged)?, visit));
            }
            Self::Ods(book) => {
                return Ok(all(&book.worksheet_range(sheet).map_err(damaged)?, visit));
            }
        };
        let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let ((row, column), value) = (cell.get_position(), cell.get_value());
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            let format = format.map_or("", |format| &format.format_code);
            if !is_empty(value)
                && let ControlFlow::Break(end) = visit(Filled { row, column, value, format })
            {
                return Ok(Some(end));
            }
        }
        Ok(None)
    }
}

fn all<T>(range: &Range<Data>, mut visit: impl FnMut(Filled<'_>) -> ControlFlow<T>) -> Option<T> {
    let (top, left) = range.start()?;
    let visited = range.used_cells().try_for_each(|(row, column, data)| {
        let value = match data {
            Data::Int(number) => DataRef::Int(*number),
            Data::Float(number) => DataRef::Float(*number),
            Data::Bool(yes) => DataRef::Bool(*yes),
            Data::DateTime(time) => DataRef::DateTime(*time),
            Data::Error(error) => DataRef::Error(error.clone()),
            Data::DateTimeIso(time) => DataRef::String(time.replace('T', " ")),
            Data::String(text) | Data::DurationIso(text) => DataRef::SharedString(text),
            Data::Empty => DataRef::Empty,
        };
        if is_empty(&value) {
            return ControlFlow::Continue(());
        }
        let (row, column) = (top + row as u32, left + column as u32);
        visit(Filled { row, column, value: &value, format: "" })
    });
    visited.break_value()
}

fn is_empty(value: &DataRef<'_>) -> bool {
    match value {
        DataRef::String(text) => text.is_empty(),
        _ => matches!(value, DataRef::Empty | DataRef::SharedString("")),
    }
}

fn check_unpacked_size(archive: &mut zip::ZipArchive<Bytes<'_>>) -> Result<(), Error> {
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

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::Workbook(cause.to_string())
}
