mod service;

#[allow(dead_code, unreachable_pub, reason = "the demo has no use for its `main`")]
mod example {
    proxy::example!();
}

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "A service needs a guard, and neither it nor its callers should have to change.",
    roles: &[
        ("subject", "Service"),
        ("real subject", "Wiki"),
        ("proxy", "Guard"),
        ("client", "visit"),
    ],
    three_forms: example::three_forms,
    stops: &[service::STOP],
};
