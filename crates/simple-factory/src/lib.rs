//! Simple factory: one place picks the product, from a closed set.
//!
//! The caller says what it has (a symbol, a name, a path) and gets something that implements the
//! product's trait, without naming a concrete type. Because the set is closed, each factory here
//! lists its products in one place. The operator, beverage, lottery and trace factories return an
//! enum. The picture and table factories keep their products private behind one type. The price is
//! that a new product means editing the factory. When the set must stay open,
//! use the `factory-method` crate.

pub mod beverage;
#[cfg(feature = "bitmap")]
pub mod bitmap;
pub mod lottery;
pub mod operator;
#[cfg(feature = "table")]
pub mod table;
#[cfg(feature = "trace")]
pub mod trace;

#[cfg(feature = "example")]
#[doc(hidden)]
#[path = "../examples/simple_factory.rs"]
pub mod example;

pub use products::name::UnknownName;
