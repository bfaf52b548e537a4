//! Direct construction against the static, enum and dyn factories.

#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;

use criterion::Criterion;
use simple_factory::operator::{self, AnyOperator, Multiply, Operator};

fn main() {
    support::run(&[|c| {
        form(c, "direct", || Multiply);
        form(c, "static", operator::multiply);
        form(c, "enum", || black_box(AnyOperator::Multiply));
        form(c, "dyn", || black_box(Box::new(Multiply) as Box<dyn Operator>));
    }]);
}

fn form<O: Operator>(c: &mut Criterion, name: &str, make: impl Fn() -> O) {
    let operator = make();
    assert_eq!(operator.apply(6.0, 7.0), Ok(42.0));
    c.benchmark_group("operator/make").bench_function(name, |b| b.iter(&make));
    c.benchmark_group("operator/call")
        .bench_function(name, |b| b.iter(|| operator.apply(black_box(6.0), 7.0)));
}
