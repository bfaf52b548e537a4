//! What would each of 30 offers have cost over last year's million orders?
//!
//! Run it with `--release`. It answers twice, with boxes and with a `Batch`, and times both.

use std::time::Instant;

use strategy::{Batch, Strategy, from_fn};

/// How many orders are priced at once. Their discounts then fit the processor's cache.
const AT_ONCE: usize = 1024;

/// Amounts are in fen.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    amount: u32,
    items: u32,
}

/// Each offer gives the discount on an order.
#[derive(Default)]
#[allow(missing_debug_implementations, reason = "it holds closures")]
pub struct Offers {
    boxes: Vec<Box<dyn Strategy<Order, Output = u32>>>,
    batch: Batch<Order, u32>,
}

impl Offers {
    /// Five kinds of offer, at six levels each.
    pub fn all() -> Self {
        let mut offers = Self::default();
        for level in 1..=6 {
            let (percent, off, least) = (level * 5, level * 500, level * 5000);
            offers.add(move |order| order.amount * percent / 100);
            offers.add(move |order| order.amount.min(off));
            offers.add(move |order| if order.amount >= least { off } else { 0 });
            offers.add(move |order| order.items.saturating_sub(level) * 200);
            offers.add(move |order| (order.amount / 5).min(off));
        }
        offers
    }

    fn add(&mut self, discount: impl Fn(&Order) -> u32 + Copy + Send + Sync + 'static) {
        self.boxes.push(Box::new(from_fn(discount)));
        self.batch.push(from_fn(discount));
    }

    /// Each offer's total, with a virtual call for every offer on every order.
    pub fn cost_by_boxes(&self, orders: &[Order]) -> Vec<u64> {
        let mut totals = vec![0; self.boxes.len()];
        for order in orders {
            for (total, offer) in totals.iter_mut().zip(&self.boxes) {
                *total += u64::from(offer.apply(order));
            }
        }
        totals
    }

    /// The same, with a virtual call for every kind of offer on a thousand orders.
    pub fn cost_by_batch(&self, orders: &[Order]) -> Result<Vec<u64>, strategy::Error> {
        let (mut totals, mut discounts) = (vec![0; self.batch.len()], Vec::new());
        for orders in orders.chunks(AT_ONCE) {
            discounts.resize(self.batch.len() * orders.len(), 0);
            self.batch.apply_many_into(orders, &mut discounts)?;
            for (total, row) in totals.iter_mut().zip(discounts.chunks(orders.len())) {
                *total += row.iter().copied().map(u64::from).sum::<u64>();
            }
        }
        Ok(totals)
    }
}

/// Made-up orders, the same in every run.
pub fn orders(count: usize) -> Vec<Order> {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..count).map(|_| Order { amount: rng.u32(1000..40_000), items: rng.u32(1..10) }).collect()
}

#[allow(clippy::print_stdout)]
fn main() -> Result<(), strategy::Error> {
    let (offers, orders) = (Offers::all(), orders(1_000_000));
    let start = Instant::now();
    let (expected, boxes) = (offers.cost_by_boxes(&orders), start.elapsed());
    let start = Instant::now();
    let (totals, batch) = (offers.cost_by_batch(&orders)?, start.elapsed());
    assert_eq!(totals, expected);

    for (level, kinds) in (1..).zip(totals.chunks(5)) {
        let yuan: String = kinds.iter().map(|fen| format!("{:>10}", fen / 100)).collect();
        println!("level {level}:{yuan} yuan");
    }
    println!("boxes took {boxes:.1?} and the batch {batch:.1?}");
    if cfg!(debug_assertions) {
        println!("These times mean little without --release.");
    }
    Ok(())
}
