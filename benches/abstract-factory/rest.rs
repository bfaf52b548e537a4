//! A generated client against the same calls written by hand on reqwest.

mod order;
mod shop;

use std::hint::black_box;

use support::Bench;
use tokio::runtime::Runtime;

use self::shop::{ByHand, Shop, ShopClient};

const CALLS: usize = 20;

fn main() {
    support::run(&[build, call]);
}

fn build(bench: &mut Bench) {
    const BASE: &str = "http://shop.test/v2/";
    let (client, hand) = (shop::client(BASE), ByHand::new(BASE));
    let shop = ShopClient::new(client);
    let reqwest = || hand.get("orders", black_box("red mug"), black_box(2)).build().unwrap();
    let generated = || shop.order(black_box("red mug"), black_box(2));
    assert_eq!(generated().request().unwrap().uri(), reqwest().url().as_str());
    bench.job("rest/build", 1).with("reqwest", reqwest).with("generated", generated).run();
}

fn call(bench: &mut Bench) {
    let (base, order) = (shop::serve(), order::order());
    let (shop, hand) = (ShopClient::new(shop::client(&base)), ByHand::new(&base));
    let (control, runtime) = (ByHand::new(&base), &shop::runtime());
    macro_rules! compare {
        ($job:literal, $method:ident($($argument:expr),*)) => {
            let by_hand = async || hand.$method($($argument),*).await;
            let generated = async || shop.$method($($argument),*).await.unwrap();
            assert_eq!(runtime.block_on(by_hand()), runtime.block_on(generated()));
            bench
                .job($job, CALLS)
                .seconds(6)
                .with("reqwest", || pass(runtime, by_hand))
                .with("generated", || pass(runtime, generated))
                .with("reqwest again", || pass(runtime, async || control.$method($($argument),*).await))
                .run();
        };
    }
    compare!("rest/GET JSON", order("red mug", 2));
    compare!("rest/POST JSON", place(&order));
    compare!("rest/GET MessagePack", packed("red mug", 2));
}

fn pass<T>(runtime: &Runtime, call: impl AsyncFn() -> T) {
    runtime.block_on(async {
        for _ in 0..CALLS {
            black_box(call().await);
        }
    });
}
