//! Each form of operator factory: its instructions and allocations.

#[path = "operator/forms.rs"]
mod forms;

use std::alloc::System;

use simple_factory::operator::{self, Multiply, Operator};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use support::probe;

use crate::forms::{ITEMS, JOBS, form};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    support::run(&[|_| {
        // Only multiplication: the one input that the direct and static forms can take.
        let symbols = vec!["*"; ITEMS];
        let checked = |symbol: &str| operator::from_symbol(symbol).unwrap();
        let fixed = [
            form("direct", &symbols, move |sign| (checked(sign), Multiply).1, Operator::apply),
            form(
                "static",
                &symbols,
                move |sign| (checked(sign), operator::multiply()).1,
                Operator::apply,
            ),
        ];
        for (name, passes) in fixed.into_iter().chain(forms::run_time_forms(&symbols)) {
            for (job, mut pass) in JOBS.into_iter().zip(passes) {
                probe::count(ALLOCATOR, &format!("operator/{job}"), name, ITEMS, &mut pass);
            }
        }
    }]);
}
