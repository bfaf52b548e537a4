//! What the pattern crates make, choose and settle.
//!
//! The products know nothing of the patterns, so the same operator or ticket passes through a
//! factory, a registry and a strategy unchanged, and a benchmark compares only the dispatch.
//! Every crate builds this one, so it does no I/O and keeps its dependencies light.

pub mod beverage;
pub mod cells;
pub mod lottery;
pub mod name;
pub mod operator;
pub mod text;
