//! A generated client against the same calls written by hand on reqwest.

mod order;
mod shop;

use std::hint::black_box;

use support::Bench;
use tokio::runtime::Runtime;

use self::{
    order::Order,
    shop::{ByHand, Shop, ShopClient},
};

const CALLS: usize = 20;

fn main() {
    support::run(&[call]);
}

fn call(bench: &mut Bench) {
    let (base, order, runtime) = (shop::serve(), order::order(), &shop::runtime());
    let (shop, hand) = (ShopClient::new(shop::client(&base)), ByHand::new(&base));
    let mut compare = |job, by_hand: &dyn Fn(), generated: &dyn Fn()| {
        bench
            .job(job, CALLS)
            .seconds(6)
            .with("reqwest", by_hand)
            .with("generated", generated)
            .run();
    };
    compare(
        "rest/GET",
        &pass(runtime, async || hand.order("red mug", 2).await),
        &pass(runtime, async || shop.order("red mug", 2).await.unwrap()),
    );
    compare(
        "rest/POST",
        &pass(runtime, async || hand.place(&order).await),
        &pass(runtime, async || shop.place(&order).await.unwrap()),
    );
}

fn pass(runtime: &Runtime, call: impl AsyncFn() -> Order) -> impl Fn() {
    assert_eq!(runtime.block_on(call()), order::order());
    move || {
        runtime.block_on(async {
            for _ in 0..CALLS {
                black_box(call().await);
            }
        });
    }
}
