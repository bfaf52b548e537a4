//! Puts coffee on the menu from outside the crate, by wrapping the closed factory in another.

use std::io::{self, Write};

use simple_factory::{
    UnknownName,
    beverage::{Beverage, Factory, Preferences, Shop, TeaFactory},
};

struct Coffee;

impl Beverage for Coffee {
    fn name(&self) -> &str {
        "coffee"
    }
}

struct WithCoffee;

impl Factory for WithCoffee {
    type Beverage = Box<dyn Beverage>;

    fn make(&self, name: &str) -> Result<Self::Beverage, UnknownName> {
        match name {
            "coffee" => Ok(Box::new(Coffee)),
            tea => Ok(Box::new(TeaFactory.make(tea)?)),
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let shop = Shop::new(WithCoffee);
    for name in ["coffee", "green tea"] {
        writeln!(io::stdout(), "{}", shop.order(name, Preferences::default())?)?;
    }
    Ok(())
}
