//! The three forms of each converter family against its codec called directly, on a 1 KB body.

mod order;
#[path = "../support/mod.rs"]
mod support;

use std::{fmt::Debug, hint::black_box};

use abstract_factory::converter::{
    AnyFactory, DynFactory, Factory, Form, Json, MessagePack, RequestConverter, ResponseConverter,
    Xml,
};
use criterion::Criterion;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use self::order::Order;

fn main() {
    support::run(&[make, call]);
}

/// A form cannot nest, so it gets a flat body of the same size.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Search {
    page: u32,
    title: Vec<String>,
}

fn make(c: &mut Criterion) {
    fn form<F: Factory>(c: &mut Criterion, name: &str, factory: F) {
        let media_type = factory.media_type();
        c.benchmark_group("converter/make").bench_function(name, |b| {
            b.iter(|| black_box(&factory).response_converter(black_box(&media_type)));
        });
    }
    c.benchmark_group("converter/make").bench_function("direct", |b| {
        b.iter(abstract_factory::converter::JsonConverter::default);
    });
    form(c, "static", Json);
    form(c, "enum", AnyFactory::Json);
    form(c, "dyn", DynFactory::new(Json));
}

fn call(c: &mut Criterion) {
    let order = order::order();
    let search = Search { page: 3, title: (1..33).map(order::title).collect() };

    let json = Codec::<Order> {
        encode: |value| serde_json::to_vec(value).unwrap(),
        // The quicker of serde_json's two ways in: it checks the UTF-8 once, not string by string.
        decode: |body| serde_json::from_str(str::from_utf8(body).unwrap()).unwrap(),
    };
    let xml = Codec::<Order> {
        encode: |value| quick_xml::se::to_string(value).unwrap().into_bytes(),
        decode: |body| quick_xml::de::from_str(str::from_utf8(body).unwrap()).unwrap(),
    };
    let message_pack = Codec::<Order> {
        encode: |value| rmp_serde::to_vec_named(value).unwrap(),
        decode: |body| rmp_serde::from_slice(body).unwrap(),
    };
    let form = Codec::<Search> {
        encode: |value| serde_html_form::to_string(value).unwrap().into_bytes(),
        decode: |body| serde_html_form::from_bytes(body).unwrap(),
    };
    json.compare(c, &order, Json, AnyFactory::Json);
    xml.compare(c, &order, Xml, AnyFactory::Xml);
    message_pack.compare(c, &order, MessagePack, AnyFactory::MessagePack);
    form.compare(c, &search, Form, AnyFactory::Form);
}

struct Codec<T> {
    encode: fn(&T) -> Vec<u8>,
    decode: fn(&[u8]) -> T,
}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Codec<T> {
    fn compare<F>(&self, c: &mut Criterion, value: &T, factory: F, any: AnyFactory)
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Copy + Send + Sync + 'static,
    {
        let (name, body) = (factory.name(), (self.encode)(value));
        c.benchmark_group(format!("converter/encode {name}"))
            .bench_function("direct", |b| b.iter(|| (self.encode)(black_box(value))));
        c.benchmark_group(format!("converter/decode {name}"))
            .bench_function("direct", |b| b.iter(|| (self.decode)(black_box(&body))));
        time_form(c, "static", factory, value, &body);
        time_form(c, "enum", black_box(any), value, &body);
        time_form(c, "dyn", DynFactory::new(factory), value, &body);
    }
}

fn time_form<T>(c: &mut Criterion, form: &str, factory: impl Factory, value: &T, body: &[u8])
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let request = factory.request_converter(&factory.media_type()).unwrap();
    let response = factory.response_converter(&factory.media_type()).unwrap();
    assert_eq!(request.encode(value).unwrap(), body);
    assert_eq!(&response.decode::<T>(body).unwrap(), value);
    c.benchmark_group(format!("converter/encode {}", factory.name()))
        .bench_function(form, |b| b.iter(|| request.encode(black_box(value)).unwrap()));
    c.benchmark_group(format!("converter/decode {}", factory.name()))
        .bench_function(form, |b| b.iter(|| response.decode::<T>(black_box(body)).unwrap()));
}
