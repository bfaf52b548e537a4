//! One module a subcommand, each with its `Args` and its `run`.

#[cfg(feature = "abstract-factory")]
pub(crate) mod accounts;
#[cfg(all(feature = "bridge", feature = "simple-factory"))]
pub(crate) mod browse;
pub(crate) mod calc;
#[cfg(feature = "simple-factory")]
pub(crate) mod image;
#[cfg(all(feature = "simple-factory", feature = "strategy"))]
pub(crate) mod lottery;
pub(crate) mod order;
