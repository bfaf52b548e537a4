//! Writing the picked rows as the file wrote them.

use std::io;

use simple_factory::table::Format;

use super::chunk::Record;
use crate::output::Output;

pub(super) fn rows(records: &[Record], format: Option<Format>, out: &mut Output) -> io::Result<()> {
    if out.wants_json() {
        let rows: Vec<Vec<_>> = records.iter().map(|record| record.cells().collect()).collect();
        return out.json(&rows);
    }
    let (delimiter, has_quotes) = match format {
        Some(Format::Spaces | Format::Plain) => (b' ', false),
        Some(Format::Semicolons) => (b';', true),
        Some(Format::Tabs) => (b'\t', true),
        _ => (b',', true),
    };
    for record in records {
        for (column, cell) in record.cells().enumerate() {
            if column > 0 {
                out.verbatim(&[delimiter])?;
            }
            if has_quotes && cell.contains([char::from(delimiter), '"', '\n', '\r']) {
                out.field(&format!("\"{}\"", cell.replace('"', "\"\"")))?;
            } else {
                out.field(cell)?;
            }
        }
        out.verbatim(b"\n")?;
    }
    Ok(())
}
