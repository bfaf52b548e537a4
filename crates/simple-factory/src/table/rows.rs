//! What every format shares: passing over empty rows, and setting the title aside.

use std::{collections::VecDeque, fmt};

use super::{Delimiter, Error, Format, Note, Options, Reader, Row, shape};

/// How many rows show what the table's shape is.
const SAMPLE_ROWS: usize = 32;

/// The rows of a file, header included, without its empty rows and its title.
pub struct Table<'a> {
    format: Format,
    delimiter: Delimiter,
    title: Vec<String>,
    title_notes: Vec<Note>,
    has_header: bool,
    sampled: VecDeque<Result<Row, Error>>,
    reader: Box<dyn Reader + 'a>,
    has_ended: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        format: Format,
        delimiter: Delimiter,
        reader: Box<dyn Reader + 'a>,
        options: &Options,
    ) -> Self {
        let (title, title_notes, sampled, has_header, has_ended) = Default::default();
        let mut table =
            Self { format, delimiter, title, title_notes, has_header, sampled, reader, has_ended };
        let mut sampled = VecDeque::new();
        while sampled.len() < SAMPLE_ROWS && !table.reader.would_wait() {
            let Some(row) = table.next() else { break };
            sampled.push_back(row);
        }

        let rows: Vec<_> = sampled.iter().map_while(|row| row.as_ref().ok()).collect();
        let titles = if options.keeps_titles { 0 } else { shape::titles(&rows, format) };
        table.has_header = format != Format::Plain && shape::has_header(&rows[titles..]);
        for row in sampled.drain(..titles).flatten() {
            table.title.push(row.cells().collect::<Vec<_>>().join(" ").trim().to_owned());
            table.title_notes.push(Note::Title { line: row.line, text: row.source });
        }
        Self { sampled, ..table }
    }

    /// What the factory found the file to be.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The lines above the table that do not have its columns.
    pub fn title(&self) -> &[String] {
        &self.title
    }

    /// What splits the cells of a row's [source](Row::source).
    pub fn delimiter(&self) -> Delimiter {
        self.delimiter
    }

    /// Whether the first row seems to name the columns, judged by the rows below it. It is read
    /// like any other row.
    pub fn has_header(&self) -> bool {
        self.has_header
    }

    /// What has been guessed or passed over so far. An encoding is guessed only at the first text
    /// that is not ASCII, so ask once the rows have been read.
    pub fn notes(&self) -> Vec<Note> {
        [self.reader.notes(), self.title_notes.clone()].concat()
    }

    /// Reads the next row into `row`, or returns `false` at the end. Unlike iterating, this
    /// reuses the row's memory.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        if let Some(sampled) = self.sampled.pop_front() {
            *row = sampled?;
            return Ok(true);
        }
        while !self.has_ended {
            row.clear();
            match self.reader.read(row) {
                Ok(true) if row.is_blank() => {}
                Ok(true) => return Ok(true),
                Ok(false) => self.has_ended = true,
                Err(error) => {
                    self.has_ended = error.line().is_none();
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
