//! A rules engine: a `Registry` builds offers from a file, and a `Batch` runs them.
//!
//! Give it the path of your own file, or it uses `rules.toml`, which stands beside this one.

use std::{env, fs};

use factory_method::{Config, Registry};
use serde::Deserialize;
use strategy::{Batch, Strategy, boxed};

/// How many orders are priced at once. Their discounts then fit the processor's cache.
const AT_ONCE: usize = 1024;

/// Amounts are in fen.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    amount: u32,
    items: u32,
}

/// Gives the discount on an order.
type Offer = Box<dyn Strategy<Order, Output = u32> + Send + Sync>;

/// Reads the offers in `text`.
pub fn offers(text: &str) -> anyhow::Result<Batch<Order, u32>> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct File {
        offers: Vec<Config>,
    }

    // The batch can take an offer out of a box that `boxed` made, and so store each kind together.
    let mut kinds = Registry::<Offer, Config>::new();
    kinds.register_kind("percent", |offer: Percent| Ok(boxed(offer)))?;
    kinds.register_kind("threshold", |offer: Threshold| Ok(boxed(offer)))?;
    kinds.register_kind("per item", |offer: PerItem| Ok(boxed(offer)))?;

    let configs = toml::from_str::<File>(text)?.offers;
    Ok(configs.into_iter().map(|config| kinds.build(config)).collect::<Result<_, _>>()?)
}

/// What each offer would have cost.
pub fn costs(offers: &Batch<Order, u32>, orders: &[Order]) -> Result<Vec<u64>, strategy::Error> {
    let (mut totals, mut discounts) = (vec![0; offers.len()], Vec::new());
    for orders in orders.chunks(AT_ONCE) {
        discounts.resize(offers.len() * orders.len(), 0);
        offers.apply_many_into(orders, &mut discounts)?;
        for (total, row) in totals.iter_mut().zip(discounts.chunks(orders.len())) {
            *total += row.iter().copied().map(u64::from).sum::<u64>();
        }
    }
    Ok(totals)
}

/// Made-up orders of up to 400 yuan, the same in every run.
pub fn orders(count: usize) -> Vec<Order> {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..count).map(|_| Order { amount: rng.u32(1000..40_000), items: rng.u32(1..10) }).collect()
}

/// A share of the amount.
#[derive(Debug, Deserialize)]
pub struct Percent {
    pub(crate) percent: u8,
}

impl Strategy<Order> for Percent {
    type Output = u32;

    fn apply(&self, order: &Order) -> u32 {
        order.amount * u32::from(self.percent) / 100
    }
}

/// A fixed sum off an order of at least some amount.
#[derive(Debug, Deserialize)]
pub struct Threshold {
    pub(crate) least: u32,
    pub(crate) off: u32,
}

impl Strategy<Order> for Threshold {
    type Output = u32;

    fn apply(&self, order: &Order) -> u32 {
        if order.amount >= self.least { self.off } else { 0 }
    }
}

/// A sum off each item but the first few.
#[derive(Debug, Deserialize)]
pub struct PerItem {
    pub(crate) after: u32,
    pub(crate) off: u16,
}

impl Strategy<Order> for PerItem {
    type Output = u32;

    fn apply(&self, order: &Order) -> u32 {
        order.items.saturating_sub(self.after) * u32::from(self.off)
    }
}

#[allow(clippy::print_stdout)]
fn main() -> anyhow::Result<()> {
    let offers = match env::args_os().nth(1) {
        Some(path) => offers(&fs::read_to_string(path)?)?,
        None => offers(include_str!("rules.toml"))?,
    };
    println!("{} offers of {} kinds, on a million orders:", offers.len(), offers.types());
    for (number, fen) in (1..).zip(costs(&offers, &orders(1_000_000))?) {
        println!("offer {number}: {:>10} yuan", fen / 100);
    }
    Ok(())
}
