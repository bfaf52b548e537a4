//! Reading and settling a file of tickets, against a loop that does the least possible.

#[path = "tickets/file.rs"]
mod file;
#[path = "tickets/readers.rs"]
mod readers;
#[path = "../support/mod.rs"]
mod support;

use criterion::{Criterion, Throughput};

fn main() {
    support::run(&[settle_file]);
}

fn settle_file(c: &mut Criterion) {
    let file = file::write(readers::LINES);
    let mut group = c.benchmark_group("tickets/file");
    group.throughput(Throughput::Elements(readers::LINES as u64));
    for (name, read) in readers::NAMES.into_iter().zip(readers::agreeing(file.path())) {
        group.bench_function(name, |b| b.iter(|| read(file.path())));
    }
}
