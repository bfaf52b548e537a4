//! A generic method: a format reads any type that serde can, here 1 KB of JSON.
//!
//! Such a method cannot be called through `dyn`. The usual way round is erased-serde, which makes
//! virtual calls for every field.

#[path = "../abstract-factory/order.rs"]
mod order;

use std::hint::black_box;

use dispatch_forms::{enum_form, forms};
use erased_serde::Deserializer;
use serde::de::DeserializeOwned;
use support::Bench;

use self::order::Order;

#[forms]
trait Format {
    fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> T;
}

#[enum_form(Format)]
enum AnyFormat {
    Json(Json),
    MessagePack(MessagePack),
}

trait ErasedFormat {
    fn open(&self, body: &[u8], read: &mut dyn FnMut(&mut dyn Deserializer<'_>));
}

struct DynFormat(Box<dyn ErasedFormat>);

impl Format for DynFormat {
    fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> T {
        let mut value = None;
        self.0.open(body, &mut |format| value = erased_serde::deserialize(format).ok());
        value.unwrap()
    }
}

pub(crate) fn decode(bench: &mut Bench) {
    fn client(format: &impl Format, body: &[u8]) -> Order {
        black_box(format).decode(black_box(body))
    }
    let (order, chosen, boxed) = (order::order(), AnyFormat::Json(Json), DynFormat(Box::new(Json)));
    let (body, packed) = (&serde_json::to_vec(&order).unwrap(), rmp_serde::to_vec(&order).unwrap());
    let other = client(&AnyFormat::MessagePack(MessagePack), &packed);
    for read in [client(&Json, body), client(&chosen, body), client(&boxed, body), other] {
        assert_eq!(read, order);
    }
    bench
        .job("situations/a generic method, such as serde's", 1)
        .with("static", || client(&Json, body))
        .with("enum", || client(&chosen, body))
        .with("dyn", || client(&boxed, body))
        .run();
}

struct Json;

/// The quicker of serde_json's two ways in: it checks the UTF-8 once, not string by string.
fn json(body: &[u8]) -> serde_json::Deserializer<serde_json::de::StrRead<'_>> {
    serde_json::Deserializer::from_str(str::from_utf8(body).unwrap())
}

impl Format for Json {
    fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> T {
        T::deserialize(&mut json(body)).unwrap()
    }
}

impl ErasedFormat for Json {
    fn open(&self, body: &[u8], read: &mut dyn FnMut(&mut dyn Deserializer<'_>)) {
        read(&mut <dyn Deserializer>::erase(&mut json(body)));
    }
}

struct MessagePack;

impl Format for MessagePack {
    fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> T {
        rmp_serde::from_slice(body).unwrap()
    }
}
