//! Code that runs around every call.

use dispatch_forms::forms;
use http::{Request, Response, header::CONTENT_LENGTH};

use super::{
    body::Body,
    error::Error,
    request::header,
    transport::{DynTransport, Transport},
};

/// Sees each call once, before redirects and retries. It may change the request or the reply, send
/// more than once, or answer by itself.
#[forms]
pub trait Interceptor: Send + Sync {
    /// Handles `request`. `next` is the later interceptors, then the transport.
    fn intercept(
        &self,
        request: Request<Body>,
        next: DynTransport,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send;
}

/// Makes an interceptor of a closure.
///
/// ```
/// use abstract_factory::rest::{Client, http::HeaderValue, interceptor};
///
/// let sign = interceptor::from_fn(|mut request, next| async move {
///     request.headers_mut().insert("x-signature", HeaderValue::from_static("abc"));
///     next.send(request).await
/// });
/// Client::builder().base_url("http://shop.test/").interceptor(sign).build()?;
/// # Ok::<(), abstract_factory::rest::Error>(())
/// ```
pub fn from_fn<F, R>(intercept: F) -> FromFn<F>
where
    F: Fn(Request<Body>, DynTransport) -> R + Send + Sync,
    R: Future<Output = Result<Response<Body>, Error>> + Send,
{
    FromFn(intercept)
}

/// What [`from_fn`] makes.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

impl<F, R> Interceptor for FromFn<F>
where
    F: Fn(Request<Body>, DynTransport) -> R + Send + Sync,
    R: Future<Output = Result<Response<Body>, Error>> + Send,
{
    async fn intercept(
        &self,
        request: Request<Body>,
        next: DynTransport,
    ) -> Result<Response<Body>, Error> {
        (self.0)(request, next).await
    }
}

/// An interceptor in front of a transport is itself a transport.
pub(super) struct Intercepted<I>(pub(super) I, pub(super) DynTransport);

impl<I: Interceptor> Transport for Intercepted<I> {
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        self.0.intercept(request, self.1.clone()).await
    }
}

/// Runs after the user's interceptors, which may have replaced the body and left its old length.
pub(super) struct Remeasure;

impl Interceptor for Remeasure {
    async fn intercept(
        &self,
        request: Request<Body>,
        next: DynTransport,
    ) -> Result<Response<Body>, Error> {
        let (mut head, body) = request.into_parts();
        if body.length() != Some(0) || head.headers.contains_key(CONTENT_LENGTH) {
            header::set_length(&mut head.headers, &body)?;
        }
        next.send(Request::from_parts(head, body)).await
    }
}
