//! The default transport: reqwest, on rustls.

use std::{
    io,
    net::IpAddr,
    sync::{Arc, Mutex, OnceLock, PoisonError},
    time::Duration,
};

use futures_util::TryStreamExt;
use http::{
    Request, Response,
    header::{ACCEPT_ENCODING, RANGE},
};
use rustls_platform_verifier::BuilderVerifierExt;
use tokio::runtime::{self, Handle};

use super::{
    body::Body,
    endpoint::Endpoint,
    error::{Cause, Error, Timeout},
    transport::Transport,
};

/// How many pools are kept. Runtimes may come and go, so the oldest is dropped past this.
const POOLS: usize = 32;

pub(super) struct Network {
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
    pub(super) fn new(connect_timeout: Duration) -> Self {
        Self { connect_timeout, pools: Mutex::default() }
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
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        let (uri, headers) = (request.uri(), request.headers());
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let pool = self.pool(Route {
            runtime: Handle::try_current().map_err(Error::other)?.id(),
            secure: uri.scheme_str() == Some("https"),
            loopback: host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback()),
            gzip: !headers.contains_key(ACCEPT_ENCODING) && !headers.contains_key(RANGE),
        })?;
        pool.send(request).await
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
        let endpoint = Endpoint::of(&request);
        let request = request.map(|body| match body.as_bytes() {
            Some(bytes) => reqwest::Body::from(bytes.clone()),
            None => reqwest::Body::wrap_stream(body),
        });
        let reply = match request.try_into().map(|request| self.execute(request)) {
            Ok(pending) => pending.await,
            Err(error) => Err(error),
        };
        let mut reply = reply.map_err(|error| classify(error, endpoint.clone()))?;

        let mut response = Response::new(());
        *response.status_mut() = reply.status();
        *response.version_mut() = reply.version();
        *response.headers_mut() = std::mem::take(reply.headers_mut());
        let length = reply.content_length();
        let chunks = reply.bytes_stream().map_err(move |error| Error::CutOff {
            endpoint: endpoint.clone(),
            cause: Cause::new(error.without_url()),
        });
        Ok(response.map(|()| Body::streaming(chunks, length)))
    }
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
