//! Telling what a file holds from its first bytes.

use std::{
    collections::BTreeMap,
    io::{Cursor, Read},
};

use super::{
    Error, Format,
    decode::{self, Input},
    text::Text,
};

const HEAD: u64 = 1024;
const SAMPLE_LINES: usize = 200;
pub(super) const MAX_TITLE_ROWS: usize = 5;

/// In order of preference: a file split by `;` often has decimal commas in every row.
const SEPARATORS: [(u8, Format); 4] = [
    (b'\t', Format::Tabs),
    (b';', Format::Semicolons),
    (b',', Format::Commas),
    (b' ', Format::Spaces),
];

pub(super) enum Content<'a> {
    Workbook(Input<'a>),
    Text(Text<'a>),
}

pub(super) fn content(mut input: Input<'_>) -> Result<Content<'_>, Error> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head)?;
    let marked = decode::marked_encoding(&head);
    let found = match head[..] {
        [b'P', b'K', 3, 4, ..] => {
            return Ok(Content::Workbook(Box::new(Cursor::new(head).chain(input))));
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an xls workbook, or one with a password",
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF",
        [0x1f, 0x8b, ..] => "a gzip archive",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32 text",
        _ if marked.is_none() && head.contains(&0) => "not text or a workbook",
        _ => {
            let input = Box::new(Cursor::new(head).chain(input));
            return Ok(Content::Text(Text::new(decode::Utf8::new(input, marked))));
        }
    };
    Err(Error::Unsupported { found })
}

/// Picks the separator that gives the most rows the same number of cells.
pub(super) fn format(text: &mut Text<'_>) -> Result<Format, Error> {
    let sample = text.sample()?;
    if let [b's', b'e', b'p', b'=', declared, b'\r' | b'\n', ..] = *sample
        && let Some(&(_, format)) = SEPARATORS.iter().find(|(byte, _)| *byte == declared)
    {
        text.read()?;
        return Ok(format);
    }
    let mut best = (Format::Plain, (0, 0));
    for (separator, format) in SEPARATORS {
        let widths = widths(sample, separator);
        let split = || widths.iter().copied().filter(|&width| width > 1);
        let Some((_, alike)) = commonest(split()) else { continue };
        // Prose has spaces in every line too, so only real delimiters may give ragged rows.
        let fits = if format == Format::Spaces { alike } else { split().count() };
        let title = widths.iter().take(MAX_TITLE_ROWS).take_while(|&&width| width == 1).count();
        let rows = widths.len() - if alike > 1 { title } else { 0 };
        if fits * 2 > rows && (fits, alike) > best.1 {
            best = (format, (fits, alike));
        }
    }
    Ok(best.0)
}

/// The value that occurs most, and how often. The larger wins a tie.
pub(super) fn commonest(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}

/// How many cells `separator` makes of each row that is not empty.
fn widths(sample: &[u8], separator: u8) -> Vec<usize> {
    if separator == b' ' {
        let lines = sample.split(|byte| matches!(byte, b'\r' | b'\n'));
        let words = lines.map(|line| String::from_utf8_lossy(line).split_whitespace().count());
        return words.filter(|&words| words > 0).take(SAMPLE_LINES).collect();
    }
    let mut parser = csv_core::ReaderBuilder::new().delimiter(separator).build();
    let (mut rest, mut cell) = (sample, vec![0; sample.len() + 1]);
    let (mut widths, mut width, mut blank) = (Vec::new(), 0, true);
    while widths.len() < SAMPLE_LINES {
        let (result, read, written) = parser.read_field(rest, &mut cell);
        rest = &rest[read..];
        blank &= cell[..written].trim_ascii().is_empty();
        match result {
            csv_core::ReadFieldResult::Field { record_end: false } => width += 1,
            csv_core::ReadFieldResult::Field { record_end: true } => {
                widths.extend((!blank).then_some(width + 1));
                (width, blank) = (0, true);
            }
            csv_core::ReadFieldResult::InputEmpty => {}
            _ => break,
        }
    }
    widths
}
