//! A calculator's operators, made by the three classic variants of the simple factory.
//!
//! ```
//! use simple_factory::operator::{self, Factory, Operator};
//!
//! // Chosen by a symbol, at run time. An unknown symbol is an error.
//! assert_eq!(operator::from_symbol("×")?.apply(6.0, 7.0)?, 42.0);
//! // One method per product, on a value that can be passed around.
//! assert_eq!(Factory::new().multiply().apply(6.0, 7.0)?, 42.0);
//! // Plain functions.
//! assert_eq!(operator::multiply().apply(6.0, 7.0)?, 42.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use products::operator::{Add, AnyOperator, Divide, Error, Multiply, Operator, Subtract};
use products::{name::UnknownName, text::narrow};

/// Picks the operator for `+`, `-`, `*` or `/`; `×`, `x`, `÷`, `−` and full-width forms work too.
#[inline]
pub fn from_symbol(symbol: &str) -> Result<AnyOperator, UnknownName> {
    let mut chars = symbol.trim().chars().map(narrow);
    match (chars.next(), chars.next()) {
        (Some('+'), None) => Ok(AnyOperator::Add),
        (Some('-'), None) => Ok(AnyOperator::Subtract),
        (Some('*' | '×' | 'x' | 'X'), None) => Ok(AnyOperator::Multiply),
        (Some('/' | '÷'), None) => Ok(AnyOperator::Divide),
        _ => Err(UnknownName::new("operator", symbol, ["+", "-", "*", "/"])),
    }
}

/// A factory with one method per product, so that no request can be misspelt.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Factory;

impl Factory {
    /// Makes the factory.
    #[inline]
    pub fn new() -> Self {
        Self
    }

    /// Makes `+`.
    #[inline]
    pub fn add(&self) -> Add {
        add()
    }

    /// Makes `-`.
    #[inline]
    pub fn subtract(&self) -> Subtract {
        subtract()
    }

    /// Makes `*`.
    #[inline]
    pub fn multiply(&self) -> Multiply {
        multiply()
    }

    /// Makes `/`.
    #[inline]
    pub fn divide(&self) -> Divide {
        divide()
    }
}

/// Makes `+`.
#[inline]
pub fn add() -> Add {
    Add
}

/// Makes `-`.
#[inline]
pub fn subtract() -> Subtract {
    Subtract
}

/// Makes `*`.
#[inline]
pub fn multiply() -> Multiply {
    Multiply
}

/// Makes `/`.
#[inline]
pub fn divide() -> Divide {
    Divide
}
