//! What every family shares: accounts, sessions, codes and limits.

pub(super) mod codes;
pub(super) mod policy;
pub(super) mod proxy;
pub(super) mod stock;
pub(super) mod system;
pub(super) mod throttle;
