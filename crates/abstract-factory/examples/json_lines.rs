//! Adds a converter family from outside the crate: JSON Lines, for replies only.

use std::io::{self, Write};

use abstract_factory::converter::{
    Chain, Declined, DynFactory, Error, Factory, Json, MediaType, ResponseConverter,
};
use serde::de::DeserializeSeed;

#[derive(Clone, Copy)]
struct JsonLines;

impl Factory for JsonLines {
    type Request = Declined;
    type Response = Self;
    type String = Declined;

    fn name(&self) -> &str {
        "JSON Lines"
    }

    fn media_type(&self) -> MediaType {
        "application/jsonl".parse().expect("the literal is a media type")
    }

    fn request_converter(&self, _: &MediaType) -> Option<Declined> {
        None
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<Self> {
        (media_type.essence() == "application/jsonl").then_some(Self)
    }

    fn string_converter(&self) -> Option<Declined> {
        None
    }
}

impl ResponseConverter for JsonLines {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let lines =
            serde_json::Deserializer::from_slice(body).into_iter().collect::<Result<_, _>>();
        lines
            .and_then(|lines| seed.deserialize(serde_json::Value::Array(lines)))
            .map_err(|reason| Error::decode("JSON Lines", reason))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let chain = Chain::from_iter([DynFactory::new(Json), DynFactory::new(JsonLines)]);
    let converter = chain.response_converter(Some(&"application/jsonl".parse()?))?;
    let points: Vec<(i32, i32)> = converter.decode(b"[1, 2]\n[3, 4]\n")?;
    writeln!(io::stdout(), "{points:?}")?;
    Ok(())
}
