//! Every form of creator, and the registry.

use std::{num::ParseIntError, thread};

use factory_method::{
    AnyCreator, Creator, DynCreator, Error, HongKongShop, Registry, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Level, Preferences, Topped},
    from_fn,
};

#[test]
fn every_form_runs_the_shared_workflow_on_its_own_product() {
    fn check(shop: impl Creator, topping: &str) {
        assert_eq!(shop.create(AnyBeverage::BlackTea).topping(), Some(topping));
        let preferences = Preferences::default().sugar(Level::new(10).unwrap());
        assert_eq!(
            shop.order(AnyBeverage::GreenTea, preferences).to_string(),
            format!("green tea: add {topping}, add sugar (10/10), add ice (5/10), shake, package")
        );
    }
    check(TaipeiShop, "tapioca pearls");
    check(HongKongShop, "lemon slices");
    check(AnyCreator::Taipei, "tapioca pearls");
    check(AnyCreator::HongKong, "lemon slices");
    check(DynCreator::new(TaipeiShop), "tapioca pearls");
    check(Box::new(HongKongShop) as Box<dyn Creator<Beverage = Topped>>, "lemon slices");
    check(from_fn(|tea| Topped::new(tea, "mint")), "mint");
}

fn radixes() -> Registry<u32, &'static str, ParseIntError> {
    let mut registry = Registry::new();
    for (name, radix) in [("base ten", 10), ("binary", 2), ("base sixteen", 16)] {
        registry.register(name, move |text| u32::from_str_radix(text, radix)).unwrap();
    }
    registry
}

#[test]
fn a_registry_lists_in_order_and_serves_other_threads() {
    let registry = radixes();
    assert!(registry.names().eq(["base sixteen", "base ten", "binary"]));
    let made = thread::scope(|scope| scope.spawn(|| registry.create("Base-Sixteen", "ff")).join());
    assert_eq!(made.unwrap(), Ok(255));
}

#[test]
fn a_duplicate_is_refused_and_the_first_creator_stays() {
    let mut registry = radixes();
    assert_eq!(registry.register("BINARY", |_| Ok(0)), Err(Error::Duplicate("BINARY".into())));
    assert_eq!(registry.create("BINARY", "101"), Ok(5));
}

#[test]
fn an_unknown_name_and_a_failed_creator_are_distinct() {
    let unknown = radixes().create("binery", "1").unwrap_err();
    assert!(matches!(unknown, Error::Unknown(name) if name.suggestion() == Some("binary")));
    assert!(matches!(radixes().create("binary", "2"), Err(Error::Failed { .. })));
}
