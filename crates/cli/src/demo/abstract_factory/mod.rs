mod accounts;
mod converter;
mod rest;
mod server;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "Each way to sign in has a login and a recovery, and the two must match.",
    roles: &[
        ("abstract factory", "Family"),
        ("products", "Login and Recovery, tied together by their family's Proof"),
        (
            "concrete factories",
            "Password, whose proof is a Secret, and WeChat, whose proof is a QrCode",
        ),
        ("client", "get_back_in"),
    ],
    example: abstract_factory::example::main,
    stops: &[accounts::STOP, converter::STOP, rest::STOP],
};
