use serde::{Serialize, de::DeserializeSeed};

use super::{
    Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter,
    charset::Charset,
};

const NAME: &str = "JSON";

/// The JSON family: `application/json`, `text/json` and any `+json` type.
///
/// JSON has no NaN or infinity. As in `serde_json`, they are written as `null`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Json;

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
        self.response_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<JsonConverter> {
        let fits = matches!(media_type.essence(), "application/json" | "text/json")
            || media_type.suffix() == Some("json");
        fits.then(|| Charset::of(media_type).map(JsonConverter))?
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
        self.0.encode(write(value)?).map_err(|reason| Error::encode(NAME, reason))
    }
}

impl ResponseConverter for JsonConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let text = self.0.decode(body).map_err(|reason| Error::decode(NAME, reason))?;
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
