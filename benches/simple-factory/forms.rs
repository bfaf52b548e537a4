//! The calculator's operators, in each form.

use std::hint::black_box;

use simple_factory::operator::{self, Add, AnyOperator, Divide, Multiply, Operator, Subtract};
use support::Bench;

fn main() {
    support::run_forms(&[make, call]);
}

/// Every form reads the sign. The two that are fixed at compile time can only check it.
fn make(bench: &mut Bench) {
    let read = || operator::from_symbol(black_box("*")).ok();
    let boxed = |operator| -> Box<dyn Operator> {
        match operator {
            AnyOperator::Add => Box::new(Add),
            AnyOperator::Subtract => Box::new(Subtract),
            AnyOperator::Multiply => Box::new(Multiply),
            _ => Box::new(Divide),
        }
    };
    bench
        .job("simple-factory/make an operator from its sign", 1)
        .with("direct", || (read()? == AnyOperator::Multiply).then_some(Multiply))
        .with("static", || (read()? == AnyOperator::Multiply).then(operator::multiply))
        .with("enum", read)
        .with("dyn", || read().map(boxed))
        .run();
}

fn call(bench: &mut Bench) {
    fn apply(operator: &impl Operator) -> Option<f64> {
        black_box(operator).apply(black_box(3.6), 4.8).ok()
    }
    fn decimal(operator: &impl Operator) -> Option<f64> {
        black_box(operator).apply_decimal(black_box(3.6), 4.8).ok()
    }
    let (fixed, chosen) = (operator::multiply(), AnyOperator::Multiply);
    let boxed: Box<dyn Operator> = Box::new(Multiply);
    assert_eq!([apply(&fixed), apply(&chosen), apply(&boxed)], [Some(3.6 * 4.8); 3]);
    assert_eq!([decimal(&fixed), decimal(&chosen), decimal(&boxed)], [Some(17.28); 3]);
    bench
        .job("simple-factory/call it", 1)
        .with("direct", || black_box(&Multiply).apply(black_box(3.6), 4.8).ok())
        .with("static", || apply(&fixed))
        .with("enum", || apply(&chosen))
        .with("dyn", || apply(&boxed))
        .run();
    bench
        .job("simple-factory/work: round to a decimal", 1)
        .with("direct", || black_box(&Multiply).apply_decimal(black_box(3.6), 4.8).ok())
        .with("static", || decimal(&fixed))
        .with("enum", || decimal(&chosen))
        .with("dyn", || decimal(&boxed))
        .run();
}
