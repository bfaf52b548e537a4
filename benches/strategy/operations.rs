//! Four small strategies that each hold one number, and their enum.

use dispatch_forms::enum_form;
use strategy::Strategy;

/// Adds, subtracts, multiplies or divides, by its `KIND`.
#[derive(Clone, Copy)]
pub(crate) struct Op<const KIND: u8>(pub(crate) f64);

impl<const KIND: u8> Strategy<f64> for Op<KIND> {
    type Output = f64;

    #[inline]
    fn apply(&self, input: &f64) -> f64 {
        match KIND {
            0 => input + self.0,
            1 => input - self.0,
            2 => input * self.0,
            _ => input / self.0,
        }
    }
}

#[enum_form(Strategy<f64>)]
pub(crate) enum AnyOp {
    Add(Op<0>),
    Subtract(Op<1>),
    Multiply(Op<2>),
    Divide(Op<3>),
}

pub(crate) type DynOp = Box<dyn Strategy<f64, Output = f64>>;

/// A strategy's kind and its number, as a program would read them at run time.
pub(crate) type Item = (u8, f64);

/// Runs `$body` with `$op` bound to a strategy of the item's own type.
macro_rules! with_op {
    ($item:expr, |$op:ident| $body:expr) => {
        match $item {
            (0, value) => {
                let $op = Op::<0>(value);
                $body
            }
            (1, value) => {
                let $op = Op::<1>(value);
                $body
            }
            (2, value) => {
                let $op = Op::<2>(value);
                $body
            }
            (_, value) => {
                let $op = Op::<3>(value);
                $body
            }
        }
    };
}

#[allow(unused_imports, reason = "only the benchmark of `Batch` needs it")]
pub(crate) use with_op;

#[inline]
pub(crate) fn chosen(item: Item) -> AnyOp {
    with_op!(item, |op| op.into())
}

#[inline]
pub(crate) fn boxed(item: Item) -> DynOp {
    with_op!(item, |op| Box::new(op) as DynOp)
}
