//! What the pattern crates make, choose and settle.
//!
//! The products know nothing of the patterns, so a benchmark of two forms compares only their
//! dispatch. Every pattern's crate but `proxy` builds this one, so it does no I/O and keeps its
//! dependencies light. The lottery is most of it, and is a feature that is on by default.

pub mod beverage;
pub mod cells;
#[cfg(feature = "lottery")]
pub mod lottery;
pub mod name;
pub mod operator;
pub mod text;
