//! The command as a ticket file grows to ten million lines.

#[path = "tickets/file.rs"]
mod file;

use std::{path::Path, process::Stdio, thread, time::Duration};

use support::{Bench, Unit, probe};

const LARGEST: usize = 10_000_000;

fn main() {
    support::run(&[growth]);
}

fn growth(bench: &mut Bench) {
    let names = ["1 million lines", "10 million lines"];
    let files = [LARGEST / 10, LARGEST].map(file::write);
    bench
        .job("tickets/time per line", LARGEST)
        .with(names[0], || (0..10).for_each(|_| file::settle(files[0].path())))
        .with(names[1], || file::settle(files[1].path()))
        .run();
    for (name, file) in names.into_iter().zip(&files) {
        probe::record("tickets/memory", name, peak_memory(file.path()), Unit::Bytes);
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
