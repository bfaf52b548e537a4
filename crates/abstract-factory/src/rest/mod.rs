//! A typed HTTP client: declare a web API as a trait, and choose the wire format in one line.
//!
//! ```
//! use abstract_factory::{converter, rest::{Call, Client, service}};
//!
//! #[derive(serde::Deserialize)]
//! struct Item {
//!     price: u32,
//! }
//!
//! #[service]
//! trait Shop {
//!     #[get("items/{id}")]
//!     fn item(&self, #[path] id: &str, #[query] page: Option<u32>) -> Call<Item>;
//! }
//!
//! let client =
//!     Client::builder().base_url("https://shop.test/v2/").converter(converter::Json).build()?;
//! let call = ShopClient::new(client).item("red mug", Some(2));
//! assert_eq!(call.request()?.uri(), "https://shop.test/v2/items/red%20mug?page=2");
//! // Nothing is sent until `call.await`, `call.execute()` or `call.enqueue(..)`.
//! # Ok::<(), abstract_factory::rest::Error>(())
//! ```
//!
//! | Role | Type |
//! |---|---|
//! | Abstract factory of converters | [`converter::Factory`](crate::converter::Factory) |
//! | Call factory | [`Transport`], wrapped by each [`Interceptor`] |
//! | The factories' client, which names no format | [`Client`] |
//! | Builders | [`ClientBuilder`], [`RequestBuilder`] |
//! | Proxy | what [`service`] writes |
//!
//! The `T` of a [`Call<T>`] says how the reply is read: see [`FromReply`].

mod body;
mod call;
mod client;
mod endpoint;
mod error;
pub mod interceptor;
mod reply;
mod request;
pub mod transport;

pub use bytes::Bytes;
pub use http;
pub use proxy::service;

pub use self::{
    body::{Body, BodyReader},
    call::{Call, cancel::CancelHandle},
    client::{Client, builder::ClientBuilder},
    endpoint::Endpoint,
    error::{Cause, Error, Timeout},
    interceptor::Interceptor,
    reply::{FromReply, raw::RawReply, response::Response},
    request::{
        RequestBuilder,
        argument::{Argument, CommaSeparated, Encoded, Payload},
        multipart::{Part, Parts},
    },
    transport::{DynTransport, Transport},
    transport::{redirect::Resend, retry::BackOff},
};
