//! What each dispatch form costs besides time.
#![allow(dead_code, reason = "the forms and the work are shared with the timed benchmark")]

#[path = "dispatch/forms.rs"]
mod forms;
#[path = "dispatch/growth.rs"]
mod growth;
#[path = "../support/mod.rs"]
mod support;
#[path = "dispatch/work.rs"]
mod work;

use std::{alloc::System, hint::black_box, time::Instant};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use crate::{
    forms::{apply_all, four, shuffled},
    support::probe,
    work::Arithmetic,
};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const ITEMS: usize = 128 << 10;

fn main() {
    let (items, mut outputs) = (shuffled(ITEMS, 4), vec![0.0; ITEMS]);
    four::each::<Arithmetic>(&items, &mut |name, pass| {
        let pass = &mut || pass(black_box(&3.0), black_box(&mut outputs));
        probe::count(ALLOCATOR, "dispatch/call", name, ITEMS, pass);
    });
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
        probe::record("dispatch/build allocations", name, allocations / ITEMS as f64, "");
    }
    break_even("1 Ki", 1 << 10);
    break_even("128 Ki", ITEMS);
    growth::measure();
}

/// Records the first pass after which a batch, building included, has beaten a vector of enums.
fn break_even(label: &str, len: usize) {
    fn median(mut work: impl FnMut()) -> f64 {
        let mut times = [(); 201].map(|()| {
            let start = Instant::now();
            work();
            start.elapsed()
        });
        times.select_nth_unstable(100).1.as_secs_f64()
    }
    let (items, mut outputs) = (shuffled(len, 4), vec![0.0; len]);
    let (enums, batch) = (four::enums::<Arithmetic>(&items), four::batch::<Arithmetic>(&items));
    let lost = median(|| drop(black_box(four::batch::<Arithmetic>(&items))))
        - median(|| drop(black_box(four::enums::<Arithmetic>(&items))));
    let gained = median(|| apply_all(&enums, black_box(&3.0), black_box(&mut outputs)))
        - median(|| batch.apply_into(black_box(&3.0), black_box(&mut outputs)).unwrap());
    let passes = if gained > 0.0 { (lost / gained).ceil().max(1.0) } else { f64::INFINITY };
    probe::record(&format!("dispatch/break even {label}"), "passes", passes, "");
}
