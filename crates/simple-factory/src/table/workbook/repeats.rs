//! An ods file can repeat a cell a million times in a few bytes, and calamine makes every copy.

use std::io::BufRead;

use calamine::Data;
use quick_xml::events::{BytesStart, Event};

/// How many bytes the sheets in `content` take once their repeats are written out. A fault in
/// the XML ends the count, and is left for calamine to report.
pub(super) fn unpacked_size(content: impl BufRead) -> u64 {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    // Counts that are too large for a whole number only need to stay large.
    let (mut bytes, mut row, mut column, mut rows, mut columns) = (0.0, 0.0, 0.0, 1.0, 1.0);
    let (mut height, mut width) = (0.0, 0.0_f64);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).unwrap_or(Event::Eof) {
            Event::Start(tag) if tag.name().as_ref() == "table:table-row" => {
                rows = repeats(&tag, "table:number-rows-repeated");
                (row, column) = (row + rows, 0.0);
            }
            Event::Start(tag) if tag.name().as_ref().ends_with("table-cell") => {
                columns = repeats(&tag, "table:number-columns-repeated");
                column += columns;
                let is_layout = |name: &str| name.starts_with("table:") && name != "table:formula";
                if tag.attributes().flatten().any(|attribute| !is_layout(attribute.key.as_ref())) {
                    (height, width) = (row, width.max(column));
                    bytes += (rows * columns - 1.0) * tag.len() as f64;
                }
            }
            Event::Text(text) => bytes += (rows * columns - 1.0) * text.trim_ascii().len() as f64,
            Event::End(tag) if tag.name().as_ref() == "table:table" => {
                // A sheet is held as a whole rectangle, with its empty cells.
                bytes += height * width * size_of::<Data>() as f64;
                (row, height, width, rows, columns) = (0.0, 0.0, 0.0, 1.0, 1.0);
            }
            Event::Eof => return bytes as u64,
            _ => {}
        }
    }
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> f64 {
    let attribute = tag.try_get_attribute(name).ok().flatten();
    attribute
        .and_then(|attribute| attribute.value.parse::<u64>().ok())
        .map_or(1.0, |count| count.max(1) as f64)
}
