//! Every dispatch form side by side: by length, by order, by number of types and by work per call.

#[path = "dispatch/forms.rs"]
mod forms;
#[path = "dispatch/many.rs"]
mod many;
#[path = "dispatch/work.rs"]
mod work;

use std::hint::black_box;

use support::Bench;

use crate::{
    forms::{Forms, Item, apply_all, four, hundred, shuffled, sixteen},
    work::{Arithmetic, Json, Maths, Settling, Work},
};

/// Far more than a branch predictor can learn.
const LONG: usize = 128 << 10;

type Each<Input> = fn(&[Item]) -> Forms<Input>;

fn main() {
    support::run(&[call, hundred_types, many::inputs, many::real_use, work, build, passes]);
}

/// Under `cargo test` the build is not optimised, and only the results matter.
fn size(items: usize) -> usize {
    if support::is_timing() { items } else { items.min(256) }
}

fn call(bench: &mut Bench) {
    let mut sorted = shuffled(LONG, 4);
    sorted.sort_by_key(|&(kind, _)| kind);
    let mut cell = |name, each, items: &[Item], forms: &[&str]| {
        time::<Arithmetic>(bench, name, each, items, forms);
    };
    cell("1 Ki shuffled", four::each::<Arithmetic>, &shuffled(1 << 10, 4), &[]);
    cell("128 Ki shuffled", four::each::<Arithmetic>, &shuffled(LONG, 4), &[]);
    cell("1 Mi shuffled", four::each::<Arithmetic>, &shuffled(size(1 << 20), 4), &[]);
    cell("8 Mi shuffled", four::each::<Arithmetic>, &shuffled(size(8 << 20), 4), &[]);
    let main = ["static", "enum", "Box<dyn>", "Batch", "Batch by type"];
    cell("128 Ki uniform", four::each::<Arithmetic>, &shuffled(LONG, 1), &main);
    cell("128 Ki sorted", four::each::<Arithmetic>, &sorted, &main);
    cell("128 Ki of 16 types", sixteen::each::<Arithmetic>, &shuffled(LONG, 16), &main);
    cell("16 of 16 types", sixteen::each::<Arithmetic>, &shuffled(16, 16), &main);
}

fn hundred_types(bench: &mut Bench) {
    let items = shuffled(size(LONG), 100);
    let (boxes, batch) =
        (hundred::boxes::<Arithmetic>(&items), hundred::batch::<Arithmetic>(&items));
    let [mut expected, mut outputs] = [(); 2].map(|()| vec![0.0; items.len()]);
    bench
        .job("dispatch/128 Ki of 100 types", items.len())
        .with("Box<dyn>", || apply_all(&boxes, black_box(&3.0), &mut expected))
        .with("Batch", || batch.apply_into(black_box(&3.0), &mut outputs))
        .run();
    assert!(outputs == expected, "Batch computes something else");
}

fn work(bench: &mut Bench) {
    let items = shuffled(size(LONG / 2), 4);
    let forms = ["static", "enum", "Box<dyn>", "Batch"];
    time::<Arithmetic>(bench, "one operation", four::each::<Arithmetic>, &items, &forms);
    time::<Maths>(bench, "maths", four::each::<Maths>, &items, &forms);
    time::<Settling>(bench, "ticket", four::each::<Settling>, &items, &forms);
    time::<Json>(bench, "JSON", four::each::<Json>, &items, &forms);
}

/// Times a pass of each of `forms`, or of all if none is named.
fn time<W: Work>(
    bench: &mut Bench,
    cell: &str,
    each: Each<W::Input>,
    items: &[Item],
    forms: &[&str],
) {
    let mut job = bench
        .job(&format!("dispatch/{cell}"), items.len())
        .seconds(if items.len() > 1 << 20 { 12 } else { 3 });
    for (name, pass) in each(items) {
        if forms.is_empty() || forms.contains(&name) {
            let (input, mut outputs) = (W::input(), vec![0.0; items.len()]);
            job = job.with(name, move || pass(black_box(&input), black_box(&mut outputs)));
        }
    }
    job.run();
}

fn build(bench: &mut Bench) {
    let items = &shuffled(LONG, 4);
    bench
        .job("dispatch/build 4 types", LONG)
        .with("enum", || four::enums::<Arithmetic>(black_box(items)))
        .with("Box<dyn>", || four::boxes::<Arithmetic>(black_box(items)))
        .with("Batch", || four::batch::<Arithmetic>(black_box(items)))
        .run();
    let items = &shuffled(LONG, 16);
    bench
        .job("dispatch/build 16 types", LONG)
        .with("enum", || sixteen::enums::<Arithmetic>(black_box(items)))
        .with("Box<dyn>", || sixteen::boxes::<Arithmetic>(black_box(items)))
        .with("Batch", || sixteen::batch::<Arithmetic>(black_box(items)))
        .run();
    let items = &shuffled(LONG, 100);
    bench
        .job("dispatch/build 100 types", LONG)
        .with("Box<dyn>", || hundred::boxes::<Arithmetic>(black_box(items)))
        .with("Batch", || hundred::batch::<Arithmetic>(black_box(items)))
        .run();
}

/// The whole life of a collection: built, applied a few times, and dropped.
fn passes(bench: &mut Bench) {
    let items = &shuffled(size(LONG), 4);
    for passes in 1..=4 {
        let [mut of_enums, mut of_batch] = [(); 2].map(|()| vec![0.0; items.len()]);
        bench
            .job(&format!("dispatch/{passes} passes"), items.len())
            .with("enum", || {
                let enums = four::enums::<Arithmetic>(black_box(items));
                (0..passes)
                    .for_each(|_| apply_all(&enums, black_box(&3.0), black_box(&mut of_enums)));
            })
            .with("Batch", || {
                let batch = four::batch::<Arithmetic>(black_box(items));
                (0..passes)
                    .try_for_each(|_| batch.apply_into(black_box(&3.0), black_box(&mut of_batch)))
            })
            .run();
        assert!(of_batch == of_enums, "Batch computes something else");
    }
}
