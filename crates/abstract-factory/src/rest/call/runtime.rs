//! The runtime that serves callers who have none. It starts on first use, and has one worker.

use std::{
    future::poll_fn,
    panic::AssertUnwindSafe,
    pin::Pin,
    sync::{LazyLock, mpsc},
};

use futures_util::FutureExt;
use tokio::runtime::{Builder, Handle, Runtime};

use crate::rest::error::Error;

pub(crate) fn background() -> Result<&'static Handle, Error> {
    static RUNTIME: LazyLock<Result<Runtime, Error>> = LazyLock::new(|| {
        let mut builder = Builder::new_multi_thread();
        builder.worker_threads(1).thread_name("rest").enable_all().build().map_err(Error::other)
    });
    RUNTIME.as_ref().map(Runtime::handle).map_err(Error::clone)
}

/// Lets any executor poll `work`: one that is not tokio borrows the background runtime's drivers.
pub(crate) fn anywhere<T>(
    mut work: Pin<&mut impl Future<Output = Result<T, Error>>>,
) -> impl Future<Output = Result<T, Error>> {
    poll_fn(move |context| {
        let _entered = match Handle::try_current() {
            Ok(_) => None,
            Err(_) => Some(background()?.enter()),
        };
        work.as_mut().poll(context)
    })
}

/// Runs `work` in the background and waits. Unlike `block_on`, it cannot panic inside a runtime.
pub(crate) fn block_on<T: Send + 'static>(
    work: impl Future<Output = Result<T, Error>> + Send + 'static,
) -> Result<T, Error> {
    let runtime = background()?;
    let (sender, receiver) = mpsc::sync_channel(1);
    runtime.spawn(work.map(move |outcome| drop(sender.send(outcome))));
    let wait = || receiver.recv().unwrap_or_else(|_| Err(panicked()));
    // An interceptor that blocks would otherwise hold the one worker that could finish the work.
    if Handle::try_current().is_ok_and(|current| current.id() == runtime.id()) {
        tokio::task::block_in_place(wait)
    } else {
        wait()
    }
}

/// Runs `work` in the background, then `callback`, on a thread where it may block.
pub(crate) fn spawn<T: Send + 'static>(
    work: impl Future<Output = Result<T, Error>> + Send + 'static,
    callback: impl FnOnce(Result<T, Error>) + Send + 'static,
) {
    match background() {
        Ok(runtime) => drop(runtime.spawn(async move {
            let outcome = AssertUnwindSafe(work).catch_unwind().await;
            runtime.spawn_blocking(|| callback(outcome.unwrap_or_else(|_| Err(panicked()))));
        })),
        Err(error) => callback(Err(error)),
    }
}

fn panicked() -> Error {
    Error::other("a transport, an interceptor or a converter panicked")
}
