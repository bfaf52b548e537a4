//! A generated client against the same calls written by hand on reqwest.

mod order;
mod shop;
#[path = "../support/mod.rs"]
mod support;

use std::{hint::black_box, time::Instant};

use abstract_factory::rest::{Call, http::Method};
use criterion::Criterion;

use self::{
    order::Order,
    shop::{ByHand, Shop, ShopClient},
};

fn main() {
    support::run(&[build, call]);
}

fn build(c: &mut Criterion) {
    const BASE: &str = "http://shop.test/v2/";
    let (client, hand) = (shop::client(BASE), ByHand::new(BASE));
    let shop = ShopClient::new(client.clone());
    let reqwest = || hand.get("orders", black_box("red mug"), black_box(2)).build().unwrap();
    let generated = || shop.order(black_box("red mug"), black_box(2));
    let builder = || -> Call<Order> {
        let request = client.request(Method::GET, "orders/{id}");
        request.path("id", black_box("red mug")).query("page", black_box(2)).call()
    };
    for call in [generated(), builder()] {
        assert_eq!(call.request().unwrap().uri(), reqwest().url().as_str());
    }
    c.benchmark_group("rest/build")
        .bench_function("reqwest", |b| b.iter(reqwest))
        .bench_function("builder", |b| b.iter(builder))
        .bench_function("generated", |b| b.iter(generated));
}

fn call(c: &mut Criterion) {
    let (base, order) = (shop::serve(), order::order());
    let (shop, hand) = (ShopClient::new(shop::client(&base)), ByHand::new(&base));
    let runtime = shop::runtime();
    macro_rules! time {
        ($group:literal, $name:literal, $call:expr) => {
            assert_eq!(runtime.block_on(async { $call }), order);
            c.benchmark_group($group).bench_function($name, |b| {
                b.iter_custom(|count| {
                    let start = Instant::now();
                    runtime.block_on(async {
                        for _ in 0..count {
                            black_box($call);
                        }
                    });
                    start.elapsed()
                });
            });
        };
    }
    time!("rest/GET JSON", "reqwest", hand.order("red mug", 2).await);
    time!("rest/GET JSON", "generated", shop.order("red mug", 2).await.unwrap());
    time!("rest/POST JSON", "reqwest", hand.place(&order).await);
    time!("rest/POST JSON", "generated", shop.place(&order).await.unwrap());
}
