//! Numbers and columns for people to read.

use indicatif::HumanCount;
use unicode_width::UnicodeWidthStr;

/// `1234567` as `1,234,567`.
pub(super) fn grouped(number: u64) -> String {
    HumanCount(number).to_string()
}

/// `1 bet`, `2 bets`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Pads by columns on screen, of which a Chinese character takes two.
pub(super) fn padded(text: &str, columns: usize) -> String {
    format!("{text}{:spaces$}", "", spaces = columns.saturating_sub(text.width()))
}
