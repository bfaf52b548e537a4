//! The calculator's operators, in each form.

use std::hint::black_box;

use simple_factory::operator::{self, Add, AnyOperator, Divide, Multiply, Operator, Subtract};
use support::Bench;

fn main() {
    support::run(&[make, call]);
}

/// The first two forms name the type, so they have nothing to do at run time.
fn make(bench: &mut Bench) {
    let chosen = || match black_box('*') {
        '+' => Some(AnyOperator::Add),
        '-' => Some(AnyOperator::Subtract),
        '*' => Some(AnyOperator::Multiply),
        '/' => Some(AnyOperator::Divide),
        _ => None,
    };
    let boxed = || -> Option<Box<dyn Operator>> {
        match black_box('*') {
            '+' => Some(Box::new(Add)),
            '-' => Some(Box::new(Subtract)),
            '*' => Some(Box::new(Multiply)),
            '/' => Some(Box::new(Divide)),
            _ => None,
        }
    };
    assert_eq!([chosen().unwrap().symbol(), boxed().unwrap().symbol()], ['*'; 2]);
    bench
        .job("simple-factory/make an operator", 1)
        .with("direct", || Multiply)
        .with("static", operator::multiply)
        .with("enum", chosen)
        .with("dyn", boxed)
        .run();
}

fn call(bench: &mut Bench) {
    fn apply(operator: &impl Operator) -> Option<f64> {
        black_box(operator).apply(black_box(3.6), black_box(4.8)).ok()
    }
    fn decimal(operator: &impl Operator) -> Option<f64> {
        black_box(operator).apply_decimal(black_box(3.6), black_box(4.8)).ok()
    }
    let (fixed, chosen) = (operator::multiply(), AnyOperator::Multiply);
    let boxed: Box<dyn Operator> = Box::new(Multiply);
    assert_eq!([apply(&fixed), apply(&chosen), apply(&boxed)], [Some(3.6 * 4.8); 3]);
    assert_eq!([decimal(&fixed), decimal(&chosen), decimal(&boxed)], [Some(17.28); 3]);
    bench
        .job("simple-factory/call it", 1)
        .with("direct", || black_box(&Multiply).apply(black_box(3.6), black_box(4.8)).ok())
        .with("static", || apply(&fixed))
        .with("enum", || apply(&chosen))
        .with("dyn", || apply(&boxed))
        .run();
    bench
        .job("simple-factory/round its result to a decimal", 1)
        .with("direct", || black_box(&Multiply).apply_decimal(black_box(3.6), black_box(4.8)).ok())
        .with("static", || decimal(&fixed))
        .with("enum", || decimal(&chosen))
        .with("dyn", || decimal(&boxed))
        .run();
}
