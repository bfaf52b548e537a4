//! The default transport: hyper, on rustls.

mod connect;
mod settings;
mod tls;

use std::{
    pin::Pin,
    sync::{Arc, Mutex, PoisonError},
    task::{Context, Poll},
};

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};
use http::{
    HeaderValue, Request, Response, Version,
    header::{ACCEPT, ACCEPT_ENCODING, HOST, PROXY_AUTHORIZATION, USER_AGENT},
};
use hyper::body::{Body as _, Frame, SizeHint};
use hyper_util::{
    client::legacy::{self, ResponseFuture},
    rt::{TokioExecutor, TokioTimer},
};
use tokio::{
    runtime::{self, Handle},
    time::error::Elapsed,
};

use self::connect::{Connector, Dialer};
pub(crate) use self::settings::{Proxy, Settings};
use super::{Transport, gzip, stall::Progress};
use crate::rest::{Body, Cause, Endpoint, Error, Timeout};

/// How many pools are kept. Runtimes may come and go, so the oldest is dropped past this.
const POOLS: usize = 32;
const AGENT: &str = concat!(env!("CARGO_PKG_NAME"), "/", env!("CARGO_PKG_VERSION"));

pub(crate) struct Network {
    dialer: Arc<Dialer>,
    pools: Mutex<Vec<(Route, Pool)>>,
}

type Pool = Arc<legacy::Client<Connector, Outgoing>>;

/// What requests must have in common to share connections.
#[derive(Clone, Copy, PartialEq)]
struct Route {
    /// A connection is driven by the runtime that opened it, and stalls while that one is idle.
    runtime: runtime::Id,
    http2: bool,
}

impl Transport for Network {
    fn send(
        &self,
        request: Request<Body>,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send {
        let (endpoint, flight) = (Endpoint::of(&request), self.start(request));
        async move {
            match flight?.await {
                Ok(reply) => Ok(reply.map(|body| download(body, endpoint))),
                Err(error) => Err(classify(error, endpoint)),
            }
        }
    }
}

impl Network {
    pub(crate) fn new(dialer: Dialer) -> Self {
        Self { dialer: Arc::new(dialer), pools: Mutex::default() }
    }

    fn start(&self, request: Request<Body>) -> Result<ResponseFuture, Error> {
        let (mut head, body) = request.into_parts();
        let headers = &mut head.headers;
        let encoding = gzip::is_ours_to_unpack(headers).then_some((ACCEPT_ENCODING, "gzip"));
        for (name, value) in [(ACCEPT, "*/*"), (USER_AGENT, AGENT)].into_iter().chain(encoding) {
            let entry = headers.try_entry(name).map_err(Error::other)?;
            entry.or_insert_with(|| HeaderValue::from_static(value));
        }
        if let Some(credentials) = self.dialer.forwarding_credentials(&head.uri) {
            headers.try_entry(PROXY_AUTHORIZATION).map_err(Error::other)?.or_insert(credentials);
        }
        // HTTP/2 takes the host from the URL, and servers refuse a `Host` header beside it.
        let http2 = !headers.contains_key(HOST);
        let runtime = Handle::try_current().map_err(Error::other)?.id();
        head.version = Version::HTTP_11;

        let progress = head.extensions.remove::<Progress>().inspect(Progress::connecting);
        let request = Request::from_parts(head, Outgoing { body, progress });
        Ok(self.pool(Route { runtime, http2 }).request(request))
    }

    fn pool(&self, route: Route) -> Pool {
        let mut pools = self.pools.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, pool)) = pools.iter().find(|(known, _)| *known == route) {
            return pool.clone();
        }
        let pool = legacy::Client::builder(TokioExecutor::new())
            .timer(TokioTimer::new())
            .pool_timer(TokioTimer::new())
            .build(Connector { dialer: self.dialer.clone(), http2: route.http2 });
        pools.truncate(POOLS - 1);
        pools.insert(0, (route, Arc::new(pool)));
        pools[0].1.clone()
    }
}

/// A request's body, as hyper reads it.
struct Outgoing {
    body: Body,
    progress: Option<Progress>,
}

impl hyper::body::Body for Outgoing {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Error>>> {
        self.body.poll_next_unpin(context).map_ok(Frame::data)
    }

    // hyper first asks this when it has a connection, and is about to write the head.
    fn is_end_stream(&self) -> bool {
        self.progress.iter().for_each(Progress::connected);
        self.body.as_bytes().is_some_and(Bytes::is_empty)
    }

    fn size_hint(&self) -> SizeHint {
        let length = self.body.as_bytes().map(|bytes| bytes.len() as u64);
        length.map_or_else(SizeHint::new, SizeHint::with_exact)
    }
}

fn download(mut body: hyper::body::Incoming, endpoint: Endpoint) -> Body {
    let length = body.size_hint().exact();
    let chunks = stream::poll_fn(move |context| Pin::new(&mut body).poll_frame(context))
        .try_filter_map(|frame| std::future::ready(Ok(frame.into_data().ok())))
        .map_err(move |cause| Error::cut_off(&endpoint, cause));
    Body::streaming(chunks, length)
}

fn classify(error: legacy::Error, endpoint: Endpoint) -> Error {
    let (connecting, cause) = (error.is_connect(), Cause::new(error));
    match (connecting, cause.find::<Elapsed>()) {
        (true, Some(_)) => Error::Timeout(Timeout::Connect),
        (true, None) => Error::Connect { endpoint, cause },
        (false, _) => Error::after_connecting(endpoint, cause),
    }
}
