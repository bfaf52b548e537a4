//! Timing for differences of a few per cent.
//!
//! Criterion times one contender after another, and a shared machine drifts by more than that in
//! between. Here they take short turns, so that a drift falls on all of them alike.

use std::time::Instant;

use super::probe;

/// Records each contender's median time for one job, over `rounds` turns. `turn` does `jobs` jobs
/// with the contender at the index that it is given.
pub(crate) fn record(
    group: &str,
    names: &[&str],
    rounds: usize,
    jobs: usize,
    mut turn: impl FnMut(usize),
) {
    let rounds = if cfg!(debug_assertions) { 1 } else { rounds };
    let mut times = vec![Vec::new(); names.len()];
    let (mut order, mut rng) = (Vec::from_iter(0..names.len()), super::rng());
    for _ in 0..rounds {
        rng.shuffle(&mut order);
        for &at in &order {
            let start = Instant::now();
            turn(at);
            times[at].push(start.elapsed());
        }
    }
    for (name, mut times) in names.iter().zip(times) {
        times.sort();
        probe::record(group, name, times[rounds / 2].as_nanos() as f64 / jobs as f64, "ns");
    }
}
