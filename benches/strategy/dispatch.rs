//! Every dispatch form side by side: by length, by order, by number of types and by work per call.

#[path = "dispatch/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;
#[path = "dispatch/work.rs"]
mod work;

use std::hint::black_box;

use criterion::{Criterion, Throughput};

use crate::{
    forms::{Item, Pass, four, hundred, shuffled, sixteen},
    work::{Arithmetic, Json, Maths, Settling, Work},
};

/// Far more than a branch predictor can learn.
const LONG: usize = 128 << 10;

type Each<Input> = fn(&[Item], &mut dyn FnMut(&str, Pass<'_, Input>));

fn main() {
    support::run(&[call, work, build]);
}

fn call(c: &mut Criterion) {
    let mut sorted = shuffled(LONG, 4);
    sorted.sort_by_key(|&(kind, _)| kind);
    let mut cell = |name, each, items: &[Item], forms: &[&str]| {
        time::<Arithmetic>(c, name, each, items, forms);
    };
    cell("1 Ki shuffled", four::each::<Arithmetic>, &shuffled(1 << 10, 4), &[]);
    cell("128 Ki shuffled", four::each::<Arithmetic>, &shuffled(LONG, 4), &[]);
    cell("1 Mi shuffled", four::each::<Arithmetic>, &shuffled(1 << 20, 4), &[]);
    let main = ["static", "enum", "Box<dyn>", "Batch", "Batch by type"];
    cell("128 Ki uniform", four::each::<Arithmetic>, &shuffled(LONG, 1), &main);
    cell("128 Ki sorted", four::each::<Arithmetic>, &sorted, &main);
    cell("128 Ki of 16 types", sixteen::each::<Arithmetic>, &shuffled(LONG, 16), &main);
    cell("16 of 16 types", sixteen::each::<Arithmetic>, &shuffled(16, 16), &main);
}

fn work(c: &mut Criterion) {
    // Under `cargo test` the build is not optimised, and only the results matter.
    let items = shuffled(if cfg!(debug_assertions) { 64 } else { LONG / 2 }, 4);
    let forms = ["static", "enum", "Box<dyn>", "Batch"];
    time::<Arithmetic>(c, "one operation", four::each::<Arithmetic>, &items, &forms);
    time::<Maths>(c, "maths", four::each::<Maths>, &items, &forms);
    time::<Settling>(c, "ticket", four::each::<Settling>, &items, &forms);
    time::<Json>(c, "JSON", four::each::<Json>, &items, &forms);
}

/// Times a pass of each of `forms`, or of all if none is named.
fn time<W: Work>(
    c: &mut Criterion,
    cell: &str,
    each: Each<W::Input>,
    items: &[Item],
    forms: &[&str],
) {
    let mut group = c.benchmark_group(format!("dispatch/{cell}"));
    group.throughput(Throughput::Elements(items.len() as u64));
    let (input, mut outputs) = (W::input(), vec![0.0; items.len()]);
    each(items, &mut |name, pass| {
        if forms.is_empty() || forms.contains(&name) {
            group.bench_function(name, |b| {
                b.iter(|| pass(black_box(&input), black_box(&mut outputs)))
            });
        }
    });
}

fn build(c: &mut Criterion) {
    fn time<T>(c: &mut Criterion, kinds: u8, name: &str, build: fn(&[Item]) -> T) {
        let items = shuffled(LONG, kinds);
        let mut group = c.benchmark_group(format!("dispatch/build {kinds} types"));
        group.throughput(Throughput::Elements(LONG as u64));
        group.bench_function(name, |b| b.iter(|| build(black_box(&items))));
    }
    time(c, 4, "enum", four::enums::<Arithmetic>);
    time(c, 4, "Box<dyn>", four::boxes::<Arithmetic>);
    time(c, 4, "Batch", four::batch::<Arithmetic>);
    time(c, 16, "enum", sixteen::enums::<Arithmetic>);
    time(c, 16, "Box<dyn>", sixteen::boxes::<Arithmetic>);
    time(c, 16, "Batch", sixteen::batch::<Arithmetic>);
    time(c, 100, "Box<dyn>", hundred::boxes::<Arithmetic>);
    time(c, 100, "Batch", hundred::batch::<Arithmetic>);
}
