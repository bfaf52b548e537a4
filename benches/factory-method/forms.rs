//! A tea shop and what it makes, in each form.

use std::hint::black_box;

use dispatch_forms::enum_form;
use factory_method::{
    Creator, DynCreator, Registry, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Cup, Preferences, Topped},
};
use products::beverage::prepare;
use support::Bench;

/// The library's two shops both make a `Topped`, so an enum of them makes no enum of products.
#[enum_form(Creator)]
enum AnyShop {
    Taipei(TaipeiShop),
    Plain(PlainShop),
}

struct PlainShop;

impl Creator for PlainShop {
    type Beverage = AnyBeverage;

    fn create(&self, tea: AnyBeverage) -> AnyBeverage {
        tea
    }
}

fn main() {
    support::run(&[forms, by_name]);
}

fn forms(bench: &mut Bench) {
    let (chosen, erased) = (AnyShop::Taipei(TaipeiShop), DynCreator::new(TaipeiShop));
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
    assert_eq!([topping(&teas.1), topping(&teas.2), topping(&teas.3)], [teas.0.topping(); 3]);
    assert_eq!(topping(&make(&AnyShop::Plain(PlainShop))), None);
    bench
        .job("factory-method/call it", 1)
        .with("direct", || black_box(&teas.0).topping())
        .with("static", || topping(&teas.1))
        .with("enum", || topping(&teas.2))
        .with("dyn", || topping(&teas.3))
        .run();

    let prepared = || prepare(&by_hand(&TaipeiShop), Preferences::default());
    assert_eq!([order(&TaipeiShop), order(&chosen), order(&erased)], [(); 3].map(|()| prepared()));
    bench
        .job("factory-method/prepare a cup", 1)
        .with("direct", prepared)
        .with("static", || order(&TaipeiShop))
        .with("enum", || order(&chosen))
        .with("dyn", || order(&erased))
        .run();
}

fn by_name(bench: &mut Bench) {
    let (held, mut shops) = (DynCreator::new(TaipeiShop), Registry::<_, AnyBeverage>::new());
    for branch in 0..16 {
        let shop = held.clone();
        shops.register(&format!("branch {branch}"), move |tea| Ok(shop.create(tea))).unwrap();
    }
    let find = |name| shops.create(black_box(name), tea()).unwrap();
    assert_eq!([find("branch 9").name(), find("Branch_9").name()], [make(&held).name(); 2]);
    bench
        .job("registry/make a tea", 1)
        .with("creator in hand", || make(&held))
        .with("exact name", || find("branch 9"))
        .with("loose name", || find("Branch_9"))
        .run();
}

fn tea() -> AnyBeverage {
    black_box(AnyBeverage::GreenTea)
}

fn make<C: Creator>(shop: &C) -> C::Beverage {
    black_box(shop).create(tea())
}

fn topping(tea: &impl Beverage) -> Option<&str> {
    black_box(tea).topping()
}

fn order(shop: &impl Creator) -> Cup {
    black_box(shop).order(tea(), Preferences::default())
}
