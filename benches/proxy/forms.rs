//! The client that `#[service]` writes, in each form, against one written by hand.

use std::hint::black_box;

use abstract_factory::{
    converter::Json,
    rest::{Call, Client, http, service, transport},
};
use support::Bench;

#[service]
trait Shop {
    #[get("items/{id}/prices")]
    fn prices(&self, #[path] id: &str, #[query] page: u32) -> Call<Vec<u32>>;
}

/// The same client, written on the request builder with no trait.
struct ByHand(Client);

impl ByHand {
    fn prices(&self, id: &str, page: u32) -> Call<Vec<u32>> {
        let request = self.0.request(http::Method::GET, "items/{id}/prices");
        request.path("id", id).query("page", page).call()
    }
}

enum AnyShop {
    Remote(ShopClient),
    Fake(FakeShop),
}

struct FakeShop;

impl Shop for FakeShop {
    fn prices(&self, _: &str, _: u32) -> Call<Vec<u32>> {
        Call::ready(vec![35])
    }
}

impl Shop for AnyShop {
    fn prices(&self, id: &str, page: u32) -> Call<Vec<u32>> {
        match self {
            Self::Remote(shop) => shop.prices(id, page),
            Self::Fake(shop) => shop.prices(id, page),
        }
    }
}

fn main() {
    support::run(&[forms]);
}

fn forms(bench: &mut Bench) {
    // It answers in memory, so that no network hides the difference.
    let server = transport::from_fn(|_| async { Ok(http::Response::new("[35, 32, 29]".into())) });
    let builder = Client::builder().base_url("http://shop.test/").converter(Json);
    let client = builder.transport(server).build().unwrap();
    let generated = || ShopClient::new(client.clone());
    let choose =
        || if black_box(true) { AnyShop::Remote(generated()) } else { AnyShop::Fake(FakeShop) };
    let erase = || -> Box<dyn Shop> {
        if black_box(true) { Box::new(generated()) } else { Box::new(FakeShop) }
    };
    bench
        .job("proxy/make a client", 1)
        .with("direct", || ByHand(client.clone()))
        .with("static", generated)
        .with("enum", choose)
        .with("dyn", erase)
        .run();

    let (hand, fixed, chosen, boxed) = (ByHand(client.clone()), generated(), choose(), erase());
    let by_hand = || black_box(&hand).prices(black_box("red mug"), 2);
    for call in [prices(&fixed), prices(&chosen), prices(&*boxed)] {
        assert_eq!(call.request().unwrap().uri(), by_hand().request().unwrap().uri());
    }
    bench
        .job("proxy/call it, to build a request", 1)
        .with("direct", by_hand)
        .with("static", || prices(&fixed))
        .with("enum", || prices(&chosen))
        .with("dyn", || prices(&*boxed))
        .run();

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let send = |call: Call<Vec<u32>>| runtime.block_on(call.into_future()).unwrap();
    assert_eq!(send(by_hand()), [35, 32, 29]);
    bench
        .job("proxy/send it, and read the reply", 1)
        .with("direct", || send(by_hand()))
        .with("static", || send(prices(&fixed)))
        .with("enum", || send(prices(&chosen)))
        .with("dyn", || send(prices(&*boxed)))
        .run();
}

fn prices(shop: &(impl Shop + ?Sized)) -> Call<Vec<u32>> {
    black_box(shop).prices(black_box("red mug"), 2)
}
