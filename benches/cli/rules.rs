//! A batch that a registry built from a file, against the same batch pushed by hand.

#[allow(dead_code, unreachable_pub, reason = "it is a program of its own")]
#[path = "../../crates/cli/examples/rules.rs"]
mod rules;

use std::hint::black_box;

use strategy::Batch;
use support::{Bench, size};

use self::rules::{PerItem, Percent, Threshold, costs};

fn main() {
    support::run(&[compare]);
}

fn compare(bench: &mut Bench) {
    let read = rules::offers(include_str!("../../crates/cli/examples/rules.toml")).unwrap();
    let mut pushed = Batch::new();
    pushed.push(Percent { percent: 5 });
    pushed.push(Threshold { least: 10_000, off: 1000 });
    pushed.push(PerItem { after: 2, off: 200 });
    pushed.push(Percent { percent: 10 });
    pushed.push(Threshold { least: 20_000, off: 2500 });
    pushed.push(PerItem { after: 4, off: 500 });
    pushed.push(Percent { percent: 15 });
    pushed.push(Threshold { least: 30_000, off: 5000 });

    let orders = &rules::orders(size(100_000));
    assert_eq!((read.types(), costs(&read, orders)), (3, costs(&pushed, orders)));
    bench
        .job("rules/8 offers on an order", orders.len())
        .with("pushed by hand", || costs(black_box(&pushed), orders))
        .with("read from a file", || costs(black_box(&read), orders))
        .run();
}
