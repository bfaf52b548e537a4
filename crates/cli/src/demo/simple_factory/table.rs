use simple_factory::table;

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "table",
    problem: "A program should get rows, however the user saved the file.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let utf16 = "\u{feff}Menu\r\ntea;price\r\n红茶;3,50".encode_utf16().flat_map(u16::to_le_bytes);
    let files = [
        ("UTF-16 with a title and semicolons", utf16.collect()),
        ("GB18030 with tabs", b"tea\tprice\n\xc2\xcc\xb2\xe8\t4".to_vec()),
    ];
    for (what, bytes) in files {
        let table = table::from_reader(&bytes[..])?;
        let format = table.format();
        let rows = table.map(|row| Ok(row?.cells().collect::<Vec<_>>().join(" | ")));
        let rows = rows.collect::<anyhow::Result<Vec<_>>>()?;
        tour.show(what, format_args!("{format:?}: {}", rows.join(" / ")));
    }
    tour.refuse("a PDF named prices.csv", table::from_reader(&b"%PDF-1.7"[..]))
}
