//! Rows of text. One that is faulty costs its own line, and never those after it.

use std::collections::VecDeque;

use products::cells::Quoting;

use super::{Delimiter, Error, LineNumber, MAX_LINE, Note, Reader, Row, text::Text};

pub(super) struct Delimited<'a> {
    text: Text<'a>,
    delimiter: Delimiter,
    /// How many cells most lines have.
    width: usize,
    /// Lines that were read in search of a closing quote.
    ahead: VecDeque<Result<Line, Error>>,
    /// How many of those have been searched in vain. Searching them again would take quadratic time.
    searched: usize,
}

struct Line {
    number: LineNumber,
    end_before: &'static str,
    text: String,
}

impl<'a> Delimited<'a> {
    pub(super) fn new(text: Text<'a>, delimiter: Delimiter, width: usize) -> Self {
        Self { text, delimiter, width, ahead: VecDeque::new(), searched: 0 }
    }

    /// Adds the lines that the quoted cell in `row` goes on in, if it ever closes.
    #[cold]
    fn complete(&mut self, row: &mut Row, may_close: bool) -> Result<(), Error> {
        if let Some(count) = may_close.then(|| self.lines_to_close(row.source.len())).flatten() {
            let lines = || self.ahead.iter().take(count).flatten();
            let mut source = row.source.clone();
            source.extend(lines().flat_map(|line| [line.end_before, &line.text]));

            // Two stray quotes can look like a pair, but then each line is a row by itself.
            let fits = |text: &str| self.delimiter.split(text).count() == self.width;
            let are_rows = self.width > 1
                && fits(&row.source)
                && lines().all(|line| line.text.is_empty() || fits(&line.text));
            let is_doubtful = self.delimiter.is_seldom_quoted() || !fits(&source);
            if !(are_rows && (is_doubtful || (count > 1 && self.width > 2))) {
                self.ahead.drain(..count);
                row.clear();
                row.parse(row.line, &source, self.delimiter);
                return Ok(());
            }
            self.searched = count - 1;
        }
        if self.delimiter.is_seldom_quoted() { Ok(()) } else { Err(Error::UnclosedQuote(row.line)) }
    }

    /// How many more lines it takes to close the open quote.
    fn lines_to_close(&mut self, mut bytes: usize) -> Option<usize> {
        for index in 0.. {
            self.searched = index;
            if index == self.ahead.len() {
                let line = self.text.read().transpose()?.map(|(at, text)| (at, text.to_owned()));
                let end_before = self.text.end_before();
                self.ahead.push_back(line.map(|(number, text)| Line { number, end_before, text }));
            }
            let line = self.ahead[index].as_ref().ok()?;
            bytes += line.end_before.len() + line.text.len();
            match self.delimiter.quoting(&line.text, Quoting::Open) {
                _ if bytes > MAX_LINE => break,
                Quoting::Open => {}
                Quoting::Closed => {
                    self.searched = 0;
                    return Some(index + 1);
                }
                _ => break,
            }
        }
        None
    }
}

impl Reader for Delimited<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        let may_close = self.searched == 0;
        self.searched = self.searched.saturating_sub(1);
        if let Some(line) = self.ahead.pop_front().transpose()? {
            row.parse(line.number, &line.text, self.delimiter);
        } else if let Some((number, text)) = self.text.read()? {
            row.parse(number, text, self.delimiter);
        } else {
            return Ok(false);
        }
        if row.source.contains('"')
            && self.delimiter.quoting(&row.source, Quoting::Closed) == Quoting::Open
        {
            self.complete(row, may_close)?;
        }
        Ok(true)
    }

    fn notes(&self) -> Vec<Note> {
        self.text.notes()
    }

    fn would_wait(&self) -> bool {
        self.ahead.is_empty() && self.text.would_wait()
    }
}
