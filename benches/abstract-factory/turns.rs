//! Timing for differences of a few per cent.
//!
//! Criterion times one contender after another, and a shared machine drifts by more than that in
//! between. Here they take short turns, so that a drift falls on all of them alike.

use std::time::Instant;

use crate::support::probe;

/// Records each contender's median time for one job. A turn must do `jobs` jobs.
pub(crate) fn record(
    group: &str,
    jobs: usize,
    rounds: usize,
    contenders: &mut [(&str, &mut dyn FnMut())],
) {
    let rounds = if cfg!(debug_assertions) { 1 } else { rounds };
    let mut times = vec![Vec::with_capacity(rounds); contenders.len()];
    let (mut order, mut rng) = (Vec::from_iter(0..contenders.len()), crate::support::rng());
    for _ in 0..rounds {
        rng.shuffle(&mut order);
        for &at in &order {
            let start = Instant::now();
            (contenders[at].1)();
            times[at].push(start.elapsed());
        }
    }
    for ((name, _), mut times) in contenders.iter().zip(times) {
        times.sort();
        probe::record(group, name, times[rounds / 2].as_nanos() as f64 / jobs as f64, "ns");
    }
}
