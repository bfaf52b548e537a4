//! A call that does one operation on an integer: alone, in a loop, and on shuffled types.

use std::hint::black_box;

use dispatch_forms::{enum_form, forms};
use support::Bench;

#[forms]
trait Step {
    fn apply(&self, number: u32) -> u32;
}

#[enum_form(Step)]
enum AnyStep {
    Add(Add),
    Multiply(Multiply),
    Cap(Cap),
    Shift(Shift),
}

pub(crate) fn one(bench: &mut Bench) {
    fn client(step: &impl Step) -> u32 {
        black_box(step).apply(black_box(40))
    }
    let (fixed, chosen, boxed) = add_two();
    assert_eq!([client(&fixed), client(&chosen), client(&boxed)], [42; 3]);
    bench
        .job("situations/one small call", 1)
        .with("static", || client(&fixed))
        .with("enum", || client(&chosen))
        .with("dyn", || client(&boxed))
        .run();
}

/// The same step on each of 1,024 integers.
pub(crate) fn in_a_loop(bench: &mut Bench) {
    fn client(step: &impl Step, numbers: &mut [u32]) {
        for number in numbers {
            *number = step.apply(*number);
        }
    }
    fn pass(step: impl Step) -> impl FnMut() {
        let mut numbers = Vec::from_iter(0..1024);
        client(&step, &mut numbers);
        assert!(numbers.iter().copied().eq(2..1026));
        move || client(black_box(&step), black_box(&mut numbers))
    }
    let (fixed, chosen, boxed) = add_two();
    bench
        .job("situations/the same call in a tight loop", 1024)
        .with("static", pass(fixed))
        .with("enum", pass(chosen))
        .with("dyn", pass(boxed))
        .run();
}

/// Each of 128 Ki steps once, which is far more than a branch predictor can learn. Generics cannot
/// mix types in one vector, so the static form gets the same steps in a vector for each type.
pub(crate) fn shuffled(bench: &mut Bench) {
    fn client(steps: &[impl Step]) -> u32 {
        let number = black_box(40);
        black_box(steps).iter().fold(0, |sum, step| sum.wrapping_add(step.apply(number)))
    }
    let (mut adds, mut multiplies, mut caps, mut shifts) = (vec![], vec![], vec![], vec![]);
    let (mut chosen, mut boxed) = (Vec::<AnyStep>::new(), Vec::<Box<dyn Step>>::new());
    let (mut rng, items) = (support::rng(), support::size(128 << 10));
    for _ in 0..items {
        let by = rng.u32(..32);
        match rng.u8(..4) {
            0 => push(Add(by), &mut adds, &mut chosen, &mut boxed),
            1 => push(Multiply(by), &mut multiplies, &mut chosen, &mut boxed),
            2 => push(Cap(by), &mut caps, &mut chosen, &mut boxed),
            _ => push(Shift(by), &mut shifts, &mut chosen, &mut boxed),
        }
    }
    let by_type = || client(&adds) + client(&multiplies) + client(&caps) + client(&shifts);
    assert_eq!([client(&chosen), client(&boxed)], [by_type(); 2]);
    bench
        .job("situations/small calls on shuffled types", items)
        .with("static", by_type)
        .with("enum", || client(&chosen))
        .with("dyn", || client(&boxed))
        .run();
}

fn add_two() -> (Add, AnyStep, Box<dyn Step>) {
    (Add(2), AnyStep::Add(Add(2)), Box::new(Add(2)))
}

fn push<S>(step: S, own: &mut Vec<S>, chosen: &mut Vec<AnyStep>, boxed: &mut Vec<Box<dyn Step>>)
where
    S: Step + Copy + Into<AnyStep> + 'static,
{
    own.push(step);
    chosen.push(step.into());
    boxed.push(Box::new(step));
}

macro_rules! steps {
    ($($step:ident $operation:ident),*) => {$(
        #[derive(Clone, Copy)]
        struct $step(u32);

        impl Step for $step {
            fn apply(&self, number: u32) -> u32 {
                number.$operation(self.0)
            }
        }
    )*};
}

steps!(Add wrapping_add, Multiply wrapping_mul, Cap min, Shift wrapping_shr);
