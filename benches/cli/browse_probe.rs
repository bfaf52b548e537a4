//! How soon `patterns browse` shows a file, and how much memory it takes, on a real terminal.

#[path = "../../crates/cli/tests/browse/pty.rs"]
mod pty;

use std::{
    io::{BufWriter, Write},
    time::Instant,
};

use support::{Bench, Unit, probe};
use tempfile::NamedTempFile;

use crate::pty::Terminal;

const ROWS: usize = 10_000_000;

fn main() {
    support::run(&[browse]);
}

fn browse(bench: &mut Bench) {
    let order = |n: usize| format!("{n},customer {},green tea,{}.50", n * 7919 % 100_003, n % 90);
    let (small, large) = (write(1000, order), write(ROWS, order));
    let first_screen = |file| {
        let start = Instant::now();
        let mut terminal = open(file);
        terminal.see("customer 7919").see("q quit");
        start.elapsed()
    };
    bench
        .job("browse/first screen", 1)
        .seconds(6)
        .with_own_clock("1,000 rows", || first_screen(&small))
        .with_own_clock("10 million rows", || first_screen(&large))
        .run();
    whole("orders", &large, "e");
    whole("digits", &write(ROWS, |_| "7".to_owned()), "7");
    whole("Chinese", &write(ROWS, |n| format!("{n},杭州,龙井绿茶")), "茶");
}

/// Loads all of `file`, and filters it by a `query` that keeps every row.
fn whole(name: &str, file: &NamedTempFile, query: &str) {
    let start = Instant::now();
    let mut terminal = open(file);
    let time = |what, since: Instant| {
        probe::record(
            &format!("browse/time {name}"),
            what,
            since.elapsed().as_nanos() as f64,
            Unit::Nanos,
        );
    };
    terminal.see("of 10,000,000");
    time("load", start);
    let start = Instant::now();
    terminal.press("/").press(query).see("of 10,000,000 · filtered from");
    time("filter", start);

    let group = format!("browse/memory {name}");
    let peak = probe::peak_memory_of(terminal.child().id()).expect("peak memory needs Linux");
    probe::record(&group, "file", file.as_file().metadata().unwrap().len() as f64, Unit::Bytes);
    probe::record(&group, "browse", peak, Unit::Bytes);
}

fn open(file: &NamedTempFile) -> Terminal {
    Terminal::run(pty::browse().arg(file.path()))
}

fn write(rows: usize, row: impl Fn(usize) -> String) -> NamedTempFile {
    let mut file = BufWriter::new(NamedTempFile::new().unwrap());
    (0..rows).for_each(|n| writeln!(file, "{}", row(n)).unwrap());
    file.into_inner().unwrap()
}
