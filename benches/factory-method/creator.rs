//! Finding a creator by name, against holding it.

mod shops;

use std::hint::black_box;

use factory_method::{Creator, DynCreator, TaipeiShop, beverage::AnyBeverage::GreenTea};
use support::Bench;

fn main() {
    support::run(&[lookup]);
}

fn lookup(bench: &mut Bench) {
    let held = DynCreator::new(TaipeiShop);
    for count in [16, 1024] {
        let registry = shops::registry(count);
        bench
            .job(&format!("creator/{count} names"), 1)
            .with("creator in hand", || black_box(&held).create(GreenTea))
            .with("exact name", || registry.create(black_box("branch 9"), GreenTea).unwrap())
            .with("loose name", || registry.create(black_box("Branch_9"), GreenTea).unwrap())
            .run();
    }
}
