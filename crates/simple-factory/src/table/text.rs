//! Splitting a stream into numbered lines, in bounded memory.

use memchr::{memchr2, memrchr2};

use super::{Error, LineNumber, MAX_LINE, Note, decode::Utf8};

const SAMPLE: usize = 64 << 10;

pub(super) struct Text<'a> {
    input: Utf8<'a>,
    buffer: Vec<u8>,
    /// Where the unread part of `buffer` starts.
    start: usize,
    lines_read: u64,
    /// Whether the last line ended in CR, so that an LF now belongs to it.
    after_cr: bool,
    end_before: &'static str,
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
            end_before: "",
            skipping: false,
        }
    }

    /// The whole lines at the start of the text, which stay unread.
    pub(super) fn sample(&mut self) -> Result<&[u8], Error> {
        let has_line = |text: &Self| text.input.is_live && text.has_line();
        while self.buffer.len() < SAMPLE && !self.input.has_ended() && !has_line(self) {
            self.input.read(&mut self.buffer)?;
        }
        let unread = &self.buffer[self.start..];
        let end = memrchr2(b'\n', b'\r', unread).filter(|_| !self.input.has_ended());
        Ok(&unread[..end.unwrap_or(unread.len())])
    }

    pub(super) fn notes(&self) -> Vec<Note> {
        self.input.notes.clone()
    }

    /// Whether the next line with anything on it has yet to come from a live stream.
    pub(super) fn would_wait(&self) -> bool {
        self.input.is_live && !self.input.has_ended() && !self.has_line()
    }

    fn has_line(&self) -> bool {
        memchr2(b'\n', b'\r', self.buffer[self.start..].trim_ascii_start()).is_some()
    }

    /// The line end that stood before the line last read.
    pub(super) fn end_before(&self) -> &'static str {
        self.end_before
    }

    #[inline]
    pub(super) fn read(&mut self) -> Result<Option<(LineNumber, &str)>, Error> {
        self.end_before = "\n";
        let end = loop {
            if self.after_cr && self.start < self.buffer.len() {
                let has_lf = self.buffer[self.start] == b'\n';
                self.start += usize::from(has_lf);
                (self.after_cr, self.end_before) = (false, if has_lf { "\r\n" } else { "\r" });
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
