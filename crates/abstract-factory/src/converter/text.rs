use serde::{Serialize, de::DeserializeSeed};

use super::{
    Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter,
    charset::Charset,
};

const NAME: &str = "text";

/// The plain-text family: `text/plain`. It holds one string, number, boolean or unit variant.
#[derive(Clone, Copy, Debug, Default)]
pub struct Text;

impl Factory for Text {
    type Request = TextConverter;
    type Response = TextConverter;
    type String = TextConverter;

    fn name(&self) -> &str {
        NAME
    }

    fn media_type(&self) -> MediaType {
        MediaType(mime::TEXT_PLAIN_UTF_8)
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<TextConverter> {
        self.response_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<TextConverter> {
        let fits = media_type.essence() == "text/plain";
        fits.then(|| Charset::of(media_type).map(TextConverter))?
    }

    fn string_converter(&self) -> Option<TextConverter> {
        Some(TextConverter::default())
    }
}

/// What [`Text`] makes.
#[derive(Clone, Copy, Debug, Default)]
pub struct TextConverter(Charset);

impl RequestConverter for TextConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        self.0.encode(self.stringify(value)?).map_err(|reason| Error::encode(NAME, reason))
    }
}

impl ResponseConverter for TextConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let text = self.0.decode(body).map_err(|reason| Error::decode(NAME, reason))?;
        seed.deserialize(serde_plain::Deserializer::new(&text))
            .map_err(|reason| Error::decode(NAME, reason))
    }
}

impl StringConverter for TextConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        serde_plain::to_string(&value).map_err(|reason| Error::encode(NAME, reason))
    }
}
