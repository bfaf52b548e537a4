//! How much memory `patterns browse` takes for a file, on a real terminal.

#[path = "../../crates/cli/tests/browse/pty.rs"]
mod pty;

use std::{
    fs,
    io::{BufWriter, Write},
};

use support::{Bench, Unit};
use tempfile::NamedTempFile;

use crate::pty::Terminal;

fn main() {
    support::run(&[|bench| {
        let order = |n| format!("{n},customer {},green tea,{}.50", n * 7919 % 100_003, n % 90);
        load(bench, "four columns", order, "e");
        load(bench, "one digit a row", |_| "7".to_owned(), "7");
    }]);
}

/// Loads ten million rows, and filters them by a `query` that keeps them all.
fn load(bench: &mut Bench, name: &str, row: fn(usize) -> String, query: &str) {
    let mut file = BufWriter::new(NamedTempFile::new().unwrap());
    (0..10_000_000).for_each(|n| writeln!(file, "{}", row(n)).unwrap());
    let file = file.into_inner().unwrap();

    let mut terminal = Terminal::run(pty::browse().arg(file.path()));
    terminal.see("of 10,000,000").press("/").press(query).see("of 10,000,000 · filtered from");
    let status = fs::read_to_string(format!("/proc/{}/status", terminal.child().id()));
    let status = status.expect("peak memory needs Linux");
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let peak = peak.unwrap().trim().parse::<f64>().unwrap() * 1024.0;

    let size = file.as_file().metadata().unwrap().len() as f64;
    bench.record(&format!("browse/{name}/the file"), size, Unit::Bytes);
    bench.record(&format!("browse/{name}/browse"), peak, Unit::Bytes);
}
