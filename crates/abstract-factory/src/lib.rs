//! Abstract factory: families of products that must match.
//!
//! A factory's products are associated types, so in static form the compiler keeps one family's
//! products together. The price is that such a trait cannot be `dyn`: each system has one named
//! wrapper that erases the types, for families chosen at run time or written in another crate.

// `#[service]` writes paths that start with this crate's name, and is used inside it too.
#[cfg(feature = "rest")]
extern crate self as abstract_factory;

#[cfg(feature = "accounts")]
pub mod accounts;
pub mod converter;
#[cfg(feature = "rest")]
pub mod rest;

#[cfg(feature = "example")]
#[doc(hidden)]
#[allow(dead_code, reason = "the demo has no use for its `main`")]
#[path = "../examples/abstract_factory.rs"]
pub mod example;
