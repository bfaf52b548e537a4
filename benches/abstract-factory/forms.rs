//! A family of converters, in each form.

mod codecs;
mod order;

use std::hint::black_box;

use abstract_factory::converter::{
    AnyFactory, DynFactory, Factory, Json, JsonConverter, StringConverter,
};
use support::Bench;

fn main() {
    support::run_forms(&[make_and_call, work]);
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
    let json = codecs::Codec {
        encode: |value| serde_json::to_vec(value).unwrap(),
        // The quicker of serde_json's two ways in: it checks the UTF-8 once, not string by string.
        decode: |body| serde_json::from_str(str::from_utf8(body).unwrap()).unwrap(),
    };
    let job = |verb: &str| format!("abstract-factory/work: {verb} 1 KB of JSON");
    json.compare(bench, job, &order::order(), Json, AnyFactory::Json);
}
