use std::sync::LazyLock;

use serde::{
    Serialize,
    de::{DeserializeSeed, Error as _, IgnoredAny, SeqAccess},
};

use super::{
    Error, Factory, MediaType, RequestConverter, ResponseConverter, StringConverter,
    charset::Charset, without_none::WithoutNone,
};

const NAME: &str = "XML";

static MEDIA_TYPE: LazyLock<MediaType> =
    LazyLock::new(|| "application/xml".parse().expect("the literal is a media type"));

/// The XML family: `application/xml`, `text/xml` and any `+xml` type.
///
/// The root element takes the name of the struct, so a bare list or number cannot be written.
/// A field that is `None` or an empty list is left out, and reads back as that.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xml;

impl Factory for Xml {
    type Request = XmlConverter;
    type Response = XmlConverter;
    type String = XmlConverter;

    fn name(&self) -> &str {
        NAME
    }

    fn media_type(&self) -> MediaType {
        MEDIA_TYPE.clone()
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<XmlConverter> {
        self.response_converter(media_type)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<XmlConverter> {
        let fits = matches!(media_type.essence(), "application/xml" | "text/xml")
            || media_type.suffix() == Some("xml");
        fits.then(|| Charset::of(media_type).map(XmlConverter))?
    }

    fn string_converter(&self) -> Option<XmlConverter> {
        Some(XmlConverter::default())
    }
}

/// What [`Xml`] makes.
#[derive(Clone, Copy, Debug, Default)]
pub struct XmlConverter(Charset);

impl RequestConverter for XmlConverter {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        self.0.encode(write(value)?).map_err(|reason| Error::encode(NAME, reason))
    }
}

impl ResponseConverter for XmlConverter {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        let charset = if self.0.is_declared() { self.0 } else { prolog_charset(body) };
        let text = charset.decode(body).map_err(|reason| Error::decode(NAME, reason))?;
        let mut xml = quick_xml::de::Deserializer::from_str(&text);
        read_root(&mut xml, seed).map_err(|reason| {
            let position = xml.get_ref().get_ref().buffer_position();
            Error::decode(NAME, format_args!("{reason} near byte {position}"))
        })
    }

    fn omits_empty_lists(&self) -> bool {
        true
    }
}

impl StringConverter for XmlConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        serde_plain::to_string(&value).or_else(|_| write(value))
    }
}

/// Reads the document as a list of one. Read directly, the codec takes the line break after a
/// prolog for the value, and ignores whatever follows the root.
fn read_root<'de, A, S>(mut document: A, seed: S) -> Result<S::Value, A::Error>
where
    A: SeqAccess<'de>,
    S: DeserializeSeed<'de>,
{
    let root = document.next_element_seed(seed)?;
    match document.next_element()? {
        None => root.ok_or_else(|| A::Error::custom("there is no root element")),
        Some(IgnoredAny) => Err(A::Error::custom("there is more after the root element")),
    }
}

fn write<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    quick_xml::se::to_string(&WithoutNone(value)).map_err(|reason| Error::encode(NAME, reason))
}

/// The character set in `<?xml version="1.0" encoding="GBK"?>`.
fn prolog_charset(body: &[u8]) -> Charset {
    let label = || {
        let prolog = body.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
        let (_, rest) = str::from_utf8(prolog).ok()?.split_once("encoding")?;
        // A prolog that can be read as ASCII is not UTF-16, whatever it claims.
        rest.split(['"', '\'']).nth(1).filter(|label| !label.eq_ignore_ascii_case("utf-16"))
    };
    label().and_then(Charset::named).unwrap_or_default()
}
