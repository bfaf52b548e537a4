//! Strategy: interchangeable algorithms behind one small trait.

pub mod lottery;
mod strategy;

pub use self::strategy::{FromFn, Strategy, from_fn};
