//! The client's converter factories.
//!
//! Any family can join, in dyn form. The built-in ones are also reached in enum form, because
//! erasure would add more to a call than everything else that the client does. The price is that
//! each body type is compiled for each of them.

use std::any::Any;

use http::HeaderValue;
use serde::{Serialize, de::DeserializeSeed};

use crate::converter::{
    AnyConverter, AnyFactory, Chain, DynFactory, DynRequestConverter, DynResponseConverter,
    DynStringConverter, Error, Factory, Form, Json, MediaType, MessagePack, RequestConverter,
    ResponseConverter, Text, Xml,
};

pub(crate) type Formats = Chain<Format>;

/// What ends every `Accept` header, so that no server need refuse a request because of it.
pub(crate) const ANYTHING: &str = "*/*;q=0.1";

/// An `Accept` header that lists what the factories read, in their order.
pub(crate) fn accept(formats: &Formats) -> Option<HeaderValue> {
    let readable = formats.iter().map(|format| (format, format.media_type()));
    let readable = readable.filter(|(format, own)| format.response_converter(own).is_some());
    let listed: String = (readable.enumerate())
        .map(|(place, (_, own))| match place {
            0 => format!("{}, ", own.essence()),
            _ => format!("{};q=0.{}, ", own.essence(), 10 - place.min(8)),
        })
        .collect();
    (!listed.is_empty()).then(|| (listed + ANYTHING).try_into().ok())?
}

#[derive(Clone, Debug)]
pub(crate) struct Format {
    factory: DynFactory,
    built_in: Option<AnyFactory>,
}

impl Format {
    pub(crate) fn new<F>(factory: F) -> Self
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Send + Sync + 'static,
    {
        let any: &dyn Any = &factory;
        let built_in = match () {
            () if any.is::<Json>() => Some(AnyFactory::Json),
            () if any.is::<Form>() => Some(AnyFactory::Form),
            () if any.is::<Xml>() => Some(AnyFactory::Xml),
            () if any.is::<MessagePack>() => Some(AnyFactory::MessagePack),
            () if any.is::<Text>() => Some(AnyFactory::Text),
            () => any.downcast_ref().copied(),
        };
        Self { factory: DynFactory::new(factory), built_in }
    }
}

impl Factory for Format {
    type Request = Converter<DynRequestConverter>;
    type Response = Converter<DynResponseConverter>;
    type String = DynStringConverter;

    fn name(&self) -> &str {
        self.factory.name()
    }

    fn media_type(&self) -> MediaType {
        self.factory.media_type()
    }

    fn request_converter(&self, media_type: &MediaType) -> Option<Self::Request> {
        if let Some(factory) = self.built_in {
            return factory.request_converter(media_type).map(Converter::BuiltIn);
        }
        self.factory.request_converter(media_type).map(Converter::Dyn)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<Self::Response> {
        if let Some(factory) = self.built_in {
            return factory.response_converter(media_type).map(Converter::BuiltIn);
        }
        self.factory.response_converter(media_type).map(Converter::Dyn)
    }

    fn string_converter(&self) -> Option<DynStringConverter> {
        self.factory.string_converter()
    }
}

pub(crate) enum Converter<D> {
    BuiltIn(AnyConverter),
    Dyn(D),
}

impl RequestConverter for Converter<DynRequestConverter> {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        match self {
            Self::BuiltIn(converter) => converter.encode(value),
            Self::Dyn(converter) => converter.encode(value),
        }
    }
}

impl ResponseConverter for Converter<DynResponseConverter> {
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>,
    {
        match self {
            Self::BuiltIn(converter) => converter.decode_seed(body, seed),
            Self::Dyn(converter) => converter.decode_seed(body, seed),
        }
    }

    fn omits_empty_lists(&self) -> bool {
        match self {
            Self::BuiltIn(converter) => converter.omits_empty_lists(),
            Self::Dyn(converter) => converter.omits_empty_lists(),
        }
    }
}
