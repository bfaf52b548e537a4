mod beverage;
mod bitmap;
mod operator;
mod table;
mod trace;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "A calculator must turn a sign into an operator, and no caller should know which operators exist.",
    roles: &[
        ("product", "Operator"),
        ("concrete products", "Add, Multiply"),
        ("factory", "any_operator, dyn_operator; the static form names the type and needs none"),
        ("client", "calculate"),
    ],
    example: simple_factory::example::main,
    stops: &[operator::STOP, beverage::STOP, trace::STOP, table::STOP, bitmap::STOP],
};
