//! The registry of the benchmark and its probe.

use factory_method::{Creator, DynCreator, Registry, TaipeiShop, beverage::AnyBeverage};

/// Shops called `branch 0` and so on.
pub(crate) fn registry(count: usize) -> Registry<<DynCreator as Creator>::Beverage, AnyBeverage> {
    let mut registry = Registry::new();
    for branch in 0..count {
        let shop = DynCreator::new(TaipeiShop);
        registry.register(&format!("branch {branch}"), move |tea| Ok(shop.create(tea))).unwrap();
    }
    registry
}
