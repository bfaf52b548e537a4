mod registry;
mod storage;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "Tea shops share one workflow, but each makes its own type of drink.",
    roles: &[
        ("product", "Drink: BubbleTea, LemonTea"),
        ("creator", "Shop, whose workflow `order` calls the factory method `make`"),
        ("concrete creators", "Taipei, HongKong"),
        ("client", "visit"),
    ],
    three_forms: factory_method::example::three_forms,
    stops: &[registry::STOP, storage::STOP],
};
