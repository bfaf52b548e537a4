use std::{marker::PhantomData, sync::LazyLock};

use serde::{
    Deserialize, Serialize,
    de::{DeserializeSeed, IgnoredAny},
};

use super::{Declined, Error, Factory, MediaType, RequestConverter, ResponseConverter};

const NAME: &str = "MessagePack";
const MAX_DEPTH: usize = 128;

static MEDIA_TYPE: LazyLock<MediaType> =
    LazyLock::new(|| "application/msgpack".parse().expect("the literal is a media type"));

/// The MessagePack family: `application/msgpack`, its `x-` and `vnd.` spellings, and any
/// `+msgpack` type. Structs are written as maps. Being binary, it makes no string converter.
#[derive(Clone, Copy, Debug, Default)]
pub struct MessagePack;

impl Factory for MessagePack {
    type Request = MessagePackConverter;
    type Response = MessagePackConverter;
    type String = Declined;

    fn name(&self) -> &str {
        NAME
    }

    fn media_type(&self) -> MediaType {
        MEDIA_TYPE.clone()
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<MessagePackConverter> {
        self.response_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<MessagePackConverter> {
        let subtype = media_type.suffix().or(media_type.essence().strip_prefix("application/"))?;
        matches!(subtype, "msgpack" | "x-msgpack" | "vnd.msgpack").then_some(MessagePackConverter)
    }

    fn string_converter(&self) -> Option<Declined> {
        None
    }
}

/// What [`MessagePack`] makes.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct MessagePackConverter;

impl RequestConverter for MessagePackConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        rmp_serde::to_vec_named(value).map_err(|reason| Error::encode(NAME, reason))
    }
}

impl ResponseConverter for MessagePackConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        // The codec's depth limit does not count enums, each of which is a map of one entry. A
        // body that could hold many is first skimmed untyped, where they count as maps.
        if possible_enums(body) > MAX_DEPTH / 2 {
            read(body, PhantomData::<IgnoredAny>)?;
        }
        read(body, seed)
    }
}

fn read<S, T>(body: &[u8], seed: S) -> Result<T, Error>
where
    S: for<'de> DeserializeSeed<'de, Value = T>,
{
    let mut deserializer = rmp_serde::Deserializer::from_read_ref(body);
    deserializer.set_max_depth(MAX_DEPTH);
    let value =
        seed.deserialize(&mut deserializer).map_err(|reason| Error::decode(NAME, reason))?;
    // The codec stops after one value, and any ASCII byte is a number: `<html>` would be 60.
    match bool::deserialize(&mut deserializer) {
        Err(rmp_serde::decode::Error::InvalidMarkerRead(_)) => Ok(value),
        _ => Err(Error::decode(NAME, "there are bytes after the value")),
    }
}

/// Counts the bytes that could open a map of one entry, in byte-wide sums that vectorise.
fn possible_enums(body: &[u8]) -> usize {
    let opens = |&byte: &u8| u8::from((byte == 0x81) | (byte | 1 == 0xdf));
    body.chunks(128).map(|chunk| usize::from(chunk.iter().map(opens).sum::<u8>())).sum()
}
