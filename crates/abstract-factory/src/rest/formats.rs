//! The client's converter factories.
//!
//! They are held in dyn form, so that any family can join and each body type is compiled once.
//! JSON alone is also reached statically: it is the usual format, and erasure would add more to a
//! call than everything else that the client does.

use std::any::Any;

use serde::{Serialize, de::DeserializeSeed};

use crate::converter::{
    AnyFactory, Chain, DynFactory, DynRequestConverter, DynResponseConverter, DynStringConverter,
    Error, Factory, Json, JsonConverter, MediaType, RequestConverter, ResponseConverter,
};

pub(super) type Formats = Chain<Format>;

#[derive(Clone, Debug)]
pub(super) struct Format {
    factory: DynFactory,
    is_json: bool,
}

impl Format {
    pub(super) fn new<F>(factory: F) -> Self
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Send + Sync + 'static,
    {
        let any: &dyn Any = &factory;
        let is_json = any.is::<Json>() || any.downcast_ref() == Some(&AnyFactory::Json);
        Self { factory: DynFactory::new(factory), is_json }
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
        if self.is_json {
            return Json.request_converter(media_type).map(Converter::Json);
        }
        self.factory.request_converter(media_type).map(Converter::Dyn)
    }

    fn response_converter(&self, media_type: &MediaType) -> Option<Self::Response> {
        if self.is_json {
            return Json.response_converter(media_type).map(Converter::Json);
        }
        self.factory.response_converter(media_type).map(Converter::Dyn)
    }

    fn string_converter(&self) -> Option<DynStringConverter> {
        self.factory.string_converter()
    }
}

pub(super) enum Converter<D> {
    Json(JsonConverter),
    Dyn(D),
}

impl RequestConverter for Converter<DynRequestConverter> {
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error> {
        match self {
            Self::Json(converter) => converter.encode(value),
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
            Self::Json(converter) => converter.decode_seed(body, seed),
            Self::Dyn(converter) => converter.decode_seed(body, seed),
        }
    }
}
