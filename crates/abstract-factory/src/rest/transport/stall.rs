//! The read timeout: how long nothing may move, in either direction.
//!
//! reqwest's own would also end an upload that is long but healthy.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use futures_util::{future::BoxFuture, stream};
use http::{Request, Response};
use tokio::time::{Instant, timeout};

use super::DynTransport;
use crate::rest::{
    body::{Body, CHUNK},
    error::{Cause, Error, Timeout},
};

/// When the transport last took a chunk of the upload.
type Moved = Arc<Mutex<Instant>>;

/// A request on its way.
pub(crate) struct Watched<'a> {
    reply: BoxFuture<'a, Result<Response<Body>, Error>>,
    moved: Option<Moved>,
    limit: Duration,
}

impl<'a> Watched<'a> {
    pub(crate) fn start(
        transport: &'a DynTransport,
        mut request: Request<Body>,
        limit: Duration,
    ) -> Self {
        let mut moved = None;
        if request.body().as_bytes().is_none_or(|bytes| bytes.len() > CHUNK) {
            let moved = moved.insert(Arc::new(Mutex::new(Instant::now())));
            request = request.map(|body| upload(body, moved.clone()));
        }
        Self { reply: Box::pin(transport.send(request)), moved, limit }
    }

    /// Gives up on the reply, or later on its body, after the limit of silence.
    pub(crate) async fn reply(&mut self) -> Result<Response<Body>, Error> {
        let mut wait = self.limit;
        loop {
            if let Ok(mut outcome) = timeout(wait, &mut self.reply).await {
                if let Ok(reply) = &mut outcome {
                    reply.body_mut().watch(self.limit);
                }
                return outcome;
            }
            let last =
                self.moved.as_ref().map(|at| *at.lock().unwrap_or_else(PoisonError::into_inner));
            let left = last.and_then(|last| self.limit.checked_sub(last.elapsed()));
            wait = left.ok_or(Error::Timeout(Timeout::Read(self.limit)))?;
        }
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
