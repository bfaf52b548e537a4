//! From a reply to the `T` of a call.

pub(super) mod raw;
pub(super) mod response;

use std::{
    any::{Any, TypeId},
    fmt,
};

use bytes::Bytes;
use http::Uri;
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

use self::{
    raw::{Head, RawReply},
    response::Response,
};
use super::{
    body::Body,
    call::cancel::Guard,
    error::{Cause, Error},
    transport::gzip,
};
use crate::converter;

/// What a [`Call`](super::Call) can give. The trait is sealed.
///
/// | `T` | The body is |
/// |---|---|
/// | any `DeserializeOwned` | converted |
/// | `Option<T>` | converted, or `None` if it is empty |
/// | `String`, `Vec<u8>` | converted, or taken as it is if no converter reads its `Content-Type` |
/// | `()` | discarded |
/// | [`RawReply`] | kept as bytes, whatever its `Content-Type` |
/// | [`Body`] | streamed, with no cap |
/// | [`Response<T>`] | read as for `T`; an error status is a response, not an [`Error`] |
#[diagnostic::on_unimplemented(
    message = "a call cannot give `{Self}`",
    note = "derive `serde::Deserialize`, or use `RawReply` for bytes and text, or `Body` for a stream"
)]
pub trait FromReply: Sized + Send + 'static {
    /// Whether the request should ask for a media type that a converter reads.
    #[doc(hidden)]
    const IS_CONVERTED: bool = false;

    #[doc(hidden)]
    fn read(incoming: Incoming) -> impl Future<Output = Result<Self, Error>> + Send;
}

/// A reply whose body is still to be read. It cannot be named outside, which seals [`FromReply`].
pub struct Incoming(pub(super) Box<Unread>);

pub(super) struct Unread {
    pub(super) head: Head,
    pub(super) body: Body,
    pub(super) redirected_to: Option<Uri>,
    pub(super) max_body: usize,
    pub(super) guard: Guard,
}

impl Unread {
    async fn bytes(&mut self) -> Result<Bytes, Error> {
        let outcome = self.body.drain(self.max_body).await;
        let status = Some(self.head.status);
        outcome.map_err(|error| match (error, &self.head.endpoint) {
            (Error::TooLarge { limit, .. }, _) => Error::TooLarge { limit, status },
            (Error::CutOff { endpoint, cause, .. }, _) => Error::CutOff { endpoint, status, cause },
            // The status of a failure says more than the silence after it.
            (late @ Error::Timeout(_), Some(endpoint)) if !self.head.status.is_success() => {
                Error::CutOff { endpoint: endpoint.clone(), status, cause: Cause::new(late) }
            }
            (error, _) => error,
        })
    }

    async fn raw(mut self: Box<Self>) -> Result<RawReply, Error> {
        let bytes = self.bytes().await?;
        Ok(self.head.with(bytes))
    }

    fn convert<T: DeserializeOwned + 'static>(
        self: Box<Self>,
        bytes: Result<Bytes, Error>,
    ) -> Result<T, Error> {
        if !self.head.status.is_success() {
            return Err(Error::Status(self.head.with(bytes?)));
        } else if matches!(bytes, Ok(_) | Err(Error::TooLarge { .. }))
            && let Ok(unit) = T::deserialize(Nothing::Unit)
        {
            return Ok(unit);
        }
        let (bytes, no_content) = (bytes?, matches!(self.head.status.as_u16(), 204 | 205));
        if no_content || bytes.is_empty() {
            match T::deserialize(Nothing::None) {
                Ok(none) => return Ok(none),
                Err(_) if no_content => return Err(Error::NoContent(self.head.with(bytes))),
                Err(_) => {}
            }
        }
        let cause = match self.head.decode(&bytes) {
            Ok(value) => return Ok(value),
            Err(cause) => cause,
        };
        let mut value = None::<T>;
        self.salvage(bytes, cause, &mut value)?;
        Ok(value.expect("`salvage` fills the slot or fails"))
    }

    /// Fills `slot`, an `Option<T>`, if `T` is text or bytes and no converter claims the reply.
    fn salvage(
        mut self: Box<Self>,
        bytes: Bytes,
        mut cause: converter::Error,
        slot: &mut dyn Any,
    ) -> Result<(), Error> {
        let is_labelled =
            self.head.pinned.is_some() || raw::media_type(&self.head.headers).is_some();
        let is_claimed = is_labelled && !matches!(cause, converter::Error::NoConverter { .. });
        let (wants_text, wants_bytes) = (holds::<String>(slot), holds::<Vec<u8>>(slot));
        self.head.advice = if gzip::is_packed(&self.head.headers) {
            Some("it is still compressed; Call<RawReply> gives its bytes")
        } else if !wants_text && !wants_bytes {
            None
        } else if is_claimed {
            Some("Call<RawReply> gives its text or bytes, unconverted")
        } else if wants_bytes {
            fill(slot, Vec::from(bytes));
            return Ok(());
        } else {
            cause = match self.head.text(&bytes) {
                Ok(text) => {
                    fill(slot, text);
                    return Ok(());
                }
                Err(cause) => cause,
            };
            Some("Call<Vec<u8>> gives its bytes")
        };
        Err(Error::Decode { reply: self.head.with(bytes), cause })
    }
}

/// Whether `slot` is for a `T`, or for an optional one.
fn holds<T: 'static>(slot: &dyn Any) -> bool {
    [TypeId::of::<Option<T>>(), TypeId::of::<Option<Option<T>>>()].contains(&slot.type_id())
}

fn fill<T: 'static>(slot: &mut dyn Any, value: T) {
    if let Some(slot) = slot.downcast_mut::<Option<T>>() {
        *slot = Some(value);
    } else if let Some(slot) = slot.downcast_mut::<Option<Option<T>>>() {
        *slot = Some(Some(value));
    }
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned + Send + 'static> FromReply for T {
    const IS_CONVERTED: bool = true;

    async fn read(Incoming(mut reply): Incoming) -> Result<T, Error> {
        let bytes = reply.bytes().await;
        reply.convert(bytes)
    }
}

impl FromReply for RawReply {
    async fn read(Incoming(reply): Incoming) -> Result<Self, Error> {
        let reply = reply.raw().await?;
        if reply.status().is_success() { Ok(reply) } else { Err(Error::Status(reply)) }
    }
}

impl FromReply for Body {
    async fn read(Incoming(reply): Incoming) -> Result<Self, Error> {
        if !reply.head.status.is_success() {
            return Err(Error::Status(reply.raw().await?));
        }
        let body = reply.guard.stream(reply.body);
        Ok(match raw::media_type(&reply.head.headers) {
            Some(media_type) => body.with_media_type(media_type),
            None => body,
        })
    }
}

impl<T: FromReply> FromReply for Response<T> {
    const IS_CONVERTED: bool = T::IS_CONVERTED;

    async fn read(Incoming(mut reply): Incoming) -> Result<Self, Error> {
        let (status, headers) = (reply.head.status, reply.head.headers.clone());
        let redirected_to = reply.redirected_to.take();
        let body = Self::settle(T::read(Incoming(reply)).await)?.body;
        Ok(Self { status, headers, redirected_to, body })
    }
}

impl fmt::Debug for Incoming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Incoming").finish_non_exhaustive()
    }
}

/// Finds out whether a type is `()`, or an `Option`, by offering it only that.
enum Nothing {
    Unit,
    None,
}

impl<'de> Deserializer<'de> for Nothing {
    type Error = NeedsBody;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, NeedsBody> {
        Err(NeedsBody)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, NeedsBody> {
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, NeedsBody> {
        match self {
            Self::Unit => Err(NeedsBody),
            Self::None => visitor.visit_none(),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the type needs a body")]
struct NeedsBody;

impl de::Error for NeedsBody {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self
    }
}
