//! The read timeout: how long nothing may move, in either direction.
//!
//! An upload moves each time the transport lets go of a chunk. The last chunks then lie in buffers
//! that nobody here can see into, so they are given time to drain.

use std::{
    pin::pin,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use bytes::Bytes;
use futures_util::stream;
use http::{Request, Response};
use tokio::time::{Instant, timeout};

use super::DynTransport;
use crate::rest::{Body, Cause, Error, Timeout, body::CHUNK};

const MIB: f64 = (1 << 20) as f64;

/// Sends `request`, and gives up on the reply, or later on its body, after `limit` of silence.
pub(super) async fn send(
    transport: &DynTransport,
    mut request: Request<Body>,
    limit: Duration,
) -> Result<Response<Body>, Error> {
    let progress = Progress::new();
    request.extensions_mut().insert(progress.clone());
    if request.body().as_bytes().is_none_or(|bytes| bytes.len() > CHUNK) {
        request = request.map(|body| upload(body, progress.clone()));
    }
    let (mut flight, mut wait) = (pin!(transport.send(request)), limit);
    loop {
        match timeout(wait, &mut flight).await {
            Ok(Ok(mut reply)) => {
                reply.body_mut().watch(limit);
                return Ok(reply);
            }
            Ok(Err(error)) => return Err(progress.lock().failure.take().unwrap_or(error)),
            Err(_) => wait = progress.left(limit).ok_or(Error::Timeout(Timeout::Read(limit)))?,
        }
    }
}

/// How one request is getting on. A transport finds it in the request's extensions.
#[derive(Clone)]
pub(super) struct Progress(Arc<Mutex<State>>);

struct State {
    moved: Instant,
    is_connecting: bool,
    /// The chunks that the transport has taken and not yet written.
    held: usize,
    /// For how long in all it has held any.
    busy: Duration,
    bytes: u64,
    /// Why the upload's source failed. HTTP/2 would report only that the stream was reset.
    failure: Option<Error>,
}

impl Progress {
    fn new() -> Self {
        Self(Arc::new(Mutex::new(State {
            moved: Instant::now(),
            is_connecting: false,
            held: 0,
            busy: Duration::ZERO,
            bytes: 0,
            failure: None,
        })))
    }

    /// Stops the clock, because connecting has a limit of its own.
    pub(super) fn connecting(&self) {
        self.lock().is_connecting = true;
    }

    pub(super) fn connected(&self) {
        let mut state = self.lock();
        if state.is_connecting {
            (state.is_connecting, state.moved) = (false, Instant::now());
        }
    }

    /// Notes a movement, and gives the state to say what it was.
    fn moved(&self) -> MutexGuard<'_, State> {
        let (mut state, now) = (self.lock(), Instant::now());
        if state.held > 0 {
            state.busy = state.busy + (now - state.moved);
        }
        state.moved = now;
        state
    }

    /// How much longer the silence may last.
    fn left(&self, limit: Duration) -> Option<Duration> {
        let state = self.lock();
        if state.is_connecting {
            return Some(limit.max(Duration::from_millis(1)));
        }
        // Buffers may hold 4 MiB, which drain at the pace seen so far. If they took everything at
        // once no pace was seen, so the first MiB also earns up to one more limit.
        let mebibytes = state.bytes as f64 / MIB;
        let paced = state.busy.mul_f64((4.0 / mebibytes).min(1.0));
        let draining = paced.saturating_add(limit.mul_f64(mebibytes.min(1.0)));
        let left = limit.saturating_add(draining).saturating_sub(state.moved.elapsed());
        (!left.is_zero()).then_some(left)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A chunk in the transport's hands. It is dropped when it has been written.
struct Held(Bytes, Progress);

impl Held {
    fn bytes(chunk: Bytes, progress: &Progress) -> Bytes {
        let mut state = progress.moved();
        state.held += 1;
        state.bytes += chunk.len() as u64;
        Bytes::from_owner(Self(chunk, progress.clone()))
    }
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.1.moved().held -= 1;
    }
}

/// Hands `body` over in chunks that are small enough to be seen moving.
fn upload(body: Body, progress: Progress) -> Body {
    let (length, start) = (body.length(), (body, Bytes::new(), progress));
    let chunks = stream::try_unfold(start, |(mut body, mut rest, progress)| async move {
        if rest.is_empty() {
            let read = measured(&mut body).await;
            match read.inspect_err(|error| progress.lock().failure = Some(error.clone()))? {
                Some(chunk) => rest = chunk,
                None => return Ok(None),
            }
        }
        let chunk = Held::bytes(rest.split_to(rest.len().min(CHUNK)), &progress);
        Ok(Some((chunk, (body, rest, progress))))
    });
    Body::streaming(chunks, length)
}

/// The next chunk, if it keeps the body to its stated length.
async fn measured(body: &mut Body) -> Result<Option<Bytes>, Error> {
    let wrong = |how| Err(Error::Source(Cause::new(format!("it is {how} than its length"))));
    match (body.length(), body.chunk().await?) {
        (Some(1..), None) => wrong("shorter"),
        (Some(left), Some(chunk)) if chunk.len() as u64 > left => wrong("longer"),
        // The transport stops asking at the stated length, so look past it first.
        (Some(left), Some(chunk)) if chunk.len() as u64 == left => {
            while let Some(extra) = body.chunk().await? {
                if !extra.is_empty() {
                    return wrong("longer");
                }
            }
            Ok(Some(chunk))
        }
        (_, chunk) => Ok(chunk),
    }
}
