use std::{fmt, sync::Arc};

use bytes::Bytes;
use http::{HeaderMap, StatusCode, header::CONTENT_TYPE};
use serde::de::DeserializeOwned;

use crate::{
    converter::{self, AnyFactory, Chain, Json, MediaType, ResponseConverter, Text},
    rest::{
        client::formats::{Format, Formats},
        endpoint::Endpoint,
    },
};

/// A whole reply in memory, not yet converted. It can be read any number of times.
///
/// It is what `Call<RawReply>` gives whatever the `Content-Type`, and what an error keeps.
#[derive(Clone)]
pub struct RawReply(Arc<(Head, Bytes)>);

/// A reply apart from its body, and what is needed to convert that.
pub(crate) struct Head {
    pub(crate) endpoint: Option<Endpoint>,
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) formats: Arc<Formats>,
    pub(crate) pinned: Option<Arc<MediaType>>,
    /// What the caller could do about a reply that became an error.
    pub(crate) advice: Option<&'static str>,
}

impl RawReply {
    /// Makes a reply for a fake service to return. It decodes with the built-in families, as JSON
    /// if it has no `Content-Type`.
    pub fn new(status: StatusCode, headers: HeaderMap, body: impl Into<Bytes>) -> Self {
        use AnyFactory::{Form, Json, MessagePack, Text, Xml};
        let formats = [Json, Form, Xml, MessagePack, Text].map(Format::new);
        let formats = Arc::new(Chain::from_iter(formats));
        Head { endpoint: None, status, headers, formats, pinned: None, advice: None }
            .with(body.into())
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.0.0.status
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.0.0.headers
    }

    /// The body, after decompression.
    pub fn bytes(&self) -> &Bytes {
        &self.0.1
    }

    /// The body as text, in the character set that `Content-Type` names, else in UTF-8. JSON
    /// that is valid UTF-8 is read as that, whatever its label.
    pub fn text(&self) -> Result<String, converter::Error> {
        self.0.0.text(self.bytes())
    }

    /// Converts the body with the client's factories, chosen as they are for a successful reply.
    pub fn decode<T: DeserializeOwned>(&self) -> Result<T, converter::Error> {
        self.0.0.decode(self.bytes())
    }
}

impl Head {
    pub(crate) fn with(self, body: Bytes) -> RawReply {
        RawReply(Arc::new((self, body)))
    }

    pub(crate) fn text(&self, body: &[u8]) -> Result<String, converter::Error> {
        let declared = media_type(&self.headers).filter(|label| !Json::is_utf8(label, body));
        let plain = declared.as_ref().and_then(MediaType::charset);
        let plain = plain.map(|charset| format!("text/plain; charset=\"{charset}\"").parse());
        Chain::from_iter([Text]).response_converter(plain.transpose()?.as_ref())?.decode(body)
    }

    pub(crate) fn decode<T: DeserializeOwned>(&self, body: &[u8]) -> Result<T, converter::Error> {
        let declared = media_type(&self.headers);
        let media_type = match (self.pinned.as_deref(), declared) {
            (Some(pinned), Some(declared)) => Some(pinned.or_charset_of(&declared)),
            (pinned, declared) => declared.or_else(|| pinned.cloned()),
        };
        self.formats.response_converter(media_type.as_ref())?.decode(body)
    }
}

/// The `Content-Type`, if there is a well-formed one.
pub(crate) fn media_type(headers: &HeaderMap) -> Option<MediaType> {
    headers.get(CONTENT_TYPE)?.to_str().ok()?.parse().ok()
}

/// Shows the status and the endpoint. The body may echo a secret, so it is left out.
impl fmt::Display for RawReply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HTTP {}", self.status().as_u16())?;
        self.status().canonical_reason().map_or(Ok(()), |reason| write!(f, " {reason}"))?;
        self.0.0.endpoint.as_ref().map_or(Ok(()), |endpoint| write!(f, " from {endpoint}"))?;
        self.0.0.advice.map_or(Ok(()), |advice| write!(f, " ({advice})"))
    }
}

impl fmt::Debug for RawReply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RawReply({self}, {} bytes)", self.bytes().len())
    }
}
