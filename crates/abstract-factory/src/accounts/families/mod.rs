//! The concrete factories: one for each way to sign in.

pub mod oauth;
pub mod password;
pub mod sms;
