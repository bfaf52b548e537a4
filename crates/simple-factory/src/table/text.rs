//! Splitting a stream into numbered lines, in bounded memory.

use memchr::memchr2;

use super::{Error, LineNumber, MAX_LINE, Reader, Row, decode::Utf8};

const SAMPLE: usize = 64 << 10;

pub(super) struct Text<'a> {
    input: Utf8<'a>,
    buffer: Vec<u8>,
    /// Where the unread part of `buffer` starts.
    start: usize,
    lines_read: u64,
    /// Whether the last line ended in CR, so that an LF now belongs to it.
    after_cr: bool,
    /// Whether the unread part starts with the rest of a line that was refused as too long.
    skipping: bool,
}

impl<'a> Text<'a> {
    pub(super) fn new(input: Utf8<'a>) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            start: 0,
            lines_read: 0,
            after_cr: false,
            skipping: false,
        }
    }

    /// The start of the text, which stays unread.
    pub(super) fn sample(&mut self) -> Result<&[u8], Error> {
        while self.buffer.len() < SAMPLE && !self.input.has_ended() {
            self.input.read(&mut self.buffer)?;
        }
        Ok(&self.buffer)
    }

    #[inline]
    pub(super) fn read(&mut self) -> Result<Option<(LineNumber, &str)>, Error> {
        let end = loop {
            if self.after_cr && self.start < self.buffer.len() {
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.after_cr = false;
            }
            match memchr2(b'\n', b'\r', &self.buffer[self.start..]) {
                Some(len) if self.skipping => {
                    self.skipping = false;
                    self.pass(self.start + len);
                }
                Some(len) => break self.start + len,
                None if !self.input.has_ended() => self.refill()?,
                None if self.skipping || self.start == self.buffer.len() => return Ok(None),
                None => break self.buffer.len(),
            }
        };
        let (start, line) = (self.start, self.count_line());
        self.pass(end);
        if end - start > MAX_LINE {
            return Err(Error::LineTooLong(line));
        }
        match str::from_utf8(&self.buffer[start..end]) {
            Ok(text) => Ok(Some((line, text))),
            Err(_) => Err(Error::Encoding(line)),
        }
    }

    /// Moves past the line end at `end`.
    #[inline]
    fn pass(&mut self, end: usize) {
        self.after_cr = self.buffer.get(end) == Some(&b'\r');
        self.start = self.buffer.len().min(end + 1);
    }

    #[inline]
    fn count_line(&mut self) -> LineNumber {
        self.lines_read += 1;
        LineNumber::new(self.lines_read)
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.buffer.drain(..if self.skipping { self.buffer.len() } else { self.start });
        self.start = 0;
        if self.buffer.len() > MAX_LINE {
            self.skipping = true;
            return Err(Error::LineTooLong(self.count_line()));
        }
        Ok(self.input.read(&mut self.buffer)?)
    }
}

/// Text without columns.
impl Reader for Text<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool, Error> {
        let Some((line, text)) = Text::read(self)? else { return Ok(false) };
        row.line = line;
        row.push(text);
        Ok(true)
    }
}
