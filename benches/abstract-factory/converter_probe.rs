//! How often decoding allocates, in each form.

mod order;

use std::alloc::System;

use abstract_factory::converter::{AnyFactory, DynFactory, Factory, Json, ResponseConverter};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use support::{Unit, probe};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    support::run(&[|_| {
        count("static", Json);
        count("enum", AnyFactory::Json);
        count("dyn", DynFactory::new(Json));
    }]);
}

fn count(form: &str, factory: impl Factory) {
    let (order, converter) = (order::order(), factory.response_converter(&factory.media_type()));
    let (body, converter) = (serde_json::to_vec(&order).unwrap(), converter.unwrap());
    let decode = || assert_eq!(converter.decode::<order::Order>(&body).unwrap(), order);
    let allocations = probe::allocations(ALLOCATOR, decode);
    probe::record("converter/allocations", form, allocations as f64, Unit::Count);
}
