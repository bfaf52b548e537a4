//! The readers of a ticket file timed in turns, and the command as the file grows to ten million lines.

#[path = "tickets/file.rs"]
mod file;
#[path = "tickets/readers.rs"]
mod readers;
#[path = "../support/mod.rs"]
mod support;

use std::{path::Path, process::Stdio, thread, time::Duration};

use crate::{
    readers::{LINES, NAMES},
    support::{probe, turns},
};

const LARGEST: usize = 10_000_000;

fn main() {
    let file = file::write(LINES);
    let readers = readers::agreeing(file.path());
    turns::record("tickets/turns", &NAMES, 61, LINES, |at| readers[at](file.path()));

    let (names, sizes) = (["1 million lines", "10 million lines"], [LARGEST / 10, LARGEST]);
    let files = sizes.map(file::write);
    turns::record("tickets/time per line", &names, 7, LARGEST, |at| {
        (0..LARGEST / sizes[at]).for_each(|_| readers::command(files[at].path()));
    });
    for (name, file) in names.into_iter().zip(&files) {
        probe::record("tickets/memory", name, peak_memory(file.path()), "bytes");
    }
}

fn peak_memory(path: &Path) -> f64 {
    let mut child = file::check(path).stdout(Stdio::null()).spawn().unwrap();
    let mut peak = 0.0;
    while child.try_wait().unwrap().is_none() {
        peak = probe::peak_memory_of(child.id()).unwrap_or(peak);
        thread::sleep(Duration::from_millis(1));
    }
    assert!(child.wait().unwrap().success());
    peak
}
