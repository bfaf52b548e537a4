//! Making operators and calling them, in each form.

use std::hint::black_box;

use enum_dispatch::enum_dispatch;
use simple_factory::operator::{self, Add, Divide, Error, Multiply, Operator, Subtract};

use crate::support;

pub(crate) const ITEMS: usize = 1024;

/// Takes a job (`make` or `call`), a form's name, and one pass over the items.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&str, &str, &mut dyn FnMut());

/// Only multiplication: the one input that the direct and static forms can take.
pub(crate) fn uniform(visit: Visit<'_>) {
    let symbols = ["*"; ITEMS];
    form("direct", &symbols, |_| Multiply, Operator::apply, visit);
    form("static", &symbols, |_| operator::multiply(), Operator::apply, visit);
    run_time_forms(&symbols, visit);
}

pub(crate) fn shuffled(visit: Visit<'_>) {
    let mut rng = support::rng();
    run_time_forms(&[(); ITEMS].map(|()| ["+", "-", "*", "/"][rng.usize(..4)]), visit);
}

fn run_time_forms(symbols: &[&str], visit: Visit<'_>) {
    // The peers' factories are the library's own, so that only what they return differs.
    macro_rules! converted {
        ($into:expr) => {
            |symbol| match operator::from_symbol(symbol).unwrap() {
                operator::AnyOperator::Add => $into(Add),
                operator::AnyOperator::Subtract => $into(Subtract),
                operator::AnyOperator::Multiply => $into(Multiply),
                _ => $into(Divide),
            }
        };
    }
    fn boxed(operator: impl Operator + 'static) -> Box<dyn Operator> {
        Box::new(operator)
    }
    form("enum", symbols, |symbol| operator::from_symbol(symbol).unwrap(), Operator::apply, visit);
    form("enum_dispatch", symbols, converted!(Generated::from), Dispatched::dispatch, visit);
    form("dyn", symbols, converted!(boxed), Operator::apply, visit);
}

fn form<O>(
    name: &str,
    symbols: &[&str],
    make: impl Fn(&str) -> O,
    apply: impl Fn(&O, f64, f64) -> Result<f64, Error>,
    visit: Visit<'_>,
) {
    let mut made: Vec<O> = symbols.iter().map(|symbol| make(symbol)).collect();
    for (made, symbol) in made.iter().zip(symbols) {
        assert_eq!(apply(made, 6.0, 7.0), operator::from_symbol(symbol).unwrap().apply(6.0, 7.0));
    }
    visit("make", name, &mut || {
        made.clear();
        made.extend(black_box(symbols).iter().map(|symbol| make(symbol)));
        black_box(&made);
    });
    let mut numbers: Vec<f64> = (0..ITEMS).map(|n| n as f64).collect();
    let operands = numbers.clone();
    visit("call", name, &mut || {
        let b = black_box(7.0);
        for ((out, made), &a) in numbers.iter_mut().zip(black_box(&made)).zip(black_box(&operands))
        {
            *out = apply(made, a, b).unwrap();
        }
        black_box(&numbers);
    });
}

#[enum_dispatch]
trait Dispatched {
    fn dispatch(&self, a: f64, b: f64) -> Result<f64, Error>;
}

impl<O: Operator> Dispatched for O {
    #[inline]
    fn dispatch(&self, a: f64, b: f64) -> Result<f64, Error> {
        self.apply(a, b)
    }
}

#[enum_dispatch(Dispatched)]
enum Generated {
    Add,
    Subtract,
    Multiply,
    Divide,
}
