//! The three forms of each converter family, and its codec called directly, on a 1 KB body.

use std::{fmt::Debug, hint::black_box};

use abstract_factory::converter::{
    AnyFactory, DynFactory, Factory, Form, Json, MessagePack, RequestConverter, ResponseConverter,
    Xml,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::order::{self, Order};

type Time<'a> = dyn FnMut(&str, &mut [(&str, &mut dyn FnMut())]) + 'a;

/// A form cannot nest, so it gets a flat body of the same size.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Search {
    page: u32,
    title: Vec<String>,
}

/// Gives `time` each job: its name, and the contenders, which have been seen to agree.
pub(crate) fn each_job(time: &mut Time<'_>) {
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
    json.compare(time, &order, Json, AnyFactory::Json);
    xml.compare(time, &order, Xml, AnyFactory::Xml);
    message_pack.compare(time, &order, MessagePack, AnyFactory::MessagePack);
    form.compare(time, &search, Form, AnyFactory::Form);
}

struct Codec<T> {
    encode: fn(&T) -> Vec<u8>,
    decode: fn(&[u8]) -> T,
}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Codec<T> {
    fn compare<F>(&self, time: &mut Time<'_>, value: &T, factory: F, any: AnyFactory)
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Copy + Send + Sync + 'static,
    {
        let (name, body) = (factory.name(), &(self.encode)(value));
        let mut fixed = jobs(factory, value, body);
        let mut chosen = jobs(black_box(any), value, body);
        let mut erased = jobs(DynFactory::new(factory), value, body);
        time(
            &format!("encode {name}"),
            &mut [
                ("direct", &mut || drop(black_box((self.encode)(black_box(value))))),
                ("static", &mut fixed.0),
                ("enum", &mut chosen.0),
                ("dyn", &mut erased.0),
            ],
        );
        time(
            &format!("decode {name}"),
            &mut [
                ("direct", &mut || drop(black_box((self.decode)(black_box(body))))),
                ("static", &mut fixed.1),
                ("enum", &mut chosen.1),
                ("dyn", &mut erased.1),
            ],
        );
    }
}

/// Encoding and decoding, in one form.
fn jobs<T>(factory: impl Factory, value: &T, body: &[u8]) -> (impl FnMut(), impl FnMut())
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let request = factory.request_converter(&factory.media_type()).unwrap();
    let response = factory.response_converter(&factory.media_type()).unwrap();
    assert_eq!(request.encode(value).unwrap(), body);
    assert_eq!(&response.decode::<T>(body).unwrap(), value);
    (
        move || drop(black_box(request.encode(black_box(value)).unwrap())),
        move || drop(black_box(response.decode::<T>(black_box(body)).unwrap())),
    )
}
