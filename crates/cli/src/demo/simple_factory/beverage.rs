use simple_factory::beverage::{Level, Preferences, Shop, TeaFactory};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "beverage",
    problem: "A shop should take orders without knowing what is on the menu.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let shop = Shop::new(TeaFactory);
    let preferences = Preferences::default().sugar(Level::new(2)?);
    tour.show("Green-Tea, sugar 2", shop.order("Green-Tea", preferences)?);
    tour.refuse("blak tea", shop.order("blak tea", preferences))
}
