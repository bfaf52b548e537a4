use std::{error::Error as StdError, fmt, io, iter, sync::Arc, time::Duration};

use http::{HeaderMap, StatusCode};
use products::text::escaped;

use super::{endpoint::Endpoint, reply::raw::RawReply};
use crate::converter;

/// Why a client could not be built, or a call failed.
///
/// Neither `Display` nor `Debug` shows the value of a header or of a query.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The base URL is missing or unusable.
    #[error("{url:?} cannot be the base URL: {reason}")]
    #[non_exhaustive]
    BaseUrl {
        /// The URL, without its query.
        url: String,
        /// What is wrong with it.
        reason: String,
    },
    /// A setting of the client cannot be used.
    #[error("cannot use the {name} setting: {reason}")]
    #[non_exhaustive]
    Setting {
        /// The builder's method.
        name: &'static str,
        /// What is wrong with the value.
        reason: String,
    },
    /// A template or a URL given per call does not lead to an HTTP URL. Nothing was sent.
    #[error("malformed URL {url:?} on base {base:?}: {reason}")]
    #[non_exhaustive]
    Url {
        /// The client's base URL, without its query.
        base: String,
        /// The relative URL, without its query.
        url: String,
        /// What is wrong with it.
        reason: String,
    },
    /// A value cannot go where it was declared to go. Nothing was sent.
    #[error("cannot send {name:?}: {reason}")]
    #[non_exhaustive]
    Argument {
        /// The name of the path value, query pair, header, field or part.
        name: String,
        /// What is wrong with the value.
        reason: String,
    },
    /// The pieces of the request do not fit together. Nothing was sent.
    #[error("{0}")]
    Request(&'static str),
    /// The body could not be written. Nothing was sent.
    #[error("{endpoint}: {cause}")]
    #[non_exhaustive]
    Encode {
        /// Where it was to go.
        endpoint: Endpoint,
        /// What the converter, or the chain, said.
        cause: converter::Error,
    },
    /// No connection was made: it was refused, the name is unknown, or TLS failed.
    #[error("{endpoint}: cannot connect: {cause}")]
    #[non_exhaustive]
    Connect {
        /// Where the request was to go.
        endpoint: Endpoint,
        /// What the network said.
        cause: Cause,
    },
    /// The connection broke before a reply began. The server may have acted on the request.
    #[error("{endpoint}: the connection broke before a reply: {cause}")]
    #[non_exhaustive]
    Disconnected {
        /// Where the request went.
        endpoint: Endpoint,
        /// What the network said.
        cause: Cause,
    },
    /// The reply is not valid HTTP.
    #[error("{endpoint}: the reply is not valid HTTP: {cause}")]
    #[non_exhaustive]
    Protocol {
        /// Where the request went.
        endpoint: Endpoint,
        /// What is wrong with the reply.
        cause: Cause,
    },
    /// The reply's body ended early, or its compression is damaged.
    #[error("{endpoint}: the {}reply's body was cut off or damaged: {cause}", code(status))]
    #[non_exhaustive]
    CutOff {
        /// Where the request went.
        endpoint: Endpoint,
        /// The reply's status, unless the body was being streamed.
        status: Option<StatusCode>,
        /// What the network said.
        cause: Cause,
    },
    /// A time limit ran out. A `tracing` warning names the endpoint.
    #[error("timed out: {0}")]
    Timeout(Timeout),
    /// The server asked for more redirects than are followed.
    #[error("{endpoint}: still redirected after {limit} redirects")]
    #[non_exhaustive]
    RedirectLoop {
        /// The last request made.
        endpoint: Endpoint,
        /// How many are followed.
        limit: usize,
    },
    /// The status is outside 200 to 299.
    #[error("{0}")]
    Status(RawReply),
    /// The reply succeeded, but its body could not be read as the type.
    #[error("{reply}: {cause}")]
    #[non_exhaustive]
    Decode {
        /// The status, the headers and the bytes.
        reply: RawReply,
        /// What the converter, or the chain, said.
        cause: converter::Error,
    },
    /// The reply is a 204 or 205, and the type needs a body.
    #[error("{0}: a body is required; declare Call<Option<T>> or Call<()> to accept none")]
    NoContent(RawReply),
    /// The body, once decompressed, is over the cap.
    #[error("the body is over the cap of {limit} bytes: raise max_body, or stream it as a Body")]
    #[non_exhaustive]
    TooLarge {
        /// The cap, in bytes.
        limit: usize,
        /// The reply's status, if the body is a reply's.
        status: Option<StatusCode>,
    },
    /// The file, reader or stream behind a [`Body`](super::Body) failed.
    #[error("cannot read the body's source: {0}")]
    Source(Cause),
    /// The call was cancelled through its handle.
    #[error("the call was cancelled")]
    Cancelled,
    /// A transport or an interceptor failed in a way of its own, or the system lacks a resource.
    #[error("{0}")]
    Other(Cause),
}

impl Error {
    /// An [`Error::Other`], for a transport, an interceptor or a fake to return.
    pub fn other(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self::Other(Cause::new(cause))
    }

    /// The reply, if a whole one arrived.
    pub fn reply(&self) -> Option<&RawReply> {
        match self {
            Self::Status(reply) | Self::NoContent(reply) | Self::Decode { reply, .. } => {
                Some(reply)
            }
            _ => None,
        }
    }

    /// The reply's status, if the error keeps one.
    pub fn status(&self) -> Option<StatusCode> {
        match self {
            Self::TooLarge { status, .. } | Self::CutOff { status, .. } => *status,
            _ => self.reply().map(RawReply::status),
        }
    }

    /// The reply's headers, if the error keeps them.
    pub fn headers(&self) -> Option<&HeaderMap> {
        self.reply().map(RawReply::headers)
    }

    pub(super) fn argument(name: &str, reason: impl fmt::Display) -> Self {
        Self::Argument { name: name.to_owned(), reason: reason.to_string() }
    }

    pub(super) fn setting(name: &'static str, reason: impl fmt::Display) -> Self {
        Self::Setting { name, reason: reason.to_string() }
    }

    pub(super) fn cut_off(
        endpoint: &Endpoint,
        cause: impl Into<Box<dyn StdError + Send + Sync>>,
    ) -> Self {
        Self::CutOff { endpoint: endpoint.clone(), status: None, cause: Cause::new(cause) }
    }

    /// Sorts a failure of hyper's that came after the connection and before the reply.
    pub(super) fn after_connecting(endpoint: Endpoint, cause: Cause) -> Self {
        let hyper = cause.find::<hyper::Error>();
        if let Some(upload) = cause.find::<Self>() {
            upload.clone()
        } else if hyper.is_some_and(hyper::Error::is_parse) {
            Self::Protocol { endpoint, cause }
        } else if hyper.is_some() || cause.find::<io::Error>().is_some() {
            Self::Disconnected { endpoint, cause }
        } else {
            Self::Other(cause)
        }
    }
}

fn code(status: &Option<StatusCode>) -> String {
    status.map(|status| format!("{} ", status.as_u16())).unwrap_or_default()
}

/// Which time limit ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timeout {
    /// No connection was made in time.
    Connect,
    /// Nothing was sent or received for this long.
    Read(Duration),
    /// The whole call took longer than this.
    Call(Duration),
}

impl fmt::Display for Timeout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Connect => f.write_str("no connection was made within the connect_timeout"),
            Self::Read(limit) => {
                write!(f, "nothing was sent or received for {limit:?}, the read_timeout")
            }
            Self::Call(limit) => {
                write!(f, "the call took more than {limit:?}, its timeout or the call_timeout")
            }
        }
    }
}

/// A failure from outside this crate. It displays as its root cause.
#[derive(Clone, Debug)]
pub struct Cause(Arc<dyn StdError + Send + Sync>);

impl Cause {
    pub(super) fn new(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self(cause.into().into())
    }

    /// The outermost error of type `E` among the failure and its sources.
    pub fn find<E: StdError + 'static>(&self) -> Option<&E> {
        self.chain().find_map(|error| error.downcast_ref())
    }

    fn chain(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        iter::successors(Some(&*self.0 as &dyn StdError), |&error| error.source())
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chain().last().map_or(Ok(()), |root| escaped(&root.to_string()).fmt(f))
    }
}
