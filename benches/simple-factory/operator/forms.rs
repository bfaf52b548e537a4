//! Making operators and calling them, in each form.

use std::hint::black_box;

use enum_dispatch::enum_dispatch;
use simple_factory::operator::{self, Add, Divide, Error, Multiply, Operator, Subtract};

/// A form's name, and one pass of each of [`JOBS`].
pub(crate) type Form = (&'static str, [Box<dyn FnMut()>; 2]);

pub(crate) const JOBS: [&str; 2] = ["make", "call"];

/// Too many for a branch predictor to learn their order.
pub(crate) const ITEMS: usize = 1 << 16;

pub(crate) fn run_time_forms(symbols: &[&'static str]) -> Vec<Form> {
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
    vec![
        form("enum", symbols, |symbol| operator::from_symbol(symbol).unwrap(), Operator::apply),
        form("enum_dispatch", symbols, converted!(Generated::from), Dispatched::dispatch),
        form("dyn", symbols, converted!(boxed), Operator::apply),
    ]
}

pub(crate) fn form<O: 'static>(
    name: &'static str,
    symbols: &[&'static str],
    make: impl Fn(&str) -> O + 'static,
    apply: impl Fn(&O, f64, f64) -> Result<f64, Error> + 'static,
) -> Form {
    let ready: Vec<O> = symbols.iter().map(|symbol| make(symbol)).collect();
    for (ready, symbol) in ready.iter().zip(symbols) {
        assert_eq!(apply(ready, 6.0, 7.0), operator::from_symbol(symbol).unwrap().apply(6.0, 7.0));
    }
    let (symbols, mut made) = (symbols.to_vec(), Vec::with_capacity(ITEMS));
    let make_all = move || {
        made.clear();
        made.extend(symbols.iter().map(|symbol| make(black_box(symbol))));
        black_box(&made);
    };
    let operands: Vec<f64> = (0..ITEMS).map(|n| n as f64).collect();
    let mut results = operands.clone();
    let call_all = move || {
        let b = black_box(7.0);
        let inputs = black_box(&ready).iter().zip(black_box(&operands));
        for (result, (operator, &a)) in results.iter_mut().zip(inputs) {
            *result = apply(operator, a, b).unwrap();
        }
        black_box(&results);
    };
    (name, [Box::new(make_all), Box::new(call_all)])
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
