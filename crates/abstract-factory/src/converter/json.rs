use serde::{Serialize, de::DeserializeSeed};

use super::{
    Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter,
    charset::Charset,
};

const NAME: &str = "JSON";

/// The JSON family: `application/json`, `text/json` and any `+json` type.
///
/// JSON has no NaN or infinity. As in `serde_json`, they are written as `null`. A body that is
/// valid UTF-8 is read as that, whatever its `charset` says (RFC 8259, section 11).
#[derive(Clone, Copy, Debug, Default)]
pub struct Json;

impl Json {
    /// Whether `body` is JSON that is read as UTF-8 in spite of its label.
    #[cfg(feature = "rest")]
    pub(crate) fn is_utf8(label: &MediaType, body: &[u8]) -> bool {
        fits(label) && looks_like_utf8(body)
    }
}

impl Factory for Json {
    type Request = JsonConverter;
    type Response = JsonConverter;
    type String = JsonConverter;

    fn name(&self) -> &str {
        NAME
    }

    fn media_type(&self) -> MediaType {
        MediaType(mime::APPLICATION_JSON)
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<JsonConverter> {
        fits(media_type).then(|| Charset::of(media_type).map(JsonConverter))?
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<JsonConverter> {
        fits(media_type).then(|| JsonConverter(Charset::of(media_type).unwrap_or_default()))
    }

    fn string_converter(&self) -> Option<JsonConverter> {
        Some(JsonConverter::default())
    }
}

/// What [`Json`] makes.
#[derive(Clone, Copy, Debug, Default)]
pub struct JsonConverter(Charset);

impl RequestConverter for JsonConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        let text = write(value)?;
        if self.0.is_utf8() {
            return Ok(text.into_bytes());
        }
        let bytes = self.0.encode(text.clone()).map_err(|reason| Error::encode(NAME, reason))?;
        // Bytes that happen to be valid UTF-8 would be read as other characters.
        Ok(if looks_like_utf8(&bytes) { in_ascii(&text).into_bytes() } else { bytes })
    }
}

impl ResponseConverter for JsonConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let is_mislabelled = !self.0.is_utf8() && looks_like_utf8(body);
        let charset = if is_mislabelled { Charset::default() } else { self.0 };
        let text = charset.decode(body).map_err(|reason| Error::decode(NAME, reason))?;
        let mut json = serde_json::Deserializer::from_str(&text);
        let value = seed.deserialize(&mut json).and_then(|value| json.end().map(|()| value));
        value.map_err(|reason| Error::decode(NAME, reason))
    }
}

impl StringConverter for JsonConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        serde_plain::to_string(&value).or_else(|_| write(value))
    }
}

fn write<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    serde_json::to_string(value).map_err(|reason| Error::encode(NAME, reason))
}

fn fits(media_type: &MediaType) -> bool {
    matches!(media_type.essence(), "application/json" | "text/json")
        || media_type.suffix() == Some("json")
}

/// UTF-16 and ISO-2022-JP can be valid UTF-8 too, but hold control codes that JSON never does.
fn looks_like_utf8(body: &[u8]) -> bool {
    str::from_utf8(body).is_ok_and(|text| !text.contains(['\0', '\x1b']))
}

fn in_ascii(json: &str) -> String {
    let escape = |unit| match u8::try_from(unit) {
        Ok(byte @ ..0x80) => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.encode_utf16().map(escape).collect()
}
