//! One reader over bytes and over streams. It keeps what the header was read from, so that a
//! codec can start again even on a stream that cannot seek.

use std::{
    borrow::Cow,
    io::{self, BufRead, Read, Seek, SeekFrom},
};

use super::error::Error;

/// How much tells a file's format.
const HEAD: usize = 64;

/// A header is read in small steps, so that little else is read with it.
const HEADER_STEP: usize = 4 << 10;
const PIXEL_STEP: usize = 64 << 10;

/// The most that is kept of a stream before any options can say otherwise.
const MAX_HEADER: u64 = 256 << 20;

pub(super) struct Input<'a> {
    kept: Cow<'a, [u8]>,
    position: usize,
    /// What is still to come of a stream.
    rest: Option<Box<dyn Read + Send + 'a>>,
    /// Whether bytes are dropped once read.
    forgetful: bool,
    limit: u64,
    /// Whether a codec has asked for more than there is.
    ran_out: bool,
    /// The stream's own error, which a codec would blur.
    failure: Option<Error>,
}

impl<'a> Input<'a> {
    pub(super) fn bytes(bytes: &'a [u8]) -> Self {
        Self {
            kept: Cow::Borrowed(bytes),
            position: 0,
            rest: None,
            forgetful: false,
            limit: MAX_HEADER,
            ran_out: false,
            failure: None,
        }
    }

    pub(super) fn stream(stream: Box<dyn Read + Send + 'a>) -> Self {
        Self { rest: Some(stream), ..Self::bytes(&[]) }
    }

    pub(super) fn head(&mut self) -> Result<&[u8], Error> {
        self.keep(HEAD)?;
        Ok(&self.kept[..self.kept.len().min(HEAD)])
    }

    /// Goes back to the start for the pixels, keeping at most `limit` bytes from now on.
    pub(super) fn restart(&mut self, limit: u64) {
        (self.position, self.limit, self.ran_out) = (0, limit, false);
    }

    /// Stops keeping what has been read, for a codec that only goes forward.
    pub(super) fn forget(&mut self) -> &mut Self {
        self.forgetful = true;
        self
    }

    /// The whole file.
    pub(super) fn all(&mut self) -> io::Result<&[u8]> {
        self.keep_or_fail(usize::MAX)?;
        Ok(&self.kept)
    }

    pub(super) fn ran_out(&self) -> bool {
        self.ran_out
    }

    pub(super) fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// Reads until `len` bytes are kept, or the stream ends.
    fn keep(&mut self, len: usize) -> Result<(), Error> {
        let Some(rest) = self.rest.as_mut().filter(|_| self.kept.len() < len) else {
            return Ok(());
        };
        let wanted =
            (len as u64).min(self.limit.saturating_add(1)).saturating_sub(self.kept.len() as u64);
        if (rest.take(wanted).read_to_end(self.kept.to_mut())? as u64) < wanted {
            self.rest = None;
        }
        match self.kept.len() as u64 {
            needed if needed > self.limit => {
                Err(Error::TooMuchMemory { needed, limit: self.limit })
            }
            _ => Ok(()),
        }
    }

    fn keep_or_fail(&mut self, len: usize) -> io::Result<()> {
        self.keep(len).map_err(|failure| {
            self.failure = Some(failure);
            io::ErrorKind::Other.into()
        })
    }
}

impl BufRead for Input<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.position >= self.kept.len() {
            if self.forgetful && self.rest.is_some() {
                self.kept.to_mut().clear();
                self.position = 0;
            }
            let step = if self.forgetful { PIXEL_STEP } else { HEADER_STEP };
            self.keep_or_fail(self.position.saturating_add(step.min(self.limit.max(1) as usize)))?;
        }
        let unread = self.kept.get(self.position..).unwrap_or_default();
        self.ran_out |= unread.is_empty();
        Ok(unread)
    }

    fn consume(&mut self, amount: usize) {
        self.position += amount;
    }
}

impl Read for Input<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if out.is_empty() {
            return Ok(0);
        }
        let read = self.fill_buf()?.read(out)?;
        self.consume(read);
        Ok(read)
    }
}

impl Seek for Input<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            _ if self.forgetful => return Err(io::ErrorKind::NotSeekable.into()),
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => (self.position as u64).checked_add_signed(offset),
            SeekFrom::End(offset) => (self.all()?.len() as u64).checked_add_signed(offset),
        };
        let position = position.and_then(|position| usize::try_from(position).ok());
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position as u64)
    }
}
