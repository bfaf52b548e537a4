//! Timing contenders in turns.
//!
//! Timed one after another, as criterion does, the same code can differ by half on a shared machine.
//! So the ratios come from rounds in which every contender has a short turn, and drift falls on all.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use crate::{Figure, Unit, job::Passes};

/// A quick pass is repeated until its turn is this long, which is far above the clock's grain.
const TURN: Duration = Duration::from_micros(400);

/// A pass longer than this refills the caches itself, so it needs no untimed pass ahead of it.
const LONG_PASS: Duration = Duration::from_millis(15);

/// However slow the job, a median and its quartiles need this many.
const LEAST_ROUNDS: usize = 9;

/// Each contender's time for one pass.
pub(crate) fn take<'a, 'b: 'a>(
    job: &str,
    time: Duration,
    contenders: impl Iterator<Item = &'a mut Passes<'b>>,
) -> Vec<Figure> {
    let mut all = Vec::from_iter(contenders.map(Contender::new));
    if all.is_empty() {
        return Vec::new();
    }
    let (mut order, mut rng) = (Vec::from_iter(0..all.len()), crate::rng());
    let (start, mut progress) = (Instant::now(), Progress::default());
    while all[0].times.len() < LEAST_ROUNDS || start.elapsed() < time {
        let by_rounds = all[0].times.len() as f64 / LEAST_ROUNDS as f64;
        progress.show(job, by_rounds.min(start.elapsed().div_duration_f64(time)));
        rng.shuffle(&mut order);
        order.iter().for_each(|&at| all[at].turn());
    }
    summarise(&Vec::from_iter(all.iter().map(|contender| &contender.times[..])))
}

struct Contender<'a, 'b> {
    passes: &'a mut Passes<'b>,
    /// The nanoseconds of a pass, in each round.
    times: Vec<f64>,
}

impl<'a, 'b> Contender<'a, 'b> {
    fn new(passes: &'a mut Passes<'b>) -> Self {
        Self { passes, times: Vec::new() }
    }

    fn turn(&mut self) {
        let last = self.times.last().copied();
        // The others have had the caches and the branch predictor since its last turn.
        if last.is_none_or(|last| last < LONG_PASS.as_nanos() as f64) {
            (self.passes)(1);
        }
        let count = last.map_or(1.0, |last| (TURN.as_nanos() as f64 / last).ceil().min(1e7));
        self.times.push((self.passes)(count as u64).as_nanos().max(1) as f64 / count);
    }
}

/// A bar on a terminal, which goes when it is dropped. Criterion shows its own progress.
#[derive(Default)]
struct Progress(Option<usize>);

impl Progress {
    fn show(&mut self, job: &str, share: f64) {
        let done = (share * 10.0) as usize;
        if self.0.replace(done) != Some(done) && io::stderr().is_terminal() {
            eprint!("\r\x1b[KTaking turns [{:10}] {job:.50}", "#".repeat(done));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if io::stderr().is_terminal() {
            eprint!("\r\x1b[K");
        }
    }
}

/// Each contender's time, from its time in every round.
///
/// A time is first taken as a share of its round's geometric mean, which removes the machine's
/// drift. The figure is the median share of the median round.
fn summarise(times: &[&[f64]]) -> Vec<Figure> {
    let mean = |round: usize| {
        (times.iter().map(|own| own[round].ln()).sum::<f64>() / times.len() as f64).exp()
    };
    let means = Vec::from_iter((0..times[0].len()).map(mean));
    let [_, typical, _] = quartiles(means.clone());
    let figure = |own: &&[f64]| {
        let [low, share, high] = quartiles(own.iter().zip(&means).map(|(a, b)| a / b).collect());
        Figure { value: share * typical, noise: (high - low) / 2.0 / share, unit: Unit::Nanos }
    };
    times.iter().map(figure).collect()
}

fn quartiles(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[(values.len() - 1) * quarter / 4])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drift_and_an_outlier_do_not_move_a_ratio() {
        let quick = [10.0, 10.0, 17.0, 17.0, 10.0, 400.0, 17.0];
        let slow = [20.0, 20.0, 34.0, 34.0, 20.0, 20.0, 34.0];
        let figures = summarise(&[&quick, &slow]);
        assert!(figures[1].beside(&figures[0]).ends_with("(2.00x)"));
    }
}
