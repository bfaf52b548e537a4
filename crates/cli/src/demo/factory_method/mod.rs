mod registry;
mod storage;

use super::tour::Pattern;

pub(super) const PATTERN: Pattern = Pattern {
    problem: "Tea shops share a workflow, but each makes its own type of drink.",
    roles: &[
        ("product", "Drink: BubbleTea, LemonTea"),
        ("creator", "Shop, whose workflow `order` calls the factory method `make`"),
        ("concrete creators", "Taipei, and HongKong, which overrides `order`"),
        ("client", "visit"),
    ],
    example: factory_method::example::main,
    stops: &[registry::STOP, storage::STOP],
};
