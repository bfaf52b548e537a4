//! The table sniffer and reader.
#![no_main]

use simple_factory::table;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(mut table) = table::from_reader(file) {
        let lines =
            Vec::from_iter(table.by_ref().take(file.len() + 2).map(|row| Some(row.ok()?.line())));
        assert!(lines.len() <= file.len() + 1, "there are more rows than bytes");
        assert!(lines.iter().flatten().is_sorted_by(|a, b| a < b), "{lines:?}");
        _ = (table.has_header(), table.notes());
    }
    if let Ok(mut lines) = table::lines(file) {
        assert!(
            (0..file.len() + 2).any(|_| matches!(lines.read(), Ok(None))),
            "the lines never end"
        );
    }
});
