use abstract_factory::converter::{AnyFactory, Chain, RequestConverter, ResponseConverter};
use serde::{Deserialize, Serialize};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "converter",
    problem: "Whatever writes a format must be paired with what reads it.",
    run,
};

#[derive(Serialize, Deserialize)]
struct Item {
    name: String,
    price: u32,
}

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let chain = Chain::from_iter([AnyFactory::Json, AnyFactory::Form, AnyFactory::Xml]);
    let item = Item { name: "red mug".into(), price: 35 };
    for media_type in ["application/vnd.shop+json", "application/x-www-form-urlencoded", "text/xml"]
    {
        let (converter, _) = chain.request_converter(Some(&media_type.parse()?))?;
        tour.show(
            format_args!("an item as {media_type}"),
            String::from_utf8(converter.encode(&item)?)?,
        );
    }
    let body = r#"{"name":"red mug","price":"free"}"#;
    tour.refuse(body, chain.response_converter(None)?.decode::<Item>(body.as_bytes()))
}
