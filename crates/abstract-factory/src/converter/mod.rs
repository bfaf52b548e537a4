//! Wire formats as families: each factory makes a request converter, a response converter and a
//! string converter that agree with one another, and may decline any of them.
//!
//! | Form | Factory type |
//! |---|---|
//! | static | [`Json`], [`Form`], [`Xml`], [`MessagePack`], [`Text`], or your own |
//! | enum | [`AnyFactory`] |
//! | dyn | [`DynFactory`] |
//!
//! A [`Chain`] of any form picks the family by media type:
//!
//! ```
//! use abstract_factory::converter::{AnyFactory, Chain, ResponseConverter};
//!
//! let chain = Chain::from_iter([AnyFactory::Json, AnyFactory::Text]);
//! let media_type = "application/problem+JSON; charset=utf-8".parse()?;
//! let codes: Vec<u16> = chain.response_converter(Some(&media_type))?.decode(b"[404, 410]")?;
//! assert_eq!(codes, [404, 410]);
//! # Ok::<(), abstract_factory::converter::Error>(())
//! ```
//!
//! The built-in families refuse bodies nested more than about 128 levels deep.

mod absent;
mod any;
mod chain;
mod charset;
mod erased;
mod error;
mod form;
mod json;
mod locate;
mod media_type;
mod message_pack;
mod text;
mod without_none;
mod xml;

use std::marker::PhantomData;

use dispatch_forms::forms;
use serde::{
    Serialize,
    de::{DeserializeOwned, DeserializeSeed},
};

pub use self::{
    any::{AnyConverter, AnyFactory},
    chain::Chain,
    erased::{DynRequestConverter, DynResponseConverter, DynStringConverter},
    error::{Error, Role},
    form::{Form, FormConverter},
    json::{Json, JsonConverter},
    media_type::{InvalidMediaType, MediaType},
    message_pack::{MessagePack, MessagePackConverter},
    text::{Text, TextConverter},
    xml::{Xml, XmlConverter},
};

/// Makes the three converters of one wire format.
#[forms(dyn = DynFactory + Send + Sync, shared, debug = name)]
pub trait Factory {
    /// Writes request bodies.
    #[forms(dyn = DynRequestConverter + Send + Sync)]
    type Request: RequestConverter;
    /// Reads response bodies.
    #[forms(dyn = DynResponseConverter + Send + Sync)]
    type Response: ResponseConverter;
    /// Writes values for a path, a query or a header.
    #[forms(dyn = DynStringConverter + Send + Sync)]
    type String: StringConverter;

    /// The family's name, for errors.
    fn name(&self) -> &str;

    /// The media type that the family uses when none is asked for.
    fn media_type(&self) -> MediaType;

    /// Makes a converter that writes `media_type`, or declines.
    fn request_converter(&self, media_type: &MediaType) -> Option<Self::Request>;

    /// Makes a converter that reads `media_type`, or declines.
    fn response_converter(&self, media_type: &MediaType) -> Option<Self::Response>;

    /// Makes a string converter, or declines.
    fn string_converter(&self) -> Option<Self::String>;
}

/// Turns a value into a request body.
#[forms]
pub trait RequestConverter {
    /// Writes `value`. A shape that the format cannot hold is [`Error::Encode`].
    fn encode<T: Serialize + ?Sized>(&self, value: &T) -> Result<Vec<u8>, Error>;
}

/// Turns a response body into a value.
#[forms]
pub trait ResponseConverter {
    /// Hands `seed` a deserializer over `body`. Taking a seed rather than a type is what lets
    /// [`DynFactory`] erase a family from any crate.
    fn decode_seed<S, T>(&self, body: &[u8], seed: S) -> Result<T, Error>
    where
        S: for<'de> DeserializeSeed<'de, Value = T>;

    /// Reads `body`. A failure is [`Error::Decode`], and names the field.
    fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> Result<T, Error> {
        // Tracking the field slows every body, so only one that has failed is read again for it.
        self.decode_seed(body, PhantomData).or_else(|error| locate::again(self, body, error))
    }

    /// Whether the format writes nothing for an empty list, as XML and forms do. If so,
    /// [`decode`](Self::decode) reads a list that is missing from a struct as an empty one.
    fn omits_empty_lists(&self) -> bool {
        false
    }
}

/// Turns a value into text for a path, a query or a header. Escaping is the caller's job.
#[forms]
pub trait StringConverter {
    /// Writes `value`. The built-in families write strings and numbers bare.
    fn stringify<T: Serialize + ?Sized>(&self, value: &T) -> Result<String, Error>;
}

/// The product type of a family that never makes that product. It has no values.
#[derive(Clone, Copy, Debug)]
pub enum Declined {}

impl RequestConverter for Declined {
    fn encode<T: Serialize + ?Sized>(&self, _: &T) -> Result<Vec<u8>, Error> {
        match *self {}
    }
}

impl ResponseConverter for Declined {
    fn decode_seed<S, T>(&self, _: &[u8], _: S) -> Result<T, Error> {
        match *self {}
    }
}

impl StringConverter for Declined {
    fn stringify<T: Serialize + ?Sized>(&self, _: &T) -> Result<String, Error> {
        match *self {}
    }
}
