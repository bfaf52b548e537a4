//! The values that the rest of the system passes around.

pub(super) mod contact;
pub(super) mod family;
pub(super) mod identity;
pub(super) mod key;
pub(super) mod language;
pub(super) mod phone;
pub(super) mod secret;
pub(super) mod session;
pub(super) mod user;
