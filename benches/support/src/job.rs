//! Timing contenders in turns.
//!
//! Timed one after another, the same code can differ by half on a shared machine. So one iteration
//! of criterion's is a round in which every contender has a short turn, and drift falls on all alike.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use criterion::{Criterion, SamplingMode};

use crate::{Figure, Unit, store};

/// A quick pass is repeated until its turn is this long, which is far above the clock's grain.
const TURN: Duration = Duration::from_micros(400);

/// A pass longer than this refills the caches itself, so it needs no untimed pass ahead of it.
const LONG_PASS: Duration = Duration::from_millis(15);

/// One job, and the contenders that do it.
#[must_use = "nothing is timed until `run`"]
#[allow(missing_debug_implementations, reason = "it holds closures")]
pub struct Job<'a> {
    criterion: &'a mut Criterion,
    name: String,
    items: usize,
    time: Option<Duration>,
    contenders: Vec<Contender<'a>>,
}

struct Contender<'a> {
    name: String,
    /// Makes this many passes, and says how long they took.
    passes: Box<dyn FnMut(u32) -> Duration + 'a>,
    last_pass: Option<Duration>,
    /// The nanoseconds of a pass, in each round.
    times: Vec<f64>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(criterion: &'a mut Criterion, name: &str, items: usize) -> Self {
        Self { criterion, name: name.to_owned(), items, time: None, contenders: Vec::new() }
    }

    /// Gives a slow job more time, so that it gets enough rounds.
    pub fn seconds(self, seconds: u64) -> Self {
        Self { time: Some(Duration::from_secs(seconds)), ..self }
    }

    /// Adds a contender, of which `pass` is one pass.
    pub fn with<T>(self, name: &str, mut pass: impl FnMut() -> T + 'a) -> Self {
        self.add(name, move |count| {
            let start = Instant::now();
            (0..count).for_each(|_| drop(black_box(pass())));
            start.elapsed()
        })
    }

    /// Adds a contender that times its own pass, so as to leave out setting up and tearing down.
    pub fn with_own_clock(self, name: &str, mut pass: impl FnMut() -> Duration + 'a) -> Self {
        self.add(name, move |count| (0..count).map(|_| pass()).sum())
    }

    fn add(mut self, name: &str, passes: impl FnMut(u32) -> Duration + 'a) -> Self {
        let (name, passes) = (name.to_owned(), Box::new(passes));
        self.contenders.push(Contender { name, passes, last_pass: None, times: Vec::new() });
        self
    }

    /// Times the contenders, and records each one's time for one item.
    pub fn run(mut self) {
        let (mut order, mut rng) = (Vec::from_iter(0..self.contenders.len()), crate::rng());
        let mut group = self.criterion.benchmark_group(&self.name);
        group.sampling_mode(SamplingMode::Flat);
        self.time.map(|time| group.measurement_time(time));
        group.bench_function("round of turns", |bencher| {
            bencher.iter_custom(|rounds| {
                let mut total = Duration::ZERO;
                for _ in 0..rounds {
                    rng.shuffle(&mut order);
                    total += order.iter().map(|&at| self.contenders[at].turn()).sum();
                }
                total
            });
        });
        group.finish();

        // A job that a filter left out has no rounds.
        if crate::is_timing() && !self.contenders[0].times.is_empty() {
            let times = Vec::from_iter(self.contenders.iter().map(|each| &each.times[..]));
            for (contender, figure) in self.contenders.iter().zip(summarise(&times)) {
                let figure = Figure { value: figure.value / self.items as f64, ..figure };
                store::append(&self.name, &contender.name, &figure);
            }
        }
    }
}

impl Contender<'_> {
    /// Takes a turn, and gives the time of one pass.
    fn turn(&mut self) -> Duration {
        // The others have had the caches and the branch predictor since its last turn.
        if self.last_pass.is_none_or(|last| last < LONG_PASS) {
            let warming = (self.passes)(1);
            self.last_pass.get_or_insert(warming);
        }
        let last = self.last_pass.unwrap_or(TURN);
        let most = if crate::is_timing() { 200_000 } else { 1 };
        let count = (TURN.as_nanos() / last.as_nanos().max(1)).clamp(1, most) as u32;
        let turn = (self.passes)(count);
        self.times.push(turn.as_nanos().max(1) as f64 / f64::from(count));
        *self.last_pass.insert(turn / count)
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
        assert_eq!(figures[1].over(&figures[0]).to_string(), "2.00x");
    }
}
