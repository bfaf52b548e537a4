mod batch;
mod lottery;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "A ticket's bets are counted by one of several rules, and pricing should not care which.",
    roles: &[
        ("strategy", "Counting"),
        ("concrete strategies", "Single, Compound"),
        ("context", "price"),
    ],
    three_forms: strategy::example::three_forms,
    stops: &[batch::STOP, lottery::STOP],
};
