//! The runtime that serves callers who have none. It starts on first use.
//!
//! Its one worker drives every client's connections, so no call is polled there: an interceptor or
//! a converter that blocks holds up only the thread of its own call.

use std::{
    future::poll_fn,
    panic::{self, AssertUnwindSafe},
    pin::Pin,
    sync::LazyLock,
    thread,
};

use tokio::runtime::{Builder, Handle, Runtime};

use crate::rest::Error;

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

/// Runs `work` and waits. Unlike tokio's `block_on`, it may be called inside a runtime.
pub(crate) fn block_on<T: Send>(
    work: impl Future<Output = Result<T, Error>> + Send,
) -> Result<T, Error> {
    let runtime = background()?;
    let Ok(current) = Handle::try_current() else { return drive(runtime, work) };
    let elsewhere = || {
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, || drive(runtime, work));
            helper.map_err(Error::other)?.join().unwrap_or_else(|_| Err(panicked()))
        })
    };
    // A task that an interceptor spawned may be on the one worker, which `work` needs.
    if current.id() == runtime.id() { tokio::task::block_in_place(elsewhere) } else { elsewhere() }
}

/// Waits for a turn. Then, on a thread where they may block, runs `work`, ends the turn and runs
/// `callback`.
pub(crate) fn spawn<T>(
    turn: impl Future<Output = Result<impl Send + 'static, Error>> + Send + 'static,
    work: impl Future<Output = Result<T, Error>> + Send + 'static,
    callback: impl FnOnce(Result<T, Error>) + Send + 'static,
) {
    match background() {
        Ok(runtime) => drop(runtime.spawn(async move {
            let turn = turn.await;
            runtime.spawn_blocking(move || callback(turn.and_then(|_turn| drive(runtime, work))));
        })),
        Err(error) => callback(Err(error)),
    }
}

fn drive<T>(runtime: &Handle, work: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| runtime.block_on(work)));
    outcome.unwrap_or_else(|_| Err(panicked()))
}

fn panicked() -> Error {
    Error::other("a transport, an interceptor or a converter panicked")
}
