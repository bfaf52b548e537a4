mod batch;
mod lottery;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "A till counts a ticket's bets by one of several rules, and the rule changes while it runs.",
    roles: &[
        ("strategy", "Counting"),
        ("concrete strategies", "Single, Compound, a closure"),
        ("context", "Till"),
    ],
    example: strategy::example::main,
    stops: &[batch::STOP, lottery::STOP],
};
