//! The families other than JSON, which is in the table of forms, on a 1 KB body.

mod codecs;
mod order;

use abstract_factory::converter::{AnyFactory, Form, MessagePack, Xml};
use serde::{Deserialize, Serialize};
use support::Bench;

use crate::codecs::Codec;

/// A form cannot nest, so it gets a flat body of the same size.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Search {
    page: u32,
    title: Vec<String>,
}

fn main() {
    support::run(&[families]);
}

fn families(bench: &mut Bench) {
    let job = |family| move |verb: &str| format!("converter/{verb} {family}");
    let xml = Codec {
        encode: |value| quick_xml::se::to_string(value).unwrap().into_bytes(),
        decode: |body| quick_xml::de::from_str(str::from_utf8(body).unwrap()).unwrap(),
    };
    xml.compare(bench, job("XML"), &order::order(), Xml, AnyFactory::Xml);

    let pack = Codec {
        encode: |value| rmp_serde::to_vec_named(value).unwrap(),
        decode: |body| rmp_serde::from_slice(body).unwrap(),
    };
    pack.compare(bench, job("MessagePack"), &order::order(), MessagePack, AnyFactory::MessagePack);

    let form = Codec {
        encode: |value| serde_html_form::to_string(value).unwrap().into_bytes(),
        decode: |body| serde_html_form::from_bytes(body).unwrap(),
    };
    let search = Search { page: 3, title: (1..33).map(order::title).collect() };
    form.compare(bench, job("form"), &search, Form, AnyFactory::Form);
}
