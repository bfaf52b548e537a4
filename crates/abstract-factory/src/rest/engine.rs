use std::{sync::Arc, time::Duration};

use http::HeaderMap;
use url::Url;

use super::{formats::Formats, queue::Queue, transport::DynTransport};
use crate::converter::DynStringConverter;

/// What a client shares with its requests and calls.
pub(super) struct Engine {
    pub(super) base: Url,
    pub(super) headers: HeaderMap,
    pub(super) formats: Arc<Formats>,
    pub(super) strings: DynStringConverter,
    /// The interceptors, then redirects and retries, then the transport itself.
    pub(super) transport: DynTransport,
    pub(super) call_timeout: Option<Duration>,
    pub(super) max_body: usize,
    pub(super) queue: Queue,
}
