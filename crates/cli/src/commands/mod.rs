//! One module a subcommand, each with its `Args` and its `run`.

pub(crate) mod accounts;
pub(crate) mod browse;
pub(crate) mod calc;
pub(crate) mod image;
pub(crate) mod lottery;
pub(crate) mod order;
