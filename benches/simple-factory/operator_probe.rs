//! Each form of operator factory: its instructions and allocations, and its time in turns.

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use crate::{
    forms::{Form, ITEMS, JOBS},
    support::{probe, turns},
};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    for Form { name, passes } in forms::uniform() {
        for (job, mut pass) in JOBS.into_iter().zip(passes) {
            probe::count(ALLOCATOR, &format!("operator/{job}"), name, ITEMS, &mut pass);
        }
    }
    if probe::role().is_none() {
        time("uniform", forms::uniform());
        time("shuffled", forms::shuffled());
    }
}

fn time(order: &str, mut forms: Vec<Form>) {
    let names: Vec<_> = forms.iter().map(|form| form.name).collect();
    for (index, job) in JOBS.into_iter().enumerate() {
        let group = format!("operator/turns {job} {order}");
        turns::record(&group, &names, 500, ITEMS, |at| forms[at].passes[index]());
    }
}
