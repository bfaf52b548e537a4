//! The instructions and allocations of each form of operator factory.
#![allow(dead_code, reason = "the forms are shared with the timed benchmark")]

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use crate::support::probe;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    forms::uniform(&mut |job, name, pass| {
        probe::count(ALLOCATOR, &format!("operator/{job}"), name, forms::ITEMS, pass);
    });
}
