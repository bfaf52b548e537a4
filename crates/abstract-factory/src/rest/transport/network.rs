//! The default transport: reqwest, on rustls.

use std::{
    io, mem,
    sync::{Arc, Mutex, OnceLock, PoisonError},
    time::Duration,
};

use futures_util::TryStreamExt;
use http::{
    Request, Response, Uri,
    header::{ACCEPT_ENCODING, RANGE},
};
use rustls_platform_verifier::BuilderVerifierExt;
use tokio::runtime::{self, Handle};
use url::{Host, Url};

use super::Transport;
use crate::rest::{
    body::Body,
    endpoint::Endpoint,
    error::{Cause, Error, Timeout},
};

/// How many pools are kept. Runtimes may come and go, so the oldest is dropped past this.
const POOLS: usize = 32;

pub(crate) struct Network {
    base: Url,
    connect_timeout: Duration,
    pools: Mutex<Vec<(Route, reqwest::Client)>>,
}

/// What requests must have in common to share connections.
#[derive(Clone, Copy, PartialEq)]
struct Route {
    /// A connection is driven by the runtime that opened it, and stalls while that one is idle.
    runtime: runtime::Id,
    secure: bool,
    loopback: bool,
    gzip: bool,
}

impl Network {
    pub(crate) fn new(base: Url, connect_timeout: Duration) -> Self {
        Self { base, connect_timeout, pools: Mutex::default() }
    }

    fn start(&self, request: Request<Body>) -> Result<Flight<impl Pending + use<>>, Error> {
        let (url, headers) = (self.url(request.uri())?, request.headers());
        let pool = self.pool(Route {
            runtime: Handle::try_current().map_err(Error::other)?.id(),
            secure: url.scheme() == "https",
            loopback: match url.host() {
                Some(Host::Ipv4(address)) => address.is_loopback(),
                Some(Host::Ipv6(address)) => address.is_loopback(),
                name => name == Some(Host::Domain("localhost")),
            },
            gzip: !headers.contains_key(ACCEPT_ENCODING) && !headers.contains_key(RANGE),
        })?;
        Ok(launch(&pool, url, request))
    }

    /// The host is the slow part of a URL to parse, and is nearly always the base URL's.
    fn url(&self, uri: &Uri) -> Result<Url, Error> {
        let target = uri.path_and_query().map_or("", |target| target.as_str());
        let is_home = uri.scheme_str() == Some(self.base.scheme())
            && uri.authority().is_some_and(|authority| authority.as_str() == self.base.authority())
            && matches!(target.as_bytes(), [b'/', second, ..] if !b"/\\".contains(second));
        if is_home { self.base.join(target).map_err(Error::other) } else { parse(uri) }
    }

    fn pool(&self, route: Route) -> Result<reqwest::Client, Error> {
        let mut pools = self.pools.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, pool)) = pools.iter().find(|(known, _)| *known == route) {
            return Ok(pool.clone());
        }
        let builder = reqwest::Client::builder()
            .tls_backend_preconfigured(tls(route.secure).map_err(Error::other)?)
            .user_agent(concat!(env!("CARGO_PKG_NAME"), "/", env!("CARGO_PKG_VERSION")))
            .connect_timeout(self.connect_timeout)
            .redirect(reqwest::redirect::Policy::none())
            .retry(reqwest::retry::never())
            .gzip(route.gzip);
        let builder = if route.loopback { builder.no_proxy() } else { builder };
        let pool = builder.build().map_err(Error::other)?;
        pools.truncate(POOLS - 1);
        pools.insert(0, (route, pool.clone()));
        Ok(pool)
    }
}

impl Transport for Network {
    fn send(
        &self,
        request: Request<Body>,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send {
        receive(self.start(request))
    }
}

/// The system's roots are slow to load, and a bare container has none: plain HTTP does without.
fn tls(secure: bool) -> Result<rustls::ClientConfig, rustls::Error> {
    static TRUSTING: OnceLock<rustls::ClientConfig> = OnceLock::new();
    // ring builds with a C compiler alone. Its price is no post-quantum key exchange.
    #[allow(deprecated, reason = "newer releases of rustls warn of that price")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()?;
    if !secure {
        return Ok(builder
            .with_root_certificates(rustls::RootCertStore::empty())
            .with_no_client_auth());
    }
    if let Some(config) = TRUSTING.get() {
        return Ok(config.clone());
    }
    let config = builder.with_platform_verifier()?.with_no_client_auth();
    Ok(TRUSTING.get_or_init(|| config).clone())
}

/// For private roots, client certificates or HTTP/2. Build it with `redirect(Policy::none())`, or
/// reqwest's rules for redirects replace this crate's.
impl Transport for reqwest::Client {
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        receive(parse(request.uri()).map(|url| launch(self, url, request))).await
    }
}

fn parse(uri: &Uri) -> Result<Url, Error> {
    uri.to_string().parse().map_err(Error::other)
}

trait Pending: Future<Output = reqwest::Result<reqwest::Response>> + Send {}

impl<F: Future<Output = reqwest::Result<reqwest::Response>> + Send> Pending for F {}

type Flight<P> = (Endpoint, P);

// Not `async`, so that the future holds a pointer rather than copies of the request.
fn launch(
    pool: &reqwest::Client,
    url: Url,
    request: Request<Body>,
) -> Flight<impl Pending + use<>> {
    let (head, body) = request.into_parts();
    let endpoint = Endpoint::new(head.method.clone(), head.uri);
    let mut request = reqwest::Request::new(head.method, url);
    *request.headers_mut() = head.headers;
    *request.body_mut() = match body.as_bytes() {
        Some(bytes) => (!bytes.is_empty()).then(|| bytes.clone().into()),
        None => Some(reqwest::Body::wrap_stream(body)),
    };
    (endpoint, pool.execute(request))
}

async fn receive(flight: Result<Flight<impl Pending>, Error>) -> Result<Response<Body>, Error> {
    let (endpoint, pending) = flight?;
    let mut reply = pending.await.map_err(|error| classify(error, endpoint.clone()))?;
    let (status, version, length) = (reply.status(), reply.version(), reply.content_length());
    let headers = mem::take(reply.headers_mut());
    let chunks = reply.bytes_stream().map_err(move |error| Error::CutOff {
        endpoint: endpoint.clone(),
        cause: Cause::new(error.without_url()),
    });
    let mut response = Response::new(Body::streaming(chunks, length));
    (*response.status_mut(), *response.version_mut()) = (status, version);
    *response.headers_mut() = headers;
    Ok(response)
}

fn classify(error: reqwest::Error, endpoint: Endpoint) -> Error {
    let (connecting, timed_out) = (error.is_connect(), error.is_timeout());
    let cause = Cause::new(error.without_url());
    let hyper = cause.find::<hyper::Error>();
    if let Some(upload) = cause.find::<Error>() {
        upload.clone()
    } else if connecting && timed_out {
        Error::Timeout(Timeout::Connect)
    } else if connecting {
        Error::Connect { endpoint, cause }
    } else if hyper.is_some_and(hyper::Error::is_parse) {
        Error::Protocol { endpoint, cause }
    } else if hyper.is_some() || cause.find::<io::Error>().is_some() {
        Error::Disconnected { endpoint, cause }
    } else {
        Error::Other(cause)
    }
}
