//! What every benchmark shares: one way to time, and one way to set figures side by side.
//!
//! A benchmark's `main` calls [`run`], and describes each job with [`Bench::job`].
//! `docs/benchmarks.md` gives the method. [`page`] is for the crates' tests.
#![allow(clippy::print_stdout, clippy::print_stderr, reason = "a benchmark prints its result")]

mod callgrind;
mod figure;
mod job;
pub mod page;
mod table;
mod turns;

use std::{
    env, fs,
    hint::black_box,
    pin::pin,
    task::{Context, Poll, Waker},
    time::Duration,
};

use criterion::Criterion;

pub use self::{
    callgrind::COUNT,
    figure::{Figure, Unit},
    job::Job,
    table::{Figures, Table},
};

/// The variable that names a file for a run's figures, which the report then reads.
pub const SAVE: &str = "PATTERNS_FIGURES";

/// The benchmark that is running.
#[allow(missing_debug_implementations, reason = "criterion has none")]
pub struct Bench {
    criterion: Criterion,
    figures: Figures,
}

impl Bench {
    /// Starts a comparison. Each of its contenders does the job `items` times in one pass.
    ///
    /// `name` and a contender's name make an id of the form `TABLE/ROW/COLUMN`.
    pub fn job<'a>(&'a mut self, name: &str, items: usize) -> Job<'a> {
        Job::new(self, name, items)
    }

    /// Adds a figure that was not timed in turns.
    pub fn record(&mut self, id: &str, value: f64, unit: Unit) {
        self.figures.add(id, Figure { value, noise: 0.0, unit });
    }
}

/// Runs the benchmarks, and prints their tables.
pub fn run(benchmarks: &[fn(&mut Bench)]) {
    callgrind::enter_if_asked();
    keep_freed_memory();
    // Criterion's own flags override these settings.
    let criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(10)
        .nresamples(2000);
    let mut bench = Bench { criterion: criterion.configure_from_args(), figures: <_>::default() };
    benchmarks.iter().for_each(|benchmark| benchmark(&mut bench));

    bench.figures.tables().for_each(|table| println!("\n{table}"));
    if let Some(file) = env::var_os(SAVE) {
        fs::write(file, bench.figures.to_text()).expect("the figures' file can be written");
    }
}

/// Whether cargo wants timings. Under `cargo test` it only wants to see that each contender works.
pub fn is_timing() -> bool {
    has_flag("--bench") && !has_flag("--test") && !has_flag("--list")
}

/// `items`, or few enough for a build that is not optimised if only the results matter.
pub fn size(items: usize) -> usize {
    if is_timing() { items } else { items.min(1000) }
}

/// The same random numbers in every run.
pub fn rng() -> fastrand::Rng {
    fastrand::Rng::with_seed(0x5eed)
}

/// The output of a future that waits for nothing.
#[inline]
pub fn now<T>(future: impl Future<Output = T>) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("this future waits for something"),
    }
}

fn has_flag(flag: &str) -> bool {
    env::args().any(|argument| argument.split('=').next() == Some(flag))
}

/// glibc gives large blocks back to the kernel, until it has once freed a larger one. A pass that
/// allocates would then pay for fresh pages or not, depending on which benchmarks ran before it.
fn keep_freed_memory() {
    drop(black_box(Vec::<u8>::with_capacity(31 << 20)));
}
