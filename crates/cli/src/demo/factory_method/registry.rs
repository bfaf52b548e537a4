use factory_method::{
    Creator, DynCreator, HongKongShop, Registry, TaipeiShop,
    beverage::{AnyBeverage, Preferences, Topped},
    from_fn,
};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "registry",
    problem: "A new shop should join without anyone editing the factory.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let mut shops = Registry::<DynCreator>::new();
    shops.register("Taipei", |()| Ok(DynCreator::new(TaipeiShop)))?;
    shops.register("Hong Kong", |()| Ok(DynCreator::new(HongKongShop)))?;
    shops.register("Yours", |()| Ok(DynCreator::new(from_fn(|tea| Topped::new(tea, "milk")))))?;
    for name in shops.names() {
        let cup = shops.create(name, ())?.order(AnyBeverage::BlackTea, Preferences::default());
        tour.show(format_args!("black tea at {name:?}"), cup);
    }
    tour.refuse(
        "a second \"taipei\"",
        shops.register("taipei", |()| Ok(DynCreator::new(TaipeiShop))),
    )
}
