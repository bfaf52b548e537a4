//! Reading and settling a file of tickets, against a loop that does the least possible.

#[path = "tickets/file.rs"]
mod file;
#[path = "tickets/readers.rs"]
mod readers;

use support::Bench;

fn main() {
    support::run(&[settle_file]);
}

fn settle_file(bench: &mut Bench) {
    let file = file::write(readers::LINES);
    let path = file.path();
    let readers = readers::NAMES.into_iter().zip(readers::agreeing(path));
    let job = bench.job("tickets/file", readers::LINES).seconds(10);
    readers.fold(job, |job, (name, read)| job.with(name, move || read(path))).run();
}
