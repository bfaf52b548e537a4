mod service;

#[allow(unreachable_pub, reason = "it is written as a program of its own")]
mod example {
    proxy::example!();
}

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "A wiki needs a guard on each method, and neither it nor its callers should have to change.",
    roles: &[
        ("subject", "Service, with `read` and `history`"),
        ("real subject", "Wiki"),
        ("proxy", "Guard, which requires a Role for each method"),
        ("client", "visit"),
    ],
    example: example::main,
    stops: &[service::STOP],
};
