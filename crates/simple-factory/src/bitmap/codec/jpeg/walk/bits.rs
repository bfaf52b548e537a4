//! A scan's bits.
//!
//! A file follows each 0xff with a zero, so that it is not taken for a marker. Those zeros are
//! dropped a window at a time, and reading is then one load and one shift, with no test.

use super::Flaw;

/// A power of two, so that an index needs no bounds check.
const WINDOW: usize = 8 << 10;

/// More bytes than any block can take.
const BLOCK: usize = 512;

/// The most bytes that a sloppy encoder is taken to leave unused.
const SLACK: usize = 16;

pub(super) struct Bits<'a> {
    window: Box<[u8; WINDOW + 8]>,
    /// In bits, from the window's start.
    position: usize,
    /// How many of the window's bytes are data. Once the data has ended, zeros follow them.
    filled: usize,
    /// Whether `rest` starts with a restart marker, or is empty.
    has_ended: bool,
    rest: &'a [u8],
}

/// A place in the bits. A block's loop keeps one in a register.
pub(super) struct Cursor<'a> {
    window: &'a [u8; WINDOW + 8],
    position: usize,
}

impl<'a> Bits<'a> {
    pub(super) fn new(data: &'a [u8]) -> Self {
        Self { window: Box::new([0; _]), position: 0, filled: 0, has_ended: false, rest: data }
    }

    /// Has `read` read one block.
    #[inline]
    pub(super) fn block(
        &mut self,
        read: impl FnOnce(&mut Cursor<'_>) -> Result<(), Flaw>,
    ) -> Result<(), Flaw> {
        if !self.has_ended && self.position / 8 + BLOCK > self.filled {
            self.slide();
        }
        let mut cursor = Cursor { window: &self.window, position: self.position };
        let outcome = read(&mut cursor);
        self.position = cursor.position;
        // A code that the end of the data cuts in two may look like no code at all.
        let reach = if outcome.is_ok() { self.position } else { self.position + 16 };
        if reach > self.filled * 8 { Err(Flaw::Short) } else { outcome }
    }

    /// Whether much data is left before the next marker.
    pub(super) fn has_leftovers(&self) -> bool {
        let unread = &self.window[self.position.div_ceil(8)..self.filled];
        unread.iter().filter(|&&byte| byte != 0).count() > SLACK
    }

    /// Goes on after the next restart marker, which must be the scan's `nth`.
    pub(super) fn restart(&mut self, nth: usize) -> Result<(), Flaw> {
        let is_marker = |at: &usize| matches!(self.rest.get(at + 1), Some(0x01..=0xfe));
        let at = memchr::memchr_iter(0xff, self.rest).find(is_marker).ok_or(Flaw::Short)?;
        if usize::from(self.rest[at + 1]) != 0xd0 + nth % 8 {
            return Err(Flaw::Short);
        }
        (self.rest, self.position, self.filled, self.has_ended) =
            (&self.rest[at + 2..], 0, 0, false);
        Ok(())
    }

    #[inline(never)]
    fn slide(&mut self) {
        let read = self.position / 8;
        self.window.copy_within(read..self.filled, 0);
        (self.position, self.filled) = (self.position % 8, self.filled - read);
        while !self.has_ended && self.filled < WINDOW - BLOCK {
            let ahead = &self.rest[..self.rest.len().min(WINDOW - BLOCK - self.filled)];
            let plain = memchr::memchr(0xff, ahead).unwrap_or(ahead.len());
            self.window[self.filled..][..plain].copy_from_slice(&ahead[..plain]);
            (self.filled, self.rest) = (self.filled + plain, &self.rest[plain..]);
            match self.rest {
                [0xff, 0, rest @ ..] => {
                    self.window[self.filled] = 0xff;
                    (self.filled, self.rest) = (self.filled + 1, rest);
                }
                // Any number of these may pad a marker.
                [0xff, 0xff, ..] => self.rest = &self.rest[1..],
                [] | [0xff, ..] => self.has_ended = true,
                _ => {}
            }
        }
        self.window[self.filled..][..BLOCK].fill(0);
    }
}

impl Cursor<'_> {
    /// The next bits, at the top of a word. At least 57 are real.
    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        let bytes = self.window[self.position / 8 % WINDOW..].first_chunk();
        u64::from_be_bytes(*bytes.expect("eight bytes follow the window")) << (self.position % 8)
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, count: u32) {
        self.position += count as usize;
    }

    /// The next `count` bits, of which there may be 0 to 32.
    #[inline(always)]
    pub(super) fn take(&mut self, count: u32) -> u32 {
        let bits = (self.peek() >> 32 << count >> 32) as u32;
        self.skip(count);
        bits
    }
}
