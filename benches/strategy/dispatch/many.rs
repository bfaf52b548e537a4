//! Few strategies on many inputs.

#[allow(dead_code, unreachable_pub, reason = "it is a program of its own")]
#[path = "../../../crates/strategy/examples/offers.rs"]
mod offers;

use std::hint::black_box;

use strategy::Strategy;
use support::Bench;

use crate::{
    forms::{four, shuffled},
    size,
    work::{Arithmetic, Work},
};

const STRATEGIES: usize = 16;

pub(crate) fn inputs(bench: &mut Bench) {
    let items = &shuffled(STRATEGIES, 4);
    let (enums, boxes) = (&four::enums::<Arithmetic>(items), &four::boxes::<Arithmetic>(items));
    let batch = &four::batch::<Arithmetic>(items);
    for (name, count) in [("4 Ki", 4 << 10), ("64 Ki", 64 << 10)] {
        let inputs = &Vec::from_iter((0..size(count)).map(|n| n as f64));
        let row = |&(kind, value)| inputs.iter().map(move |x| Arithmetic::run(kind, value, x));
        let expected = Vec::from_iter(items.iter().flat_map(row));

        type Pass<'a> = &'a dyn Fn(&mut [f64]);
        let passes: [(&str, Pass<'_>); 5] = [
            ("enum", &|outputs| input_by_input(enums, inputs, outputs)),
            ("Box<dyn>", &|outputs| input_by_input(boxes, inputs, outputs)),
            ("enum, loops swapped", &|outputs| {
                let rows = black_box(enums).iter().zip(outputs.chunks_mut(inputs.len()));
                rows.for_each(|(strategy, row)| sweep(inputs, row, |x| strategy.apply(x)));
            }),
            ("by hand", &|outputs| {
                for (&(kind, v), row) in
                    black_box(items).iter().zip(outputs.chunks_mut(inputs.len()))
                {
                    match kind {
                        0 => sweep(inputs, row, |x| x + v),
                        1 => sweep(inputs, row, |x| x - v),
                        2 => sweep(inputs, row, |x| x * v),
                        _ => sweep(inputs, row, |x| x / v),
                    }
                }
            }),
            ("Batch", &|outputs| batch.apply_many_into(inputs, outputs).unwrap()),
        ];
        let mut job = bench.job(&format!("dispatch/{name} inputs"), expected.len());
        for (form, pass) in passes {
            let mut outputs = vec![0.0; expected.len()];
            pass(&mut outputs);
            // The other layout suits a loop over inputs better, so that is what it is timed in.
            let is_transposed = ["enum", "Box<dyn>"].contains(&form);
            let place = |at: usize| match is_transposed {
                true => at % inputs.len() * STRATEGIES + at / inputs.len(),
                false => at,
            };
            let agrees = expected.iter().enumerate().all(|(at, &y)| outputs[place(at)] == y);
            assert!(agrees, "{form} computes something else");
            job = job.with(form, move || pass(black_box(&mut outputs)));
        }
        job.run();
    }
}

pub(crate) fn real_use(bench: &mut Bench) {
    let (offers, orders) = (offers::Offers::all(), offers::orders(size(1_000_000)));
    assert_eq!(offers.cost_by_boxes(&orders), offers.cost_by_batch(&orders).unwrap());
    bench
        .job("dispatch/offers", 1)
        .seconds(3)
        .with("Box<dyn>", || offers.cost_by_boxes(black_box(&orders)))
        .with("Batch", || offers.cost_by_batch(black_box(&orders)))
        .run();
}

fn input_by_input(all: &[impl Strategy<f64, Output = f64>], inputs: &[f64], outputs: &mut [f64]) {
    for (input, results) in inputs.iter().zip(outputs.chunks_mut(all.len())) {
        crate::forms::apply_all(all, input, results);
    }
}

fn sweep(inputs: &[f64], row: &mut [f64], apply: impl Fn(&f64) -> f64) {
    row.iter_mut().zip(inputs).for_each(|(output, input)| *output = apply(input));
}
