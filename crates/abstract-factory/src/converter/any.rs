use serde::{Serialize, de::DeserializeSeed};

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

/// What [`AnyFactory`] makes.
#[derive(Clone, Copy, Debug)]
pub struct AnyConverter(Converter);

#[derive(Clone, Copy, Debug)]
enum Converter {
    Json(JsonConverter),
    Form(FormConverter),
    Xml(XmlConverter),
    MessagePack(MessagePackConverter),
    Text(TextConverter),
}

macro_rules! delegate {
    ($($family:ident),*) => {
        impl Factory for AnyFactory {
            type Request = AnyConverter;
            type Response = AnyConverter;
            type String = AnyConverter;

            fn name(&self) -> &str {
                match self {
                    $(Self::$family => $family.name(),)*
                }
            }

            fn media_type(&self) -> MediaType {
                match self {
                    $(Self::$family => $family.media_type(),)*
                }
            }

            fn request_converter(&self, media_type: &MediaType) -> Option<AnyConverter> {
                Some(AnyConverter(match self {
                    $(Self::$family => Converter::$family($family.request_converter(media_type)?),)*
                }))
            }

            fn response_converter(&self, media_type: &MediaType) -> Option<AnyConverter> {
                Some(AnyConverter(match self {
                    $(Self::$family => Converter::$family($family.response_converter(media_type)?),)*
                }))
            }

            fn string_converter(&self) -> Option<AnyConverter> {
                Some(AnyConverter(match self {
                    Self::Json => Converter::Json(Json.string_converter()?),
                    Self::Form => Converter::Form(Form.string_converter()?),
                    Self::Xml => Converter::Xml(Xml.string_converter()?),
                    Self::MessagePack => match MessagePack.string_converter()? {},
                    Self::Text => Converter::Text(Text.string_converter()?),
                }))
            }
        }

        impl RequestConverter for AnyConverter {
            fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
                match &self.0 {
                    $(Converter::$family(converter) => converter.encode(value),)*
                }
            }
        }

        impl ResponseConverter for AnyConverter {
            fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
            where
                S: for<'de> DeserializeSeed<'de, Value = T>,
            {
                match &self.0 {
                    $(Converter::$family(converter) => converter.decode_seed(body, seed),)*
                }
            }
        }
    };
}

delegate!(Json, Form, Xml, MessagePack, Text);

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
