use csv_core::{ReadRecordResult, ReaderBuilder};

use super::{Error, MAX_LINE, Reader, Row, text::Text};

/// CSV and TSV. The parser is fed a line at a time, so that a fault has a line number whatever
/// the line ends are, and costs one row only.
pub(super) struct Delimited<'a> {
    text: Text<'a>,
    parser: csv_core::Reader,
    cells: Vec<u8>,
    ends: Vec<usize>,
}

impl<'a> Delimited<'a> {
    pub(super) fn new(text: Text<'a>, delimiter: u8) -> Self {
        let parser = ReaderBuilder::new().delimiter(delimiter).build();
        Self { text, parser, cells: Vec::new(), ends: Vec::new() }
    }

    fn read_row(&mut self, row: &mut Row) -> Result<bool, Error> {
        let (mut bytes, mut cells, mut first) = (0, 0, None);
        loop {
            let Some((line, text)) = self.text.read()? else {
                return first.map_or(Ok(false), |line| Err(Error::UnclosedQuote(line)));
            };
            if first.is_none() && text.is_empty() {
                continue;
            }
            row.line = *first.get_or_insert(line);
            if bytes + cells + text.len() > MAX_LINE {
                return Err(Error::UnclosedQuote(row.line));
            }
            // Each byte read adds at most one to either buffer, so neither can fill up.
            let room = text.len() + 2;
            self.cells.resize(self.cells.len().max(bytes + room), 0);
            self.ends.resize(self.ends.len().max(cells + room), 0);

            // An empty slice would tell the parser that the file has ended.
            for part in [text, "\n"].into_iter().filter(|part| !part.is_empty()) {
                let (output, ends) = (&mut self.cells[bytes..], &mut self.ends[cells..]);
                let (result, _, written, ended) =
                    self.parser.read_record(part.as_bytes(), output, ends);
                (bytes, cells) = (bytes + written, cells + ended);
                if result == ReadRecordResult::Record {
                    let text = str::from_utf8(&self.cells[..bytes])
                        .expect("the lines were UTF-8, and only ASCII was taken out");
                    self.ends[..cells].iter().fold(0, |start, &end| {
                        row.push(&text[start..end]);
                        end
                    });
                    return Ok(true);
                }
            }
        }
    }
}

impl Reader for Delimited<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        self.read_row(row).inspect_err(|_| self.parser.reset())
    }
}
