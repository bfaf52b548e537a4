//! How often each way to make a tea allocates.

mod shops;

use std::{alloc::System, hint::black_box};

use factory_method::{
    AnyCreator, Creator, DynCreator, TaipeiShop, beverage::AnyBeverage::GreenTea,
};
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use support::{Unit, probe};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn main() {
    support::run(&[|_| {
        let (erased, registry) = (DynCreator::new(TaipeiShop), shops::registry(16));
        count("static", || TaipeiShop.create(GreenTea));
        count("enum", || AnyCreator::Taipei.create(GreenTea));
        count("dyn", || erased.create(GreenTea));
        count("dyn, by a loose name", || registry.create("Branch_9", GreenTea).unwrap());
    }]);
}

fn count<T>(name: &str, make: impl FnOnce() -> T) {
    let allocations = probe::allocations(ALLOCATOR, || drop(black_box(make())));
    probe::record("creator/allocations", name, allocations as f64, Unit::Count);
}
