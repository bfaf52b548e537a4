pub(super) mod engine;
pub(super) mod formats;

use std::{fmt, sync::Arc, time::Duration};

use http::{HeaderMap, Method};

use self::{
    engine::Engine,
    formats::{Format, Formats},
};
use super::{
    call::queue::Queue,
    endpoint::redacted,
    error::Error,
    interceptor::{Intercepted, Interceptor, Remeasure},
    request::{
        RequestBuilder, header,
        target::{self, Target},
    },
    transport::{DynTransport, Transport, follow::Follow, network::Network},
};
use crate::converter::{Chain, DynFactory, Factory, Text};

/// A base URL, converter factories and a transport. Clones are cheap, and share connections.
#[derive(Clone)]
pub struct Client {
    engine: Arc<Engine>,
    settings: Arc<ClientBuilder>,
}

impl Client {
    /// Starts a client. Only the [base URL](ClientBuilder::base_url) is required.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// Starts another client from this one's settings.
    pub fn to_builder(&self) -> ClientBuilder {
        ClientBuilder::clone(&self.settings)
    }

    /// Starts a request. `template` resolves against the base URL as a link does, and each
    /// `{name}` in its path needs a [value](RequestBuilder::path). It is `'static` so that data
    /// cannot be pasted into it.
    pub fn request(&self, method: Method, template: &'static str) -> RequestBuilder {
        RequestBuilder::new(self.engine.clone(), method, Target::template(template))
    }

    /// Starts a request to a URL known only now. It may be relative, or name another host, to
    /// which the default headers then go too.
    pub fn request_url(&self, method: Method, url: impl fmt::Display) -> RequestBuilder {
        RequestBuilder::new(self.engine.clone(), method, Target::whole(&url.to_string()))
    }
}

/// Builds a [`Client`]. No setter fails: [`build`](Self::build) reports the first fault.
#[derive(Clone)]
#[must_use]
pub struct ClientBuilder {
    base_url: Option<String>,
    formats: Formats,
    transport: Option<DynTransport>,
    interceptors: Vec<Arc<dyn Fn(DynTransport) -> DynTransport + Send + Sync>>,
    headers: Result<HeaderMap, Error>,
    connect_timeout: Duration,
    read_timeout: Duration,
    call_timeout: Option<Duration>,
    max_body: usize,
    max_redirects: usize,
    retry: bool,
}

impl Default for ClientBuilder {
    fn default() -> Self {
        Self {
            base_url: None,
            formats: Formats::new(),
            transport: None,
            interceptors: Vec::new(),
            headers: Ok(HeaderMap::new()),
            connect_timeout: Duration::from_secs(10),
            read_timeout: Duration::from_secs(10),
            call_timeout: None,
            max_body: 16 << 20,
            max_redirects: 20,
            retry: true,
        }
    }
}

impl ClientBuilder {
    /// Sets the URL that templates resolve against: http or https, with a path that ends in `/`.
    pub fn base_url(mut self, url: impl fmt::Display) -> Self {
        self.base_url = Some(url.to_string());
        self
    }

    /// Adds a converter factory, to be tried after those already added.
    pub fn converter<F>(mut self, factory: F) -> Self
    where
        F: Factory<Request: Send + Sync, Response: Send + Sync, String: Send + Sync>,
        F: Send + Sync + 'static,
    {
        self.formats.push(Format::new(factory));
        self
    }

    /// Removes the converter factories added so far, as after [`Client::to_builder`].
    pub fn clear_converters(mut self) -> Self {
        self.formats = Formats::new();
        self
    }

    /// Replaces the call factory, which by default is reqwest on rustls.
    pub fn transport(mut self, transport: impl Transport + 'static) -> Self {
        self.transport = Some(DynTransport::new(transport));
        self
    }

    /// Adds an interceptor. The first added is the first to see a request.
    pub fn interceptor(mut self, interceptor: impl Interceptor + 'static) -> Self {
        let shared = Arc::new(interceptor);
        self.interceptors
            .push(Arc::new(move |next| DynTransport::new(Intercepted(shared.clone(), next))));
        self
    }

    /// Adds a header to every request that has none of that name.
    pub fn default_header(mut self, name: &str, value: impl AsRef<str>) -> Self {
        self.headers = self.headers.and_then(|mut headers| {
            header::add_text(&mut headers, header::name(name)?, value.as_ref()).map(|()| headers)
        });
        self
    }

    /// Limits how long the default transport may take to connect. The default is 10 seconds.
    pub fn connect_timeout(mut self, limit: Duration) -> Self {
        self.connect_timeout = limit;
        self
    }

    /// Limits how long a call may go with nothing sent or received, from its start on. The default
    /// is 10 seconds.
    pub fn read_timeout(mut self, limit: Duration) -> Self {
        self.read_timeout = limit;
        self
    }

    /// Limits each whole call, with its redirects, retries and body. The default is no limit.
    pub fn call_timeout(mut self, limit: Duration) -> Self {
        self.call_timeout = Some(limit);
        self
    }

    /// Caps the bytes of a body that is read into memory, after decompression. The default is
    /// 16 MiB. A streamed [`Body`](super::Body) has no cap.
    pub fn max_body(mut self, bytes: usize) -> Self {
        self.max_body = bytes;
        self
    }

    /// Sets how many redirects a call follows. The default is 20. With 0, a redirect is returned
    /// like any other status.
    pub fn max_redirects(mut self, count: usize) -> Self {
        self.max_redirects = count;
        self
    }

    /// Sets whether an idempotent request is sent once more after a broken connection, a 408, or a
    /// 503 with `Retry-After: 0`. It is by default. A POST or a PATCH never is.
    pub fn retry(mut self, retry: bool) -> Self {
        self.retry = retry;
        self
    }

    /// Makes the client. It opens no connection and starts no thread.
    pub fn build(self) -> Result<Client, Error> {
        let missing =
            || Error::BaseUrl { url: String::new(), reason: "set one with base_url".into() };
        let base = target::base(self.base_url.as_deref().ok_or_else(missing)?)?;
        let network = || DynTransport::new(Network::new(base.clone(), self.connect_timeout));
        let mut transport = DynTransport::new(Follow {
            transport: self.transport.clone().unwrap_or_else(network),
            read_timeout: self.read_timeout,
            max_redirects: self.max_redirects,
            retry: self.retry,
        });
        if !self.interceptors.is_empty() {
            transport = DynTransport::new(Intercepted(Remeasure, transport));
        }
        let strings = self.formats.string_converter();
        let strings =
            strings.or_else(|_| Chain::from_iter([DynFactory::new(Text)]).string_converter());
        let engine = Engine {
            base,
            headers: self.headers.clone()?,
            formats: Arc::new(self.formats.clone()),
            strings: strings.map_err(Error::other)?,
            transport: self.interceptors.iter().rfold(transport, |next, wrap| wrap(next)),
            call_timeout: self.call_timeout,
            max_body: self.max_body,
            queue: Queue::new(),
        };
        Ok(Client { engine: Arc::new(engine), settings: Arc::new(self) })
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Client").field(&self.settings).finish()
    }
}

impl fmt::Debug for ClientBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClientBuilder")
            .field("base_url", &self.base_url.as_deref().map(redacted))
            .field("formats", &self.formats)
            .finish_non_exhaustive()
    }
}
