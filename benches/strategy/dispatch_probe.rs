//! What each dispatch form costs besides time.
#![allow(dead_code, reason = "the forms and the work are shared with the timed benchmark")]

#[path = "dispatch/forms.rs"]
mod forms;
#[path = "dispatch/growth.rs"]
mod growth;
#[path = "dispatch/work.rs"]
mod work;

use std::{alloc::System, hint::black_box};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use support::{Bench, Unit, probe};

use crate::{
    forms::{four, shuffled},
    work::Arithmetic,
};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const ITEMS: usize = 128 << 10;

fn main() {
    support::run(&[counts]);
}

fn counts(_: &mut Bench) {
    let (items, mut outputs) = (shuffled(ITEMS, 4), vec![0.0; ITEMS]);
    for (name, pass) in four::each::<Arithmetic>(&items) {
        let pass = &mut || pass(black_box(&3.0), black_box(&mut outputs));
        probe::count(ALLOCATOR, "dispatch/call", name, ITEMS, pass);
    }
    if probe::role().is_some() {
        return;
    }
    let builds: [(&str, &dyn Fn()); 3] = [
        ("enum", &|| drop(black_box(four::enums::<Arithmetic>(&items)))),
        ("Box<dyn>", &|| drop(black_box(four::boxes::<Arithmetic>(&items)))),
        ("Batch", &|| drop(black_box(four::batch::<Arithmetic>(&items)))),
    ];
    for (name, build) in builds {
        let allocations = probe::allocations(ALLOCATOR, build) as f64;
        probe::record("dispatch/build allocations", name, allocations / ITEMS as f64, Unit::Count);
    }
    growth::measure();
}
