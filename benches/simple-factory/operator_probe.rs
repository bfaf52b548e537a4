//! Each form of operator factory: its instructions and allocations, and its time in turns.

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use crate::{
    forms::ITEMS,
    support::{
        forms::{Form, take_turns},
        probe,
    },
};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    for Form { name, jobs } in forms::uniform() {
        for (job, mut pass) in jobs {
            probe::count(ALLOCATOR, &format!("operator/{job}"), name, ITEMS, &mut pass);
        }
    }
    if probe::role().is_none() {
        take_turns("operator/uniform", ITEMS, forms::uniform());
        take_turns("operator/shuffled", ITEMS, forms::shuffled());
    }
}
