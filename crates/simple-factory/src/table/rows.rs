//! What every format shares: passing over empty rows, and setting the title aside.

use std::{collections::VecDeque, fmt};

use super::{
    Error, Format, Reader, Row,
    sniff::{MAX_TITLE_ROWS, commonest},
};

/// How many rows show what the table's shape is.
const SAMPLE_ROWS: usize = 32;

/// The rows of a file, header included, without its empty rows and its title.
pub struct Table<'a> {
    format: Format,
    title: Vec<String>,
    sampled: VecDeque<Result<Row, Error>>,
    /// `None` once the file has ended or failed.
    reader: Option<Box<dyn Reader + 'a>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(format: Format, reader: Box<dyn Reader + 'a>) -> Self {
        let mut table =
            Self { format, title: Vec::new(), sampled: VecDeque::new(), reader: Some(reader) };
        table.sampled = table.by_ref().take(SAMPLE_ROWS).collect();

        let rows = || table.sampled.iter().map_while(|row| row.as_ref().ok());
        let width = commonest(rows().map(used_columns)).map_or(0, |(width, _)| width);
        table.title = rows()
            .take(MAX_TITLE_ROWS)
            .take_while(|row| is_title(row, format, width))
            .map(|row| row.cells().collect::<Vec<_>>().join(" ").trim().to_owned())
            .collect();
        table.sampled.drain(..table.title.len());
        table
    }

    /// What the factory found the file to be.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The lines above the table that do not have its columns.
    pub fn title(&self) -> &[String] {
        &self.title
    }

    /// Reads the next row into `row`, or returns `false` at the end. Unlike iterating, this
    /// reuses the row's memory.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        if let Some(sampled) = self.sampled.pop_front() {
            *row = sampled?;
            return Ok(true);
        }
        while let Some(reader) = &mut self.reader {
            row.clear();
            match reader.read(row) {
                Ok(true) if row.is_blank() => {}
                Ok(true) => return Ok(true),
                Ok(false) => self.reader = None,
                Err(error) => {
                    self.reader.take_if(|_| error.line().is_none());
                    return Err(error);
                }
            }
        }
        Ok(false)
    }
}

impl Iterator for Table<'_> {
    type Item = Result<Row, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut row = Row::default();
        self.read(&mut row).map(|found| found.then_some(row)).transpose()
    }
}

impl fmt::Debug for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("format", &self.format).finish_non_exhaustive()
    }
}

/// A spreadsheet pads a title with empty cells, so those at the end do not count.
fn used_columns(row: &Row) -> usize {
    let filled = row.cells().enumerate().filter(|(_, cell)| !cell.trim().is_empty());
    filled.last().map_or(0, |(column, _)| column + 1)
}

fn is_title(row: &Row, format: Format, width: usize) -> bool {
    let is_number = |cell: &str| cell.trim().parse::<f64>().is_ok();
    let used = used_columns(row);
    // A data row that was cut short is left in the table, for its reader to complain about.
    !row.cells().next().is_some_and(is_number)
        && if format == Format::Spaces { used != width } else { used * 2 <= width }
}
