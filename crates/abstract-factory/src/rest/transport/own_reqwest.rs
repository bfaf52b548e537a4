use std::mem;

use futures_util::TryStreamExt;
use http::{Request, Response};

use super::Transport;
use crate::rest::{Body, Cause, Endpoint, Error, Timeout};

/// For a `reqwest::Client` that your program already has. Build it with
/// `redirect(Policy::none())` and `no_gzip()`, or reqwest's rules replace this crate's.
impl Transport for reqwest::Client {
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        let endpoint = Endpoint::of(&request);
        let (head, body) = request.into_parts();
        let url = head.uri.to_string().parse().map_err(Error::other)?;
        let mut request = reqwest::Request::new(head.method, url);
        *request.headers_mut() = head.headers;
        *request.body_mut() = match body.as_bytes() {
            Some(bytes) => (!bytes.is_empty()).then(|| bytes.clone().into()),
            None => Some(reqwest::Body::wrap_stream(body)),
        };
        let mut reply = self.execute(request).await.map_err(|error| classify(error, &endpoint))?;

        let (status, version, length) = (reply.status(), reply.version(), reply.content_length());
        let headers = mem::take(reply.headers_mut());
        let chunks = reply
            .bytes_stream()
            .map_err(move |error| Error::cut_off(&endpoint, error.without_url()));
        let mut response = Response::new(Body::streaming(chunks, length));
        (*response.status_mut(), *response.version_mut()) = (status, version);
        *response.headers_mut() = headers;
        Ok(response)
    }
}

fn classify(error: reqwest::Error, endpoint: &Endpoint) -> Error {
    let (connecting, timed_out) = (error.is_connect(), error.is_timeout());
    let (endpoint, cause) = (endpoint.clone(), Cause::new(error.without_url()));
    match (connecting, timed_out) {
        (true, true) => Error::Timeout(Timeout::Connect),
        (true, false) => Error::Connect { endpoint, cause },
        (false, _) => Error::after_connecting(endpoint, cause),
    }
}
