//! Strategy: interchangeable algorithms behind one small trait.
//!
//! [`Strategy`] has one method, and references, boxes and closures all have a way into it, so code
//! is written once and its caller picks the dispatch: a concrete type, an enum or `dyn`.
//!
//! For many strategies of mixed types there is a fourth way. An enum and `dyn` both branch on each
//! item, and in a long, unpredictable sequence that branch costs far more than small work does.
//! [`Batch`] stores each type together, and branches once for many of a type. The price is a slower push than
//! a vector of enums has, and that strategies do not run in the order pushed.
//!
//! [`lottery`] puts the pattern to work on counting rules and prize tables.

mod batch;
pub mod lottery;
mod strategy;

#[cfg(feature = "example")]
#[doc(hidden)]
#[path = "../examples/strategy.rs"]
pub mod example;

pub use self::{
    batch::{Batch, Error},
    strategy::{FromFn, Strategy, boxed, from_fn},
};
