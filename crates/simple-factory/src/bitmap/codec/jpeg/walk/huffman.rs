//! Huffman codes. A symbol's high four bits are a run of zeros, and its low four the size in bits
//! of the value that follows it.

use super::{Flaw, bits::Cursor};

/// How many bits a lookup takes at once.
const REACH: u32 = 12;

pub(super) struct Huffman<'a> {
    /// By the next bits, the code that they start with. Its length is 0 if it is longer than that.
    short: Box<[Code; 1 << REACH]>,
    /// How many codes there are of each length from 1 to 16, and then their symbols in order.
    counts: &'a [u8],
    symbols: &'a [u8],
}

#[derive(Clone, Copy, Default)]
#[repr(align(4))]
pub(super) struct Code {
    len: u8,
    /// The length with the value's bits.
    pub(super) whole_len: u8,
    pub(super) run: u8,
    pub(super) size: u8,
}

/// For passing over a block's AC terms: by the next bits, all the symbols that start in them.
pub(super) struct Strides(Box<[Stride; 1 << REACH]>);

#[derive(Clone, Copy, Default)]
#[repr(align(4))]
struct Stride {
    bits: u8,
    /// How many terms it passes. It is 64 where there is no stride, which is too far for any block.
    terms: u8,
    ends_block: bool,
}

impl<'a> Huffman<'a> {
    pub(super) fn new(table: &'a [u8]) -> Result<Self, Flaw> {
        let (counts, symbols) = table.split_at_checked(16).unwrap_or_default();
        let mut short = Box::new([Code::default(); _]);
        let (mut free, mut next) = (&mut short[..], symbols.iter());
        for (len, &count) in (1..=REACH).zip(counts) {
            for &symbol in next.by_ref().take(count.into()) {
                let own = free.split_off_mut(..1 << (REACH - len)).ok_or(Flaw::Garbled)?;
                own.fill(Code::new(len, symbol));
            }
        }
        Ok(Self { short, counts, symbols })
    }

    /// Reads a code, and the value that follows it.
    #[inline(always)]
    pub(super) fn read(&self, cursor: &mut Cursor<'_>) -> Result<(Code, i32), Flaw> {
        let (code, value) = self.decode(cursor.peek())?;
        cursor.skip(code.whole_len.into());
        Ok((code, value))
    }

    /// The code that `word` starts with, and its value.
    #[inline(always)]
    pub(super) fn decode(&self, word: u64) -> Result<(Code, i32), Flaw> {
        let mut code = self.short[(word >> (64 - REACH)) as usize];
        if code.len == 0 {
            code = self.long(word).ok_or(Flaw::Garbled)?;
        }
        // A value whose first bit is 0 is negative, and counts up from the least of its size.
        let rest = word << code.len;
        let (bits, is_positive) =
            ((rest >> 32 << code.size >> 32) as i32, (rest as i64 >> 63) as i32);
        Ok((code, bits - (!is_positive & ((1 << code.size) - 1))))
    }

    #[cold]
    fn long(&self, word: u64) -> Option<Code> {
        let (mut first, mut index) = (0, 0);
        for (len, count) in (1..=16).zip(self.counts.iter().copied().map(usize::from)) {
            let nth = ((word >> (64 - len)) as usize).checked_sub(first)?;
            if nth < count {
                return Some(Code::new(len, self.symbols[index + nth]));
            }
            (first, index) = ((first + count) * 2, index + count);
        }
        None
    }
}

impl Code {
    fn new(len: u32, symbol: u8) -> Self {
        let (len, run, size) = (len as u8, symbol >> 4, symbol & 15);
        Self { len, whole_len: len + size, run, size }
    }

    /// A symbol with no value ends a block, except for the one that is sixteen zeros.
    #[inline(always)]
    pub(super) fn ends_block(self) -> bool {
        self.size == 0 && self.run != 15
    }
}

impl Strides {
    pub(super) fn new(huffman: &Huffman<'_>) -> Self {
        let mut strides = Box::new([Stride::default(); _]);
        for (index, stride) in strides.iter_mut().enumerate() {
            while u32::from(stride.bits) < REACH && !stride.ends_block && stride.terms < 64 {
                let code = huffman.short[(index << stride.bits) % (1 << REACH)];
                if code.len == 0 || u32::from(stride.bits + code.len) > REACH {
                    break;
                }
                stride.bits += code.whole_len;
                stride.ends_block = code.ends_block();
                stride.terms += if code.ends_block() { 0 } else { code.run + 1 };
            }
            if stride.bits == 0 {
                stride.terms = 64;
            }
        }
        Self(strides)
    }

    /// Passes over the AC terms of a block in a sequential scan.
    #[inline(always)]
    pub(super) fn pass(&self, huffman: &Huffman<'_>, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        let mut next = 1;
        'block: while next < 64 {
            // One word holds two strides, of at most 27 bits each.
            let mut word = cursor.peek();
            for _ in 0..2 {
                let stride = self.0[(word >> (64 - REACH)) as usize];
                // A block also ends at its last term, which could fall within the stride.
                if next + usize::from(stride.terms) > 63 {
                    let (code, _) = huffman.read(cursor)?;
                    next += if code.ends_block() { 64 } else { usize::from(code.run) + 1 };
                    continue 'block;
                }
                cursor.skip(stride.bits.into());
                if stride.ends_block {
                    return Ok(());
                }
                (word, next) = (word << stride.bits, next + usize::from(stride.terms));
            }
        }
        Ok(())
    }
}
