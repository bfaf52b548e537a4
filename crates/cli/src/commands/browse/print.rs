//! Writing the picked rows as the file wrote them.

use std::io;

use super::chunk::Record;
use crate::output::Output;

pub(super) fn rows(records: &[Record], out: &mut Output) -> io::Result<()> {
    if out.wants_json() {
        let rows: Vec<Vec<_>> = records.iter().map(|record| record.cells().collect()).collect();
        return out.json(&rows);
    }
    for record in records {
        // A tab is safe on a terminal, and may be what splits the columns.
        for (index, text) in record.source().split('\t').enumerate() {
            out.verbatim(if index > 0 { b"\t" } else { b"" })?;
            out.field(text)?;
        }
        out.verbatim(b"\n")?;
    }
    Ok(())
}
