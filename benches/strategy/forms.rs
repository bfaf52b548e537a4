//! A strategy that holds one number, in each form.

#[allow(dead_code, reason = "the dispatch benchmark uses the other kinds of work")]
#[path = "dispatch/work.rs"]
mod work;

use std::hint::black_box;

use strategy::Strategy;
use support::Bench;

use crate::work::{Arithmetic, Op, Settling, Work};

type Boxed<W> = Box<dyn Strategy<<W as Work>::Input, Output = f64>>;

enum Any<W> {
    A(Op<W, 0>),
    B(Op<W, 1>),
    C(Op<W, 2>),
    D(Op<W, 3>),
}

impl<W: Work> Strategy<W::Input> for Any<W> {
    type Output = f64;

    #[inline]
    fn apply(&self, input: &W::Input) -> f64 {
        match self {
            Self::A(op) => op.apply(input),
            Self::B(op) => op.apply(input),
            Self::C(op) => op.apply(input),
            Self::D(op) => op.apply(input),
        }
    }
}

fn main() {
    support::run_forms(&[
        make,
        |bench| call::<Arithmetic>(bench, "strategy/call it"),
        |bench| call::<Settling>(bench, "strategy/work: settle a 63-bet ticket"),
    ]);
}

fn make(bench: &mut Bench) {
    let made = || Op::<Arithmetic, 0>::new(black_box(1.5));
    bench
        .job("strategy/make a strategy", 1)
        .with("direct", || black_box(1.5))
        .with("static", made)
        .with("enum", || Any::A(made()))
        .with("dyn", || Box::new(made()) as Boxed<Arithmetic>)
        .run();
}

fn call<W: Work>(bench: &mut Bench, job: &str) {
    fn apply<Input>(strategy: &impl Strategy<Input, Output = f64>, input: &Input) -> f64 {
        black_box(strategy).apply(black_box(input))
    }
    let (input, fixed) = (&W::input(), Op::<W, 0>::new(1.5));
    let chosen = [
        Any::<W>::A(Op::new(1.5)),
        Any::B(Op::new(1.5)),
        Any::C(Op::new(1.5)),
        Any::D(Op::new(1.5)),
    ];
    let boxed: Boxed<W> = Box::new(Op::<W, 0>::new(1.5));
    let direct = || W::run(0, *black_box(&1.5), black_box(input));
    assert_eq!(
        [apply(&fixed, input), apply(&chosen[0], input), apply(&boxed, input)],
        [direct(); 3]
    );
    bench
        .job(job, 1)
        .with("direct", direct)
        .with("static", || apply(&fixed, input))
        .with("enum", || apply(&chosen[0], input))
        .with("dyn", || apply(&boxed, input))
        .run();
}
