//! The count of allocations covers the whole process, so this test has a binary to itself.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use strategy::{Batch, from_fn};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[test]
fn applying_a_batch_does_not_allocate() {
    let mut batch = Batch::<u32, u32>::new();
    for n in 0..100 {
        batch.push(from_fn(move |input: &u32| input + n));
        batch.push(from_fn(move |input: &u32| input * n));
    }
    let mut outputs = [0; 200];
    // The harness's own thread may allocate during one try, but not during all.
    let allocations = (0..100).map(|_| {
        let region = Region::new(ALLOCATOR);
        batch.apply_into(&3, &mut outputs).unwrap();
        batch.apply_by_type_into(&3, &mut outputs).unwrap();
        batch.apply_many_into(&[3], &mut outputs).unwrap();
        assert_eq!(batch.fold(&3, 0, u32::max), 297);
        region.change().allocations
    });
    assert_eq!(allocations.min(), Some(0));
}
