//! The four arithmetic operators, which refuse to yield `inf` or `NaN`.

use dispatch_forms::{enum_form, forms};

/// Arithmetic on two numbers.
#[forms]
pub trait Operator {
    /// The sign that stands for this operator.
    fn symbol(&self) -> char;

    /// Computes `a ∘ b` in binary floating point.
    fn apply(&self, a: f64, b: f64) -> Result<f64, Error>;

    /// Computes `a ∘ b` as a calculator shows it: the shortest decimal that lies within the
    /// rounding error of [`apply`](Self::apply).
    ///
    /// ```
    /// use products::operator::{Add, Operator};
    ///
    /// assert_eq!(Add.apply(0.1, 0.2)?, 0.30000000000000004);
    /// assert_eq!(Add.apply_decimal(0.1, 0.2)?, 0.3);
    /// # Ok::<(), products::operator::Error>(())
    /// ```
    fn apply_decimal(&self, a: f64, b: f64) -> Result<f64, Error> {
        let result = self.apply(a, b)?;
        // How far the result moves when an operand moves to its neighbour bounds what that
        // operand's conversion from decimal can have cost.
        let drift = |exact: bool, moved: Result<f64, Error>| match moved {
            Ok(moved) if !exact => (moved - result).abs() / 2.0,
            _ => 0.0,
        };
        if is_whole(a) && is_whole(b) {
            return Ok(result + 0.0);
        }
        let slack = drift(is_whole(a), self.apply(a.next_up(), b))
            + drift(is_whole(b), self.apply(a, b.next_up()))
            + result.abs() * f64::EPSILON * 1.5;
        let shortest = (0..16)
            .filter_map(|digits| format!("{result:.digits$e}").parse::<f64>().ok())
            .find(|candidate| (candidate - result).abs() <= slack);
        // Adding zero turns -0 into 0.
        Ok(shortest.unwrap_or(result) + 0.0)
    }
}

/// `a + b`
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Add;

/// `a - b`
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Subtract;

/// `a * b`
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Multiply;

/// `a / b`
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Divide;

/// The enum form: one of the four operators, chosen at run time.
#[enum_form(Operator)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyOperator {
    /// [`Add`]
    Add,
    /// [`Subtract`]
    Subtract,
    /// [`Multiply`]
    Multiply,
    /// [`Divide`]
    Divide,
}

/// Arithmetic that has no finite answer.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An operand is infinite or not a number.
    #[error("the operand {0} is not a finite number")]
    NotFinite(f64),
    /// This number was divided by zero.
    #[error("cannot divide {0} by zero")]
    DivisionByZero(f64),
    /// The result is too large for an `f64`.
    #[error("{a:e} {symbol} {b:e} overflows: results must lie within ±{:e}", f64::MAX)]
    Overflow {
        /// The left operand.
        a: f64,
        /// The operator's sign.
        symbol: char,
        /// The right operand.
        b: f64,
    },
}

macro_rules! impl_operator {
    ($($operator:ident $symbol:literal $op:tt),*) => {
        $(impl Operator for $operator {
            #[inline]
            fn symbol(&self) -> char {
                $symbol
            }

            #[inline]
            fn apply(&self, a: f64, b: f64) -> Result<f64, Error> {
                let result = a $op b;
                // Of the bad operands, only an infinite divisor leaves the result finite.
                if result.is_finite() && b.is_finite() {
                    Ok(result)
                } else {
                    Err(diagnose(a, $symbol, b))
                }
            }
        })*
    };
}

impl_operator!(Add '+' +, Subtract '-' -, Multiply '*' *, Divide '/' /);

#[cold]
fn diagnose(a: f64, symbol: char, b: f64) -> Error {
    match [a, b].into_iter().find(|operand| !operand.is_finite()) {
        Some(operand) => Error::NotFinite(operand),
        None if b == 0.0 => Error::DivisionByZero(a),
        None => Error::Overflow { a, symbol, b },
    }
}

/// Whether `x` is an integer small enough that an `f64` holds it exactly.
fn is_whole(x: f64) -> bool {
    x.fract() == 0.0 && x.abs() <= (1u64 << f64::MANTISSA_DIGITS) as f64
}
