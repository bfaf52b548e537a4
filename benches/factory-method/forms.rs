//! A tea shop and what it makes, in each form.

use std::hint::black_box;

use factory_method::{
    AnyCreator, Creator, DynCreator, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Cup, Preferences, Topped},
};
use products::beverage::prepare;
use support::Bench;

fn main() {
    support::run_forms(&[forms]);
}

fn forms(bench: &mut Bench) {
    let (chosen, erased) = (AnyCreator::Taipei, DynCreator::new(TaipeiShop));
    let by_hand = |shop: &TaipeiShop| {
        black_box(shop);
        Topped::new(tea(), "tapioca pearls")
    };
    bench
        .job("factory-method/make a tea", 1)
        .with("direct", || by_hand(&TaipeiShop))
        .with("static", || make(&TaipeiShop))
        .with("enum", || make(&chosen))
        .with("dyn", || make(&erased))
        .run();

    let teas = (by_hand(&TaipeiShop), make(&TaipeiShop), make(&chosen), make(&erased));
    assert_eq!([name(&teas.1), name(&teas.2), name(&teas.3)], [teas.0.name(); 3]);
    bench
        .job("factory-method/call it", 1)
        .with("direct", || black_box(&teas.0).name())
        .with("static", || name(&teas.1))
        .with("enum", || name(&teas.2))
        .with("dyn", || name(&teas.3))
        .run();

    let prepared = || prepare(&by_hand(&TaipeiShop), Preferences::default());
    assert_eq!([order(&TaipeiShop), order(&chosen), order(&erased)], [(); 3].map(|()| prepared()));
    bench
        .job("factory-method/work: prepare a cup", 1)
        .with("direct", prepared)
        .with("static", || order(&TaipeiShop))
        .with("enum", || order(&chosen))
        .with("dyn", || order(&erased))
        .run();
}

fn tea() -> AnyBeverage {
    black_box(AnyBeverage::GreenTea)
}

fn make<C: Creator>(shop: &C) -> C::Beverage {
    black_box(shop).create(tea())
}

fn name(tea: &impl Beverage) -> &str {
    black_box(tea).name()
}

fn order(shop: &impl Creator) -> Cup {
    black_box(shop).order(tea(), Preferences::default())
}
