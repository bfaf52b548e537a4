use dispatch_forms::{enum_form, forward};
use serde::{
    Serialize,
    de::{DeserializeOwned, DeserializeSeed},
};

use super::{
    Error, Factory, Form, FormConverter, Json, JsonConverter, MediaType, MessagePack,
    MessagePackConverter, RequestConverter, ResponseConverter, StringConverter, Text,
    TextConverter, Xml, XmlConverter,
};

/// The enum form: one of the built-in families, chosen at run time.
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

// All three products are one type, which `#[enum_form]` would not make them.
#[forward(
    Self::Json => &Json,
    Self::Form => &Form,
    Self::Xml => &Xml,
    Self::MessagePack => &MessagePack,
    Self::Text => &Text,
)]
impl Factory for AnyFactory {
    type Request = AnyConverter;
    type Response = AnyConverter;
    type String = AnyConverter;

    fn request_converter(&self, media_type: &MediaType) -> Option<AnyConverter> {
        Some(AnyConverter(match self {
            Self::Json => Json.request_converter(media_type)?.into(),
            Self::Form => Form.request_converter(media_type)?.into(),
            Self::Xml => Xml.request_converter(media_type)?.into(),
            Self::MessagePack => MessagePack.request_converter(media_type)?.into(),
            Self::Text => Text.request_converter(media_type)?.into(),
        }))
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<AnyConverter> {
        Some(AnyConverter(match self {
            Self::Json => Json.response_converter(media_type)?.into(),
            Self::Form => Form.response_converter(media_type)?.into(),
            Self::Xml => Xml.response_converter(media_type)?.into(),
            Self::MessagePack => MessagePack.response_converter(media_type)?.into(),
            Self::Text => Text.response_converter(media_type)?.into(),
        }))
    }

    fn string_converter(&self) -> Option<AnyConverter> {
        Some(AnyConverter(match self {
            Self::Json => Json.string_converter()?.into(),
            Self::Form => Form.string_converter()?.into(),
            Self::Xml => Xml.string_converter()?.into(),
            Self::MessagePack => match MessagePack.string_converter()? {},
            Self::Text => Text.string_converter()?.into(),
        }))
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
