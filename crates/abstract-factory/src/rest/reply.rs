//! From a reply to the `T` of a call.

use std::fmt;

use bytes::Bytes;
use http::Uri;
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

use super::{
    body::Body,
    cancel::Guard,
    error::Error,
    raw::{self, Head, RawReply},
    response::Response,
};

/// What a [`Call`](super::Call) can give. The trait is sealed.
///
/// | `T` | The body is |
/// |---|---|
/// | any `DeserializeOwned` | converted |
/// | `Option<T>` | converted, or `None` if it is empty |
/// | `()` | discarded |
/// | [`RawReply`] | kept as bytes, whatever its `Content-Type` |
/// | [`Body`] | streamed, with no cap |
/// | [`Response<T>`] | read as for `T`; an error status is a response, not an [`Error`] |
#[diagnostic::on_unimplemented(
    message = "a call cannot give `{Self}`",
    note = "derive `serde::Deserialize`, or use `RawReply` for bytes and text, or `Body` for a stream"
)]
pub trait FromReply: Sized + Send + 'static {
    #[doc(hidden)]
    fn read(incoming: Incoming) -> impl Future<Output = Result<Self, Error>> + Send;
}

/// A reply whose body is still to be read. It cannot be named outside, which seals [`FromReply`].
pub struct Incoming {
    pub(super) head: Head,
    pub(super) body: Body,
    pub(super) redirected_to: Option<Uri>,
    pub(super) max_body: usize,
    pub(super) guard: Guard,
}

impl Incoming {
    /// Reads the body. An error status is an error.
    async fn buffer(self) -> Result<(Head, Bytes), Error> {
        let status = self.head.status;
        match self.body.buffer(self.max_body).await {
            Ok(bytes) if status.is_success() => Ok((self.head, bytes)),
            Ok(bytes) => Err(Error::Status(self.head.with(bytes))),
            Err(Error::TooLarge { limit, .. }) => {
                Err(Error::TooLarge { limit, status: Some(status) })
            }
            Err(error) => Err(error),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: DeserializeOwned + Send + 'static> FromReply for T {
    async fn read(incoming: Incoming) -> Result<T, Error> {
        let succeeded = incoming.head.status.is_success();
        let buffered = incoming.buffer().await;
        if succeeded
            && matches!(buffered, Ok(_) | Err(Error::TooLarge { .. }))
            && let Ok(unit) = T::deserialize(Nothing::Unit)
        {
            return Ok(unit);
        }
        let (head, bytes) = buffered?;
        let no_content = matches!(head.status.as_u16(), 204 | 205);
        if no_content || bytes.is_empty() {
            match T::deserialize(Nothing::None) {
                Ok(none) => return Ok(none),
                Err(_) if no_content => return Err(Error::NoContent(head.with(bytes))),
                Err(_) => {}
            }
        }
        head.decode(&bytes).map_err(|cause| Error::Decode { reply: head.with(bytes), cause })
    }
}

impl FromReply for RawReply {
    async fn read(incoming: Incoming) -> Result<Self, Error> {
        incoming.buffer().await.map(|(head, bytes)| head.with(bytes))
    }
}

impl FromReply for Body {
    async fn read(incoming: Incoming) -> Result<Self, Error> {
        if !incoming.head.status.is_success() {
            return incoming.buffer().await.map(|(_, bytes)| bytes.into());
        }
        let body = incoming.guard.stream(incoming.body);
        Ok(match raw::media_type(&incoming.head.headers) {
            Some(media_type) => body.with_media_type(media_type),
            None => body,
        })
    }
}

impl<T: FromReply> FromReply for Response<T> {
    async fn read(mut incoming: Incoming) -> Result<Self, Error> {
        let (status, headers) = (incoming.head.status, incoming.head.headers.clone());
        let redirected_to = incoming.redirected_to.take();
        let body = Self::settle(T::read(incoming).await)?.body;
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
