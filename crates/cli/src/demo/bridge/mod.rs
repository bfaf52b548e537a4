mod views;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "Two views over two kinds of data should take four types that combine, not one for each pair.",
    roles: &[
        ("abstraction", "View: List, Grid"),
        ("implementor", "Adapter: Menu, Squares"),
        ("client", "show"),
    ],
    example: bridge::example::main,
    stops: &[views::STOP],
};
