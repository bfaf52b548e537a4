//! One job, which each contender does under criterion and then in turns with the others.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use criterion::{SamplingMode, Throughput};

use crate::{Bench, Figure, Unit, callgrind, turns};

/// Makes this many passes, and says how long they took.
pub(crate) type Passes<'a> = Box<dyn FnMut(u64) -> Duration + 'a>;

/// One job, and the contenders that do it. The first is the baseline.
#[must_use = "nothing is timed until `run`"]
#[allow(missing_debug_implementations, reason = "it holds closures")]
pub struct Job<'a> {
    bench: &'a mut Bench,
    name: String,
    items: usize,
    time: Option<Duration>,
    contenders: Vec<(String, Passes<'a>)>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(bench: &'a mut Bench, name: &str, items: usize) -> Self {
        Self { bench, name: name.to_owned(), items, time: None, contenders: Vec::new() }
    }

    /// Gives a slow job more time than a second, so that it gets enough rounds.
    pub fn seconds(self, seconds: u64) -> Self {
        Self { time: Some(Duration::from_secs(seconds)), ..self }
    }

    /// Adds a contender, of which `pass` is one pass. What it returns is dropped on its time.
    pub fn with<T>(self, name: &str, mut pass: impl FnMut() -> T + 'a) -> Self {
        self.add(name, move |count| {
            let start = Instant::now();
            for _ in 0..count {
                // By reference, since a copy of the result can cost more than making it.
                black_box(&mut pass());
            }
            start.elapsed()
        })
    }

    /// Adds a contender that says how long its own pass took.
    pub fn with_own_clock(self, name: &str, mut pass: impl FnMut() -> Duration + 'a) -> Self {
        self.add(name, move |count| (0..count).map(|_| pass()).sum())
    }

    fn add(mut self, name: &str, passes: impl FnMut(u64) -> Duration + 'a) -> Self {
        self.contenders.push((name.to_owned(), Box::new(passes)));
        self
    }

    /// Measures the contenders, and records each one's figure for one item.
    pub fn run(mut self) {
        let figures = if callgrind::is_counting() {
            self.count_instructions()
        } else {
            self.time_with_criterion();
            // A profile should hold one benchmark's code, and not its rivals'.
            if !crate::is_timing() || crate::has_flag("--profile-time") {
                return;
            }
            let time = self.time.unwrap_or(Duration::from_secs(1));
            turns::take(&self.name, time, self.contenders.iter_mut().map(|(_, passes)| passes))
        };
        for ((column, _), figure) in self.contenders.iter().zip(figures) {
            let figure = Figure { value: figure.value / self.items as f64, ..figure };
            self.bench.figures.add(&format!("{}/{column}", self.name), figure);
        }
    }

    /// Makes each contender a benchmark of its own, and keeps those that criterion's filter chose.
    fn time_with_criterion(&mut self) {
        let mut group = self.bench.criterion.benchmark_group(&self.name);
        group.sampling_mode(SamplingMode::Flat);
        if let Some(time) = self.time {
            group.measurement_time(time / 2);
        }
        if self.items > 1 {
            group.throughput(Throughput::Elements(self.items as u64));
        }
        self.contenders.retain_mut(|(name, passes)| {
            let mut has_run = false;
            group.bench_function(&*name, |bencher| {
                has_run = true;
                bencher.iter_custom(&mut *passes);
            });
            has_run
        });
    }

    /// Counts some passes and then twice as many, so that starting and reading the clock cancel out.
    fn count_instructions(&mut self) -> Vec<Figure> {
        let more = 256_u64.div_ceil(self.items as u64);
        let figures = self.contenders.iter_mut().map(|(_, passes)| {
            let mut count = |count| callgrind::instructions(&mut || _ = passes(count));
            let [_warming, fewer, all] = [more, more, 2 * more].map(&mut count);
            Figure { value: (all - fewer) / more as f64, noise: 0.0, unit: Unit::Instructions }
        });
        figures.collect()
    }
}
