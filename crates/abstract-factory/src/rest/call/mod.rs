pub(super) mod cancel;
pub(super) mod queue;
pub(super) mod runtime;

use std::{
    fmt,
    pin::{Pin, pin},
    sync::{Arc, OnceLock},
    time::Duration,
};

use http::Request;

use self::cancel::{CancelHandle, Guard};
use super::{
    body::Body,
    client::engine::Engine,
    endpoint::Endpoint,
    error::Error,
    reply::{FromReply, Incoming, Unread, raw::Head, response::Response},
    transport::follow::{Deadline, Redirected, Unfollowed},
};
use crate::converter::MediaType;

/// One request that has not been sent, and will give a `T`.
///
/// Await it, [`execute`](Self::execute) it or [`enqueue`](Self::enqueue) it. Each takes the call,
/// so running it twice does not compile: [`try_clone`](Self::try_clone) it first. Any executor may
/// await it; a tokio runtime must have its I/O and time drivers enabled.
#[must_use = "a call sends nothing until it is awaited, executed or enqueued"]
pub struct Call<T> {
    source: Source<T>,
    timeout: Option<Duration>,
    // Made on demand: a call whose handle nobody took cannot be cancelled, and pays nothing.
    handle: OnceLock<CancelHandle>,
}

enum Source<T> {
    Http(Box<Exchange>),
    Failed(Error),
    Ready(T),
    Fn(Arc<dyn Fn() -> Result<T, Error> + Send + Sync>),
}

/// A built request, and how to read its reply.
pub(super) struct Exchange {
    pub(super) engine: Arc<Engine>,
    pub(super) request: Request<Body>,
    pub(super) pinned: Option<Arc<MediaType>>,
}

impl<T: FromReply> Call<T> {
    /// A call that gives `value`, for a fake service to return.
    pub fn ready(value: T) -> Self {
        Self::new(Source::Ready(value), None)
    }

    /// A call that fails with `error`, for a fake service to return.
    pub fn failed(error: Error) -> Self {
        Self::new(Source::Failed(error), None)
    }

    /// A call that asks `answer` when it runs. Unlike a [`ready`](Self::ready) one, it can be copied.
    pub fn from_fn(answer: impl Fn() -> Result<T, Error> + Send + Sync + 'static) -> Self {
        Self::new(Source::Fn(Arc::new(answer)), None)
    }

    pub(super) fn http(exchange: Box<Exchange>) -> Self {
        let timeout = exchange.engine.call_timeout;
        Self::new(Source::Http(exchange), timeout)
    }

    fn new(source: Source<T>, timeout: Option<Duration>) -> Self {
        Self { source, timeout, handle: OnceLock::new() }
    }

    /// What would be sent, before interceptors; or why the request could not be built.
    pub fn request(&self) -> Result<&Request<Body>, Error> {
        match &self.source {
            Source::Http(exchange) => Ok(&exchange.request),
            Source::Failed(error) => Err(error.clone()),
            _ => Err(Error::Request("a ready-made call has no request")),
        }
    }

    /// A fresh, uncancelled copy. `None` if the body is streamed, or the call is a
    /// [`ready`](Self::ready) one.
    pub fn try_clone(&self) -> Option<Self> {
        let source = match &self.source {
            Source::Http(exchange) => Source::Http(Box::new(exchange.try_clone()?)),
            Source::Failed(error) => Source::Failed(error.clone()),
            Source::Fn(answer) => Source::Fn(answer.clone()),
            Source::Ready(_) => return None,
        };
        Some(Self::new(source, self.timeout))
    }

    /// Limits the whole call, from when it starts to the end of its body, in place of the
    /// client's [`call_timeout`](super::ClientBuilder::call_timeout). The call may then be silent
    /// for that long, unless a [`read_timeout`](super::ClientBuilder::read_timeout) was set.
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.timeout = Some(limit);
        self
    }

    /// A handle that cancels this call.
    pub fn cancel_handle(&self) -> CancelHandle {
        self.handle.get_or_init(CancelHandle::new).clone()
    }

    /// Asks for the whole response: its status and headers, and an error body in place of
    /// [`Error::Status`].
    pub fn response(self) -> Call<Response<T>> {
        let source = match self.source {
            Source::Http(exchange) => Source::Http(exchange),
            Source::Ready(value) => Source::Ready(Response::success(value)),
            Source::Failed(error @ Error::Status(_)) => {
                Source::Fn(Arc::new(move || Response::settle(Err(error.clone()))))
            }
            Source::Failed(error) => Source::Failed(error),
            Source::Fn(answer) => Source::Fn(Arc::new(move || Response::settle(answer()))),
        };
        Call { source, timeout: self.timeout, handle: self.handle }
    }

    /// Runs the call and blocks until it ends. It needs no runtime. Inside one it works too, but
    /// holds up that thread's other tasks.
    pub fn execute(self) -> Result<T, Error> {
        runtime::block_on(self.into_future())
    }

    /// Runs the call in the background, and returns at once. `callback` fires exactly once, on a
    /// thread where it may block. One client flies 64 enqueued calls at a time, and 5 to a host.
    pub fn enqueue(self, callback: impl FnOnce(Result<T, Error>) + Send + 'static) -> CancelHandle {
        let handle = self.cancel_handle();
        let turn = match &self.source {
            Source::Http(exchange) => {
                Some(exchange.engine.queue.turn(exchange.request.uri().host().unwrap_or_default()))
            }
            _ => None,
        };
        let (queued, delivered) = (Guard::start(Some(handle.clone()), None), handle.clone());
        let admitted = async move {
            match turn {
                Some(turn) => queued.run(pin!(async { Ok(Some(turn.await)) })).await,
                None => Ok(None),
            }
        };
        runtime::spawn(admitted, self.into_future(), move |outcome| {
            callback(if delivered.is_cancelled() { Err(Error::Cancelled) } else { outcome });
        });
        handle
    }
}

impl<T: FromReply> IntoFuture for Call<T> {
    type Output = Result<T, Error>;
    type IntoFuture = Pin<Box<dyn Future<Output = Self::Output> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        let Self { source, timeout, handle } = self;
        Box::pin(async move {
            let guard = Guard::start(handle.into_inner(), timeout);
            let exchange = match source {
                Source::Http(exchange) => exchange,
                Source::Failed(error) => return guard.run(pin!(async { Err(error) })).await,
                Source::Ready(value) => return guard.run(pin!(async { Ok(value) })).await,
                Source::Fn(answer) => return guard.run(pin!(async move { answer() })).await,
            };
            let endpoint = Endpoint::of(&exchange.request);
            let work =
                pin!(async { T::read(exchange.send(endpoint.clone(), &guard).await?).await });
            guard.run(work).await.inspect_err(|error| warn_if_late(error, &endpoint))
        })
    }
}

/// [`Error::Timeout`] has no room for the endpoint, so it is told here.
fn warn_if_late(error: &Error, endpoint: &Endpoint) {
    if let Error::Timeout(_) = error {
        tracing::warn!("{endpoint}: {error}");
    }
}

impl Exchange {
    async fn send(
        mut self: Box<Self>,
        endpoint: Endpoint,
        guard: &Guard,
    ) -> Result<Incoming, Error> {
        if let Some(deadline) = guard.deadline() {
            self.request.extensions_mut().insert(Deadline(deadline));
        }
        let engine = &self.engine;
        let (mut reply, body) = engine.transport.send(self.request).await?.into_parts();
        let head = Head {
            endpoint: Some(endpoint),
            status: reply.status,
            headers: reply.headers,
            formats: engine.formats.clone(),
            pinned: self.pinned,
            advice: reply.extensions.remove().map(|Unfollowed(why)| why),
        };
        Ok(Incoming(Box::new(Unread {
            redirected_to: reply.extensions.remove().map(|Redirected(uri)| uri),
            head,
            body,
            max_body: engine.max_body,
            guard: guard.clone(),
        })))
    }

    fn try_clone(&self) -> Option<Self> {
        let mut request = Request::new(self.request.body().try_clone()?);
        request.method_mut().clone_from(self.request.method());
        request.uri_mut().clone_from(self.request.uri());
        request.headers_mut().clone_from(self.request.headers());
        request.extensions_mut().clone_from(self.request.extensions());
        Some(Self { engine: self.engine.clone(), request, pinned: self.pinned.clone() })
    }
}

impl<T> fmt::Debug for Call<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.source {
            Source::Http(exchange) => write!(f, "Call({})", Endpoint::of(&exchange.request)),
            Source::Failed(error) => write!(f, "Call({error:?})"),
            Source::Ready(_) | Source::Fn(_) => f.write_str("Call(ready-made)"),
        }
    }
}
