//! The read timeout: how long nothing may move, in either direction.
//!
//! reqwest's own would also end an upload that is long but healthy.

use std::{
    pin::pin,
    sync::{Arc, Mutex, PoisonError},
    task::{Poll, ready},
    time::Duration,
};

use futures_util::{StreamExt, stream};
use http::{Request, Response};
use tokio::time::{Instant, timeout};

use super::{
    body::{Body, CHUNK},
    error::{Cause, Error, Timeout},
    runtime,
    transport::DynTransport,
};

/// When the transport last took a chunk of the upload.
type Moved = Arc<Mutex<Instant>>;

/// Sends `request`, and gives up on it, or later on its reply's body, after `limit` of silence.
pub(super) async fn send(
    transport: &DynTransport,
    mut request: Request<Body>,
    limit: Duration,
) -> Result<Response<Body>, Error> {
    let mut moved = None;
    if request.body().as_bytes().is_none_or(|bytes| bytes.len() > CHUNK) {
        let moved = moved.insert(Arc::new(Mutex::new(Instant::now())));
        request = request.map(|body| upload(body, moved.clone()));
    }
    let (mut reply, mut wait) = (pin!(transport.send(request)), limit);
    loop {
        if let Ok(reply) = timeout(wait, &mut reply).await {
            return Ok(reply?.map(|body| download(body, limit)));
        }
        let last = moved.as_ref().map(|at| *at.lock().unwrap_or_else(PoisonError::into_inner));
        let left = last.and_then(|last| limit.checked_sub(last.elapsed()));
        wait = left.ok_or(Error::Timeout(Timeout::Read(limit)))?;
    }
}

/// Notes each chunk taken, and holds the body to its stated length.
fn upload(body: Body, moved: Moved) -> Body {
    let length = body.length();
    let chunks = stream::try_unfold((body, moved), |(mut body, moved)| async move {
        let left = body.length();
        let chunk = body.chunk().await?;
        *moved.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
        let wrong = |how| Err(Error::Source(Cause::new(format!("it is {how} than its length"))));
        match (chunk, left) {
            (None, Some(1..)) => wrong("shorter"),
            (Some(chunk), Some(left)) if chunk.len() as u64 > left => wrong("longer"),
            // The transport stops asking at the stated length, so look past it first.
            (Some(chunk), Some(left)) if chunk.len() as u64 == left => {
                while let Some(extra) = body.chunk().await? {
                    if !extra.is_empty() {
                        return wrong("longer");
                    }
                }
                Ok(Some((chunk, (body, moved))))
            }
            (chunk, _) => Ok(chunk.map(|chunk| (chunk, (body, moved)))),
        }
    });
    Body::streaming(chunks, length)
}

fn download(mut body: Body, limit: Duration) -> Body {
    if body.as_bytes().is_some() {
        return body;
    }
    // The timer exists only while a read waits, which for a small body is never.
    let (length, mut timer, mut ended) = (body.length(), None, false);
    let chunks = stream::poll_fn(move |context| {
        if ended {
            return Poll::Ready(None);
        } else if let Poll::Ready(chunk) = body.poll_next_unpin(context) {
            timer = None;
            return Poll::Ready(chunk);
        }
        let timer = timer.get_or_insert_with(|| Box::pin(expire(limit)));
        let outcome = ready!(pin!(runtime::anywhere(timer.as_mut())).poll(context));
        ended = true;
        Poll::Ready(Some(outcome))
    });
    Body::streaming(chunks, length)
}

async fn expire<T>(limit: Duration) -> Result<T, Error> {
    tokio::time::sleep(limit).await;
    Err(Error::Timeout(Timeout::Read(limit)))
}
