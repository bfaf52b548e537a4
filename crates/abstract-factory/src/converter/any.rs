use dispatch_forms::{enum_form, forward};
use serde::{
    Serialize,
    de::{DeserializeOwned, DeserializeSeed},
};

use super::{
    Declined, Error, Factory, Form, FormConverter, Json, JsonConverter, MediaType, MessagePack,
    MessagePackConverter, RequestConverter, ResponseConverter, StringConverter, Text,
    TextConverter, Xml, XmlConverter,
};

/// The enum form: one of the built-in families, chosen at run time.
#[enum_form(Factory<Request = AnyConverter, Response = AnyConverter, String = AnyConverter>)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyFactory {
    /// [`Json`]
    Json,
    /// [`Form`]
    Form,
    /// [`Xml`]
    Xml,
    /// [`MessagePack`]
    MessagePack,
    /// [`Text`]
    Text,
}

impl AnyFactory {
    /// The built-in family of `media_type`, whatever its parameters say.
    pub(crate) fn for_media_type(media_type: &MediaType) -> Option<Self> {
        let bare = media_type.essence().parse().ok()?;
        let all = [Self::Json, Self::Form, Self::Xml, Self::MessagePack, Self::Text];
        all.into_iter().find(|family| family.response_converter(&bare).is_some())
    }
}

/// What [`AnyFactory`] makes.
#[derive(Clone, Copy, Debug)]
pub struct AnyConverter(Converter);

#[enum_form(RequestConverter, ResponseConverter)]
#[derive(Clone, Copy, Debug)]
enum Converter {
    Json(JsonConverter),
    Form(FormConverter),
    Xml(XmlConverter),
    MessagePack(MessagePackConverter),
    Text(TextConverter),
}

macro_rules! from_converters {
    ($($converter:ty),*) => {$(
        impl From<$converter> for AnyConverter {
            #[inline]
            fn from(converter: $converter) -> Self {
                Self(converter.into())
            }
        }
    )*};
}

from_converters!(JsonConverter, FormConverter, XmlConverter, MessagePackConverter, TextConverter);

impl From<Declined> for AnyConverter {
    fn from(declined: Declined) -> Self {
        match declined {}
    }
}

#[forward(Self(converter) => converter)]
impl RequestConverter for AnyConverter {}

#[forward(Self(converter) => converter)]
impl ResponseConverter for AnyConverter {}

impl StringConverter for AnyConverter {
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error> {
        match &self.0 {
            Converter::Json(converter) => converter.stringify(value),
            Converter::Form(converter) => converter.stringify(value),
            Converter::Xml(converter) => converter.stringify(value),
            Converter::MessagePack(_) => Err(Error::encode(MessagePack.name(), "it is not text")),
            Converter::Text(converter) => converter.stringify(value),
        }
    }
}
