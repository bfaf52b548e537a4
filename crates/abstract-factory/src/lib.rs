//! Abstract factory: families of products that must match.
//!
//! A factory's products are associated types, so in static form the compiler keeps one family's
//! products together. The price is that a `dyn` of such a trait must name those types, and so fits
//! only the families that share them. Each system has one named wrapper that boxes any family's
//! products, for families that are chosen at run time or written in another crate.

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
#[path = "../examples/abstract_factory.rs"]
pub mod example;
