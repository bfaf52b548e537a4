//! Numbers and columns for people to read.

use unicode_width::UnicodeWidthStr;

/// `1234567` as `1,234,567`.
pub(super) fn grouped(number: u64) -> String {
    let mut text = number.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

/// `1 bet`, `2 bets`.
pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Pads by columns on screen, of which a Chinese character takes two.
pub(super) fn padded(text: &str, columns: usize) -> String {
    [text, spaces(columns.saturating_sub(text.width()))].concat()
}

/// Up to 16 spaces. A format's own padding writes them one by one, which a million rows would feel.
pub(super) fn spaces(count: usize) -> &'static str {
    &"                "[..count.min(16)]
}
