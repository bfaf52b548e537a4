use std::{
    pin::{Pin, pin},
    time::Duration,
};

use futures_util::stream;
use tokio::time::{Instant, timeout_at};
use tokio_util::sync::CancellationToken;

use super::runtime;
use crate::rest::{
    body::Body,
    error::{Error, Timeout},
};

/// Cancels one [`Call`](crate::rest::Call) from any thread, before or during its flight.
#[derive(Clone, Debug)]
pub struct CancelHandle(CancellationToken);

impl CancelHandle {
    pub(crate) fn new() -> Self {
        Self(CancellationToken::new())
    }

    /// Ends the call with [`Error::Cancelled`], and any body that it is still streaming. A call
    /// that has not started sends nothing. Cancelling again does no harm.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

/// What can end a running call from outside: its handle and its deadline.
#[derive(Clone)]
pub(crate) struct Guard {
    handle: Option<CancelHandle>,
    deadline: Option<(Instant, Duration)>,
}

impl Guard {
    /// Starts the call's clock.
    pub(crate) fn start(handle: Option<CancelHandle>, limit: Option<Duration>) -> Self {
        let deadline = limit.and_then(|limit| Some((Instant::now().checked_add(limit)?, limit)));
        Self { handle, deadline }
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.deadline.map(|(at, _)| at)
    }

    /// Runs `work`, which is borrowed so that the layers here do not each hold a copy of it.
    pub(crate) async fn run<T>(
        &self,
        work: Pin<&mut impl Future<Output = Result<T, Error>>>,
    ) -> Result<T, Error> {
        let timed = pin!(async {
            let Some((deadline, limit)) = self.deadline else { return work.await };
            let late = Error::Timeout(Timeout::Call(limit));
            if Instant::now() >= deadline {
                return Err(late);
            }
            timeout_at(deadline, work).await.unwrap_or(Err(late))
        });
        let work = runtime::anywhere(timed);
        match &self.handle {
            Some(handle) => {
                handle.0.run_until_cancelled(work).await.unwrap_or(Err(Error::Cancelled))
            }
            None => work.await,
        }
    }

    /// Keeps guarding a body that outlives its call.
    pub(crate) fn stream(self, body: Body) -> Body {
        let length = body.length();
        let chunks = stream::try_unfold((self, body), |(guard, mut body)| async move {
            let chunk = guard.run(pin!(body.chunk())).await?;
            Ok(chunk.map(|chunk| (chunk, (guard, body))))
        });
        Body::streaming(chunks, length)
    }
}
