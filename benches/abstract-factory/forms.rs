//! A family of converters, in each form.

mod order;

use std::hint::black_box;

use abstract_factory::converter::{
    AnyFactory, DynFactory, Factory, Json, JsonConverter, RequestConverter, ResponseConverter,
    StringConverter,
};
use support::Bench;

use crate::order::Order;

fn main() {
    support::run(&[make_and_call, work]);
}

fn make_and_call(bench: &mut Bench) {
    fn make<F: Factory>(factory: &F) -> Option<F::String> {
        black_box(factory).string_converter()
    }
    fn call(converter: &impl StringConverter) -> String {
        black_box(converter).stringify(black_box("red mug")).unwrap()
    }
    let (chosen, erased) = (AnyFactory::Json, DynFactory::new(Json));
    bench
        .job("abstract-factory/make a converter", 1)
        .with("direct", || Some((black_box(&Json), JsonConverter::default()).1))
        .with("static", || make(&Json))
        .with("enum", || make(&chosen))
        .with("dyn", || make(&erased))
        .run();

    let made = (make(&Json).unwrap(), make(&chosen).unwrap(), make(&erased).unwrap());
    assert_eq!([call(&made.0), call(&made.1), call(&made.2)], ["red mug"; 3]);
    bench
        .job("abstract-factory/call it", 1)
        .with("direct", || black_box(&made.0).stringify(black_box("red mug")).unwrap())
        .with("static", || call(&made.0))
        .with("enum", || call(&made.1))
        .with("dyn", || call(&made.2))
        .run();
}

fn work(bench: &mut Bench) {
    fn encode(factory: &impl Factory, order: &Order) -> impl Fn() -> Vec<u8> {
        let converter = factory.request_converter(&factory.media_type()).unwrap();
        let pass = move || black_box(&converter).encode(black_box(order)).unwrap();
        assert_eq!(pass(), serde_json::to_vec(order).unwrap());
        pass
    }
    fn decode(factory: &impl Factory, body: &[u8]) -> impl Fn() -> Order {
        let converter = factory.response_converter(&factory.media_type()).unwrap();
        let pass = move || black_box(&converter).decode(black_box(body)).unwrap();
        assert_eq!(pass(), order::order());
        pass
    }
    let (order, chosen, erased) = (&order::order(), AnyFactory::Json, DynFactory::new(Json));
    bench
        .job("abstract-factory/encode 1 KB of JSON", 1)
        .with("direct", || serde_json::to_vec(black_box(order)).unwrap())
        .with("static", encode(&Json, order))
        .with("enum", encode(&chosen, order))
        .with("dyn", encode(&erased, order))
        .run();

    // The quicker of serde_json's two ways in: it checks the UTF-8 once, not string by string.
    let by_hand = |body| serde_json::from_str::<Order>(str::from_utf8(body).unwrap()).unwrap();
    let body = &serde_json::to_vec(order).unwrap();
    bench
        .job("abstract-factory/decode 1 KB of JSON", 1)
        .with("direct", || by_hand(black_box(body)))
        .with("static", decode(&Json, body))
        .with("enum", decode(&chosen, body))
        .with("dyn", decode(&erased, body))
        .run();
}
