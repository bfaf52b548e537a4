//! The call factory: whatever turns one request into one reply.

pub(super) mod cookies;
pub(super) mod follow;
pub(super) mod gzip;
pub(super) mod network;
mod own_reqwest;
pub(super) mod redirect;
pub(super) mod retry;
mod stall;

use dispatch_forms::forms;
use http::{Request, Response};

use super::{body::Body, error::Error};

/// Carries one request and brings back its reply.
///
/// The client follows redirects, retries, keeps cookies and time, unpacks gzip and caps bodies
/// around whichever transport it is given, so a transport does none of these.
#[forms(dyn = DynTransport, shared)]
pub trait Transport: Send + Sync {
    /// Sends `request`. Any status is a success here.
    fn send(
        &self,
        request: Request<Body>,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send;
}

/// Makes a transport of a closure.
///
/// ```
/// use abstract_factory::rest::{Client, RawReply, http, transport};
///
/// let echo = transport::from_fn(|request| async move {
///     Ok(http::Response::new(request.uri().to_string().into()))
/// });
/// let client = Client::builder().base_url("http://shop.test/").transport(echo).build()?;
/// let reply: RawReply = client.request(http::Method::GET, "items").call().execute()?;
/// assert_eq!(reply.bytes(), "http://shop.test/items");
/// # Ok::<(), abstract_factory::rest::Error>(())
/// ```
pub fn from_fn<F, R>(send: F) -> FromFn<F>
where
    F: Fn(Request<Body>) -> R + Send + Sync,
    R: Future<Output = Result<Response<Body>, Error>> + Send,
{
    FromFn(send)
}

/// What [`from_fn`] makes.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

impl<F, R> Transport for FromFn<F>
where
    F: Fn(Request<Body>) -> R + Send + Sync,
    R: Future<Output = Result<Response<Body>, Error>> + Send,
{
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        (self.0)(request).await
    }
}

impl DynTransport {
    /// As [`Transport::send`], without the trait in scope.
    pub fn send(
        &self,
        request: Request<Body>,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send {
        Transport::send(self, request)
    }
}
