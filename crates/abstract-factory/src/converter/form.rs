use std::borrow::Cow;

use serde::{Serialize, de::DeserializeSeed};

use super::{
    Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter,
    charset::Charset,
};

const NAME: &str = "form";

/// The form family: `application/x-www-form-urlencoded`.
///
/// It holds a flat struct or map. A list repeats its field's name, and nesting is an error.
#[derive(Clone, Copy, Debug, Default)]
pub struct Form;

impl Factory for Form {
    type Request = FormConverter;
    type Response = FormConverter;
    type String = FormConverter;

    fn name(&self) -> &str {
        NAME
    }

    fn media_type(&self) -> MediaType {
        MediaType(mime::APPLICATION_WWW_FORM_URLENCODED)
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<FormConverter> {
        self.response_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<FormConverter> {
        let fits = media_type.essence() == "application/x-www-form-urlencoded";
        fits.then(|| Charset::of(media_type).map(FormConverter))?
    }

    fn string_converter(&self) -> Option<FormConverter> {
        Some(FormConverter::default())
    }
}

/// What [`Form`] makes.
#[derive(Clone, Copy, Debug, Default)]
pub struct FormConverter(Charset);

impl RequestConverter for FormConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        let form = write(value)?.into_bytes();
        if self.0.is_utf8() {
            return Ok(form);
        }
        transcode(&form, |bytes| self.0.encode(String::from_utf8_lossy(bytes).into_owned()))
            .map_err(|reason| Error::encode(NAME, reason))
    }
}

impl ResponseConverter for FormConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body).trim_ascii_end();
        // The codec reads only UTF-8, and would replace other bytes without a word.
        let form = if self.0.is_utf8() && is_ascii_once_unescaped(body) {
            Cow::Borrowed(body)
        } else {
            transcode(body, |bytes| Ok(self.0.decode_from(bytes, 0)?.into_owned().into_bytes()))
                .map_err(|reason| Error::decode(NAME, reason))?
                .into()
        };
        seed.deserialize(serde_html_form::Deserializer::from_bytes(&form))
            .map_err(|reason| Error::decode(NAME, reason))
    }

    fn omits_empty_lists(&self) -> bool {
        true
    }
}

impl StringConverter for FormConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        serde_plain::to_string(&value).or_else(|_| write(value))
    }
}

fn write<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    serde_html_form::to_string(value).map_err(|reason| Error::encode(NAME, reason))
}

fn is_ascii_once_unescaped(form: &[u8]) -> bool {
    // No early exit, so that the loop is vectorised.
    let pairs = form.iter().zip(form.get(1..).unwrap_or_default());
    form.is_ascii() && !pairs.fold(false, |high, (&a, &b)| high | ((a == b'%') & (b > b'7')))
}

/// Passes the unescaped bytes of each name and value through `convert`, and escapes them again.
fn transcode(
    form: &[u8],
    convert: impl Fn(&[u8]) -> Result<Vec<u8>, String>,
) -> Result<Vec<u8>, String> {
    let is_delimiter = |byte: &u8| matches!(byte, b'&' | b'=' | b'+');
    let mut converted = Vec::with_capacity(form.len());
    for piece in form.split_inclusive(is_delimiter) {
        let delimited = piece.last().is_some_and(is_delimiter);
        let (word, delimiter) = piece.split_at(piece.len() - usize::from(delimited));
        let bytes = convert(&Cow::from(percent_encoding::percent_decode(word)))?;
        converted.extend(form_urlencoded::byte_serialize(&bytes).flat_map(str::bytes));
        converted.extend_from_slice(delimiter);
    }
    Ok(converted)
}
