//! Text as people type it, and as a terminal may safely show it.

use std::fmt;

/// Where a line stands in a file, or a row in a sheet. The first is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineNumber(u64);

impl LineNumber {
    /// Wraps a number.
    #[inline]
    pub const fn new(number: u64) -> Self {
        Self(number)
    }

    /// The bare number.
    #[inline]
    pub const fn get(self) -> u64 {
        self.0
    }
}

impl fmt::Display for LineNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Maps a full-width form, as a Chinese keyboard types it, to its ASCII twin.
///
/// ```
/// assert_eq!("３＋４".chars().map(products::text::narrow).collect::<String>(), "3+4");
/// ```
#[inline]
pub fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{3000}' | '\u{a0}' => ' ',
        '\u{2212}' => '-',
        _ => c,
    }
}

/// Shows `text` with every character that could move a cursor, start a line or reorder one
/// written as an escape.
///
/// ```
/// assert_eq!(products::text::escaped("茶\n\x1b[2J").to_string(), r"茶\n\u{1b}[2J");
/// ```
pub fn escaped(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        // Every such character starts with one of these bytes, and most text has none.
        let suspect = |byte: u8| byte < b' ' || matches!(byte, 0x7f | 0xc2 | 0xe2);
        if !text.bytes().fold(false, |any, byte| any | suspect(byte)) {
            return f.write_str(text);
        }
        let mut rest = text;
        while let Some((at, c)) = rest.char_indices().find(|&(_, c)| is_obeyed(c)) {
            write!(f, "{}{}", &rest[..at], c.escape_default())?;
            rest = &rest[at + c.len_utf8()..];
        }
        f.write_str(rest)
    })
}

/// Whether a display would obey `c` instead of showing it: control codes, line and paragraph
/// separators, and bidirectional overrides.
#[inline]
pub fn is_obeyed(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
