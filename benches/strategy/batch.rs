//! `Batch` against vectors of enums and of boxes, and against the same idea written by hand.

mod loops;
#[allow(dead_code, unreachable_pub, reason = "it is a program of its own")]
#[path = "../../crates/strategy/examples/offers.rs"]
mod offers;
mod operations;

use std::hint::black_box;

use strategy::{Batch, Strategy};
use support::{Bench, Job, size};

use crate::{
    loops::{fill, fill_plain, scatter, sweep, sweep_plain},
    operations::{Item, Op, boxed, chosen, with_op},
};

const INPUT: f64 = 3.0;

fn main() {
    support::run(&[
        |bench| shuffled(bench, "8 strategies", 8),
        |bench| shuffled(bench, "128 Ki", size(128 << 10)),
        |bench| shuffled(bench, "8 Mi", size(8 << 20)),
        life,
        many_inputs,
        offers,
    ]);
}

/// Many strategies on one input.
fn shuffled(bench: &mut Bench, row: &str, len: usize) {
    let items = &items(len);
    let (enums, boxes, batch) = (each(items, chosen), each(items, boxed), batch(items));
    let lists = (list::<0>(items), list::<1>(items), list::<2>(items), list::<3>(items));
    let by_hand = |out: &mut [f64]| {
        let (input, (a, b, c, d)) = black_box((INPUT, &lists));
        scatter(&a.0, &a.1, input, out);
        scatter(&b.0, &b.1, input, out);
        scatter(&c.0, &c.1, input, out);
        scatter(&d.0, &d.1, input, out);
    };
    macro_rules! by_type {
        ($fill:ident) => {
            |mut out| {
                let (input, (a, b, c, d)) = black_box((INPUT, &lists));
                $fill(&a.0, input, out.split_off_mut(..a.0.len()).unwrap());
                $fill(&b.0, input, out.split_off_mut(..b.0.len()).unwrap());
                $fill(&c.0, input, out.split_off_mut(..c.0.len()).unwrap());
                $fill(&d.0, input, out);
            }
        };
    }
    let expected = &each(items, |item| chosen(item).apply(&INPUT));
    let job = bench.job(&format!("shuffled/{row}"), len).seconds(if len > 1 << 20 { 8 } else { 3 });
    Checked(job, expected)
        .in_order("Batch", |out| batch.apply_into(&black_box(INPUT), out).unwrap())
        .in_order("by hand", by_hand)
        .in_order("enum", |out| fill(black_box(&enums), black_box(INPUT), out))
        .in_order("dyn", |out| fill(black_box(&boxes), black_box(INPUT), out))
        .in_any_order("by type: Batch", |out| {
            batch.apply_by_type_into(&black_box(INPUT), out).unwrap()
        })
        .in_any_order("by type: static", by_type!(fill))
        .in_any_order("by type, no AVX2: static", by_type!(fill_plain))
        .0
        .run();
}

/// The whole life of a collection: built, applied a few times, and dropped. It is one job, so that
/// its rows take turns too and can be compared.
fn life(bench: &mut Bench) {
    let items = &items(size(128 << 10));
    let expected = &each(items, |item| chosen(item).apply(&INPUT));
    let mut job = Checked(bench.job("life", items.len()).seconds(6), expected);
    for (row, passes) in [("1 pass", 1), ("2 passes", 2), ("3 passes", 3), ("4 passes", 4)] {
        job = job
            .in_order(&format!("{row}/enum"), move |out| {
                let enums = each(black_box(items), chosen);
                (0..passes).for_each(|_| fill(&enums, black_box(INPUT), black_box(out)));
            })
            .in_order(&format!("{row}/Batch"), move |out| {
                let batch = batch(black_box(items));
                (0..passes)
                    .for_each(|_| batch.apply_into(&black_box(INPUT), black_box(out)).unwrap());
            });
    }
    job.0.run();
}

/// Sixteen strategies on many inputs.
fn many_inputs(bench: &mut Bench) {
    let (items, inputs) = (&items(16), &Vec::from_iter((0..size(4 << 10)).map(|n| n as f64)));
    let (enums, boxes, batch) = (each(items, chosen), each(items, boxed), batch(items));
    let row_by_row = |out: &mut [f64], row: &dyn Fn(usize, &mut [f64])| {
        out.chunks_mut(inputs.len()).enumerate().for_each(|(at, out)| row(at, out));
    };
    let input_by_input = |out: &mut [f64], all: &dyn Fn(f64, &mut [f64])| {
        inputs.iter().zip(out.chunks_mut(items.len())).for_each(|(&input, out)| all(input, out));
    };
    let expected = &Vec::from_iter(enums.iter().flat_map(|op| inputs.iter().map(|x| op.apply(x))));
    Checked(bench.job("inputs/4 Ki inputs", expected.len()).seconds(3), expected)
        .in_order("Batch", |out| batch.apply_many_into(inputs, out).unwrap())
        .in_order("loops swapped: enum", |out| {
            row_by_row(out, &|at, row| sweep(&enums[at], inputs, row))
        })
        .in_order("loops swapped, no AVX2: enum", |out| {
            row_by_row(out, &|at, row| sweep_plain(&enums[at], inputs, row))
        })
        .in_order("loops swapped: dyn", |out| {
            row_by_row(out, &|at, row| sweep(&boxes[at], inputs, row))
        })
        .in_any_order("input by input, no AVX2: enum", |out| {
            input_by_input(out, &|input, out| fill_plain(&enums, input, out))
        })
        .in_any_order("input by input, no AVX2: dyn", |out| {
            input_by_input(out, &|input, out| fill_plain(&boxes, input, out))
        })
        .0
        .run();
}

fn offers(bench: &mut Bench) {
    let (offers, orders) = (offers::Offers::all(), offers::orders(size(1_000_000)));
    assert_eq!(offers.cost_by_boxes(&orders), offers.cost_by_batch(&orders).unwrap());
    bench
        .job("offers/30 offers on a million orders", 1)
        .seconds(3)
        .with("Batch", || offers.cost_by_batch(black_box(&orders)))
        .with("dyn", || offers.cost_by_boxes(black_box(&orders)))
        .run();
}

fn items(len: usize) -> Vec<Item> {
    let mut rng = support::rng();
    (0..len).map(|_| (rng.u8(..4), 1.0 + rng.f64())).collect()
}

fn each<T>(items: &[Item], make: impl Fn(Item) -> T) -> Vec<T> {
    items.iter().copied().map(make).collect()
}

fn batch(items: &[Item]) -> Batch<f64, f64> {
    let mut batch = Batch::new();
    items.iter().for_each(|&item| with_op!(item, |op| batch.push(op)));
    batch
}

/// The strategies of one type, and their places among all.
fn list<const KIND: u8>(items: &[Item]) -> (Vec<Op<KIND>>, Vec<u32>) {
    let own = (0..).zip(items).filter(|(_, (kind, _))| *kind == KIND);
    own.map(|(place, &(_, value))| (Op(value), place)).unzip()
}

/// A job whose contenders must all write these results.
struct Checked<'a>(Job<'a>, &'a [f64]);

impl<'a> Checked<'a> {
    fn in_order(self, name: &str, pass: impl Fn(&mut [f64]) + 'a) -> Self {
        self.add(name, pass, |_| ())
    }

    fn in_any_order(self, name: &str, pass: impl Fn(&mut [f64]) + 'a) -> Self {
        self.add(name, pass, |results| results.sort_by(f64::total_cmp))
    }

    fn add(self, name: &str, pass: impl Fn(&mut [f64]) + 'a, arrange: fn(&mut [f64])) -> Self {
        let (mut outputs, mut expected) = (vec![0.0; self.1.len()], self.1.to_vec());
        pass(&mut outputs);
        arrange(&mut outputs);
        arrange(&mut expected);
        assert!(outputs == expected, "{name} computes something else");
        Self(self.0.with(name, move || pass(black_box(&mut outputs))), self.1)
    }
}
