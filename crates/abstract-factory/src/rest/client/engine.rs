use std::{sync::Arc, time::Duration};

use http::{HeaderMap, HeaderValue};
use url::Url;

use super::formats::Formats;
use crate::{
    converter::DynStringConverter,
    rest::{call::queue::Queue, transport::DynTransport},
};

/// What a client shares with its requests and calls.
pub(crate) struct Engine {
    pub(crate) base: Url,
    pub(crate) headers: HeaderMap,
    /// The `Authorization` header for the base URL's origin.
    pub(crate) credentials: Option<HeaderValue>,
    /// The `Accept` header that prefers what `formats` can read.
    pub(crate) accept: Option<HeaderValue>,
    pub(crate) formats: Arc<Formats>,
    pub(crate) strings: DynStringConverter,
    /// The interceptors, then redirects and retries, then the transport itself.
    pub(crate) transport: DynTransport,
    pub(crate) call_timeout: Option<Duration>,
    pub(crate) max_body: usize,
    pub(crate) queue: Queue,
}
