mod accounts;
mod converter;
mod rest;
mod server;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "Each way to sign in has a login and a recovery, and the two must match.",
    roles: &[
        ("abstract factory", "Family"),
        ("products", "Login, Recovery"),
        ("concrete factories", "Password, WeChat"),
        ("client", "get_back_in"),
    ],
    three_forms: abstract_factory::example::three_forms,
    stops: &[accounts::STOP, converter::STOP, rest::STOP],
};
