use std::{fmt, sync::Arc, time::Duration};

use base64::{Engine as _, prelude::BASE64_STANDARD};
use http::{HeaderMap, HeaderValue, header::AUTHORIZATION};

use super::{
    Client,
    engine::Engine,
    formats::{self, Format, Formats},
};
use crate::{
    converter::{Chain, DynFactory, Factory, Text},
    rest::{
        BackOff, DynTransport, Error, Resend, Transport,
        call::queue::Queue,
        endpoint::redacted,
        interceptor::{Intercepted, Interceptor, Remeasure},
        request::{header, target},
        transport::{
            cookies::Jar,
            follow::{Follow, PATIENCE},
            network::{self, Proxy},
            retry::Retry,
        },
    },
};

/// Builds a [`Client`]. No setter fails: [`build`](Self::build) reports the first fault.
#[derive(Clone)]
#[must_use]
pub struct ClientBuilder {
    base_url: Option<String>,
    formats: Formats,
    transport: Option<DynTransport>,
    interceptors: Vec<Arc<dyn Fn(DynTransport) -> DynTransport + Send + Sync>>,
    headers: Result<HeaderMap, Error>,
    credentials: Option<Result<HeaderValue, Error>>,
    cookies: bool,
    network: network::Settings,
    connect_timeout: Option<Duration>,
    read_timeout: Option<Duration>,
    call_timeout: Option<Duration>,
    max_body: usize,
    max_redirects: usize,
    resend: Resend,
    retry: Retry,
}

impl Default for ClientBuilder {
    fn default() -> Self {
        Self {
            base_url: None,
            formats: Formats::new(),
            transport: None,
            interceptors: Vec::new(),
            headers: Ok(HeaderMap::new()),
            credentials: None,
            cookies: false,
            network: network::Settings::default(),
            connect_timeout: None,
            read_timeout: None,
            call_timeout: None,
            max_body: 16 << 20,
            max_redirects: 20,
            resend: Resend::default(),
            retry: Retry::AtOnce,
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

    /// Replaces the call factory, which by default is hyper on rustls.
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

    /// Adds a header to every request that has none of that name. A `Content-Type` also picks
    /// the converter, unless the body has a type of its own: from
    /// [`sends`](crate::rest::RequestBuilder::sends), as a form or parts, or as a labelled `Body`.
    pub fn default_header(mut self, name: &str, value: impl AsRef<str>) -> Self {
        self.headers = self.headers.and_then(|mut headers| {
            header::add_text(&mut headers, header::name(name)?, value.as_ref()).map(|()| headers)
        });
        self
    }

    /// Sends `Authorization: Bearer token` with every request to the base URL's origin that has no
    /// such header. No other origin is sent it.
    pub fn bearer_auth(mut self, token: impl AsRef<str>) -> Self {
        self.credentials = Some(match token.as_ref().trim_ascii() {
            "" => Err(Error::setting("bearer_auth", "the token is empty")),
            token => header::secret(&AUTHORIZATION, &format!("Bearer {token}")),
        });
        self
    }

    /// As [`bearer_auth`](Self::bearer_auth), with a user and a password.
    pub fn basic_auth(mut self, user: impl AsRef<str>, password: impl AsRef<str>) -> Self {
        let (user, password) = (user.as_ref(), password.as_ref());
        self.credentials = Some(if user.contains(':') {
            Err(Error::setting("basic_auth", "the user's name cannot hold a colon"))
        } else {
            let pair = BASE64_STANDARD.encode(format!("{user}:{password}"));
            header::secret(&AUTHORIZATION, &format!("Basic {pair}"))
        });
        self
    }

    /// Sets whether the cookies that servers set are kept in memory and sent back, also within a
    /// chain of redirects. They are not by default. Each client that is built starts with none.
    pub fn cookies(mut self, keep: bool) -> Self {
        self.cookies = keep;
        self
    }

    /// Sends every request through a proxy, in place of those that the environment names. The
    /// scheme is `http`, `https`, `socks5`, `socks5h`, `socks4` or `socks4a`, and the URL may hold
    /// a user and a password.
    pub fn proxy(mut self, url: impl fmt::Display) -> Self {
        self.network.proxy = Proxy::Url(url.to_string());
        self
    }

    /// Connects directly, whatever proxy the environment names.
    pub fn no_proxy(mut self) -> Self {
        self.network.proxy = Proxy::None;
        self
    }

    /// Trusts the certificates in the contents of a PEM file, as well as the system's.
    pub fn root_certificate(mut self, pem: impl AsRef<[u8]>) -> Self {
        self.network.roots.push(pem.as_ref().into());
        self
    }

    /// Shows a certificate to servers that ask for one. Both arguments are the contents of PEM
    /// files, and may be the same file.
    pub fn client_certificate(mut self, chain: impl AsRef<[u8]>, key: impl AsRef<[u8]>) -> Self {
        self.network.identity = Some((chain.as_ref().into(), key.as_ref().into()));
        self
    }

    /// Limits how long the default transport may take to connect, with any proxy and TLS. The
    /// default is 10 seconds, or the [`read_timeout`](Self::read_timeout) if that is shorter.
    pub fn connect_timeout(mut self, limit: Duration) -> Self {
        self.connect_timeout = Some(limit);
        self
    }

    /// Limits how long a call may go with nothing sent or received. The default is 10 seconds for
    /// a call that has no limit on its whole length, and otherwise none.
    pub fn read_timeout(mut self, limit: Duration) -> Self {
        self.read_timeout = Some(limit);
        self
    }

    /// Limits each whole call, with its redirects, retries and body. The default is no limit.
    pub fn call_timeout(mut self, limit: Duration) -> Self {
        self.call_timeout = Some(limit);
        self
    }

    /// Caps the bytes of a body that is read into memory, after decompression. The default is
    /// 16 MiB. A streamed [`Body`](crate::rest::Body) has no cap.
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

    /// Sets which requests a redirect may send again with their verb and body. By default a POST
    /// that is answered by a 307 or 308 is not, and no body goes to another origin.
    pub fn resend_on_redirect(mut self, which: Resend) -> Self {
        self.resend = which;
        self
    }

    /// Sets whether an idempotent request is sent once more after a broken connection, a 408, or a
    /// 503 with `Retry-After: 0`. It is by default. A POST or a PATCH never is.
    pub fn retry(mut self, retry: bool) -> Self {
        self.retry = if retry { Retry::AtOnce } else { Retry::Never };
        self
    }

    /// Retries with growing waits and obeys `Retry-After`, in place of [`retry`](Self::retry).
    pub fn back_off(mut self, back_off: BackOff) -> Self {
        self.retry = Retry::BackOff(back_off);
        self
    }

    /// Makes the client. It opens no connection and starts no thread.
    pub fn build(self) -> Result<Client, Error> {
        let missing =
            || Error::BaseUrl { url: String::new(), reason: "set one with base_url".into() };
        let base = target::base(self.base_url.as_deref().ok_or_else(missing)?)?;
        let mut transport = DynTransport::new(Follow {
            transport: self.innermost()?,
            read_timeout: self.read_timeout,
            max_redirects: self.max_redirects,
            resend: self.resend,
            retry: self.retry,
            cookies: self.cookies.then(Jar::default),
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
            credentials: self.credentials.clone().transpose()?,
            accept: formats::accept(&self.formats),
            formats: Arc::new(self.formats.clone()),
            strings: strings.map_err(Error::other)?,
            transport: self.interceptors.iter().rfold(transport, |next, wrap| wrap(next)),
            call_timeout: self.call_timeout,
            max_body: self.max_body,
            queue: Queue::new(),
        };
        Ok(Client { engine: Arc::new(engine), settings: Arc::new(self) })
    }

    fn innermost(&self) -> Result<DynTransport, Error> {
        match &self.transport {
            Some(own) if self.network == network::Settings::default() => Ok(own.clone()),
            Some(_) => {
                let reason = "a proxy and certificates apply only to the default transport";
                Err(Error::setting("transport", reason))
            }
            None => {
                let default = self.read_timeout.map_or(PATIENCE, |limit| limit.min(PATIENCE));
                self.network.build(self.connect_timeout.unwrap_or(default)).map(DynTransport::new)
            }
        }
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
