use simple_factory::operator::{self, Operator};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "operator",
    problem: "A calculator must turn whatever sign was typed into arithmetic.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    tour.show("3.6 × 4.8", operator::from_symbol("×")?.apply_decimal(3.6, 4.8)?);
    tour.refuse("1 ÷ 0", operator::from_symbol("÷")?.apply(1.0, 0.0))
}
