//! What every benchmark shares: one way to time, one place for figures, and plain tables of them.
//!
//! A benchmark's `main` calls [`run`] or [`run_forms`], and describes each job with
//! [`Bench::job`]. `benches/README.md` gives the method.
#![allow(clippy::print_stdout, reason = "a benchmark's result is what it prints")]

mod figure;
pub mod forms;
mod job;
pub mod page;
mod plain;
pub mod probe;
mod store;

use std::{env, sync::LazyLock, time::Duration};

use criterion::Criterion;

pub use self::{
    figure::{Figure, Unit},
    job::Job,
    store::{Figures, Group, folder},
};

/// The benchmark that is running.
#[allow(missing_debug_implementations, reason = "criterion has none")]
pub struct Bench(Criterion);

impl Bench {
    /// Starts a comparison. Each of its contenders does the job `items` times in one pass.
    pub fn job<'a>(&'a mut self, name: &str, items: usize) -> Job<'a> {
        Job::new(&mut self.0, name, items)
    }
}

/// Runs a system's benchmarks, and prints their figures.
pub fn run(benchmarks: &[fn(&mut Bench)]) {
    measure(benchmarks).inspect(|figures| print!("{}", plain::list(figures)));
}

/// Runs a comparison of a pattern's forms, and prints its table.
pub fn run_forms(benchmarks: &[fn(&mut Bench)]) {
    measure(benchmarks).inspect(|figures| print!("{}", forms::Table::new(figures).plain()));
}

/// Whether cargo wants timings. Under `cargo test` it only wants to see that each contender works.
pub fn is_timing() -> bool {
    static IS_TIMING: LazyLock<bool> = LazyLock::new(|| {
        let has = |flag: &str| env::args().any(|argument| argument == flag);
        has("--bench") && !has("--test") && !has("--list")
    });
    *IS_TIMING
}

/// The same random numbers in every run.
pub fn rng() -> fastrand::Rng {
    fastrand::Rng::with_seed(0x5eed)
}

fn measure(benchmarks: &[fn(&mut Bench)]) -> Option<Figures> {
    let is_main = probe::role().is_none() && is_timing();
    if is_main {
        store::clear();
    }
    // Criterion's own flags override these settings.
    let criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(1500))
        .sample_size(10)
        .nresamples(2000);
    let mut bench = Bench(criterion.configure_from_args());
    benchmarks.iter().for_each(|benchmark| benchmark(&mut bench));
    is_main.then(store::read_own).filter(|figures| !figures.groups().is_empty())
}
