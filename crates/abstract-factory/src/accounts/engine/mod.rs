//! What every family shares: accounts, sessions, codes and limits.

pub(super) mod admin;
pub(super) mod codes;
mod entry;
pub(super) mod import;
mod links;
pub(super) mod policy;
pub(super) mod proxy;
mod sending;
pub(super) mod stock;
pub(super) mod system;
pub(super) mod throttle;
