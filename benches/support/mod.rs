//! What every benchmark shares. Each mounts this folder with `#[path]`.
#![allow(dead_code, reason = "each benchmark uses a part")]

pub(crate) mod forms;
pub(crate) mod probe;
pub(crate) mod turns;

use std::time::Duration;

use criterion::Criterion;

/// Runs `benchmarks` under criterion, with runs short enough that all of `cargo bench` takes
/// minutes. Criterion's own flags override these settings.
pub(crate) fn run(benchmarks: &[fn(&mut Criterion)]) {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(250))
        .measurement_time(Duration::from_millis(900))
        .sample_size(30)
        .nresamples(2000)
        .configure_from_args();
    for benchmark in benchmarks {
        benchmark(&mut criterion);
    }
    criterion.final_summary();
}

/// The same random numbers in every run.
pub(crate) fn rng() -> fastrand::Rng {
    fastrand::Rng::with_seed(0x5eed)
}
