//! The command's memory and time as a ticket file grows to ten million lines.

#[path = "tickets/file.rs"]
mod file;
#[path = "../support/mod.rs"]
mod support;

use std::{
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use crate::support::probe;

fn main() {
    for (name, lines) in [("1 million lines", 1_000_000), ("10 million lines", 10_000_000)] {
        let file = file::write(lines);
        let run = |_| {
            let start = Instant::now();
            let mut child = file::check(file.path()).stdout(Stdio::null()).spawn().unwrap();
            let mut peak = 0.0;
            while child.try_wait().unwrap().is_none() {
                peak = probe::peak_memory_of(child.id()).unwrap_or(peak);
                thread::sleep(Duration::from_millis(1));
            }
            assert!(child.wait().unwrap().success());
            (start.elapsed(), peak)
        };
        let (time, peak) = (0..3).map(run).min_by_key(|&(time, _)| time).unwrap();
        probe::record("tickets/time per line", name, time.as_nanos() as f64 / lines as f64, "ns");
        probe::record("tickets/memory", name, peak, "bytes");
    }
}
