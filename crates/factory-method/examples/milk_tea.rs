//! Adds milk tea, and a shop that makes it, without touching any library code.

use std::io::{self, Write};

use factory_method::{
    Creator, HongKongShop, Registry, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Cup, Preferences},
};

struct MilkTea {
    name: String,
}

impl Beverage for MilkTea {
    fn name(&self) -> &str {
        &self.name
    }

    fn topping(&self) -> Option<&str> {
        Some("milk")
    }
}

struct MilkTeaShop;

impl Creator for MilkTeaShop {
    type Beverage = MilkTea;

    fn create(&self, tea: AnyBeverage) -> MilkTea {
        MilkTea { name: tea.name().replace("tea", "milk tea") }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let usual = Preferences::default();
    let mut menu = Registry::<Cup, AnyBeverage>::new();
    menu.register("bubble tea", move |tea| Ok(TaipeiShop.order(tea, usual)))?;
    menu.register("lemon tea", move |tea| Ok(HongKongShop.order(tea, usual)))?;
    menu.register("milk tea", move |tea| Ok(MilkTeaShop.order(tea, usual)))?;

    for name in menu.names() {
        writeln!(io::stdout(), "{name:>10} -> {}", menu.create(name, AnyBeverage::BlackTea)?)?;
    }
    Ok(())
}
