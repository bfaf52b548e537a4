//! Redirects and retries: when one call makes more than one request.

use std::time::Duration;

use http::{
    HeaderName, Method, Request, Response, StatusCode, Uri,
    header::{self, CONTENT_LENGTH, CONTENT_TYPE, LOCATION, RETRY_AFTER},
};
use url::Url;

use super::{
    body::Body,
    endpoint::Endpoint,
    error::{Cause, Error},
    stall,
    transport::{DynTransport, Transport},
};

/// The headers that follow a redirect to another origin. Any other might be a credential.
const HARMLESS: [HeaderName; 7] = [
    header::ACCEPT,
    header::ACCEPT_ENCODING,
    header::ACCEPT_LANGUAGE,
    header::CACHE_CONTROL,
    header::IF_RANGE,
    header::RANGE,
    header::USER_AGENT,
];

/// In a reply's extensions: where redirects led.
#[derive(Clone)]
pub(super) struct Redirected(pub(super) Uri);

pub(super) struct Follow {
    pub(super) transport: DynTransport,
    pub(super) read_timeout: Duration,
    pub(super) max_redirects: usize,
    pub(super) retry: bool,
}

impl Transport for Follow {
    async fn send(&self, mut request: Request<Body>) -> Result<Response<Body>, Error> {
        let (mut redirects, mut may_retry) = (0, self.retry);
        loop {
            let (head, body) = request.into_parts();
            let spare = body.try_clone();
            let sent = Request::from_parts(head.clone(), body);
            let outcome = stall::send(&self.transport, sent, self.read_timeout).await;
            let endpoint = || Endpoint::new(head.method.clone(), head.uri.clone());
            match &outcome {
                Ok(reply) => tracing::debug!(status = reply.status().as_u16(), "{}", endpoint()),
                Err(error) => tracing::debug!(%error, "{}", endpoint()),
            }

            // Only a request that is harmless to repeat is ever sent again.
            let spare = spare.filter(|_| head.method.is_idempotent() || head.method == "PROPFIND");
            let spare = match spare {
                Some(body) if may_retry && invites_retry(&outcome) => {
                    (request, may_retry) = (Request::from_parts(head, body), false);
                    continue;
                }
                spare => spare,
            };
            let mut reply = outcome?;
            if promises_a_forbidden_body(&reply) {
                let cause = Cause::new("a 204 or 205 has a Content-Length above 0");
                return Err(Error::Protocol { endpoint: endpoint(), cause });
            }
            let next = (self.max_redirects > 0).then(|| redirect(&head, spare, &reply)).flatten();
            match next {
                Some(_) if redirects == self.max_redirects => {
                    return Err(Error::RedirectLoop { endpoint: endpoint(), limit: redirects });
                }
                Some(next) => (request, redirects) = (next, redirects + 1),
                None => {
                    if redirects > 0 {
                        reply.extensions_mut().insert(Redirected(head.uri));
                    }
                    return Ok(reply);
                }
            }
        }
    }
}

fn invites_retry(outcome: &Result<Response<Body>, Error>) -> bool {
    let at_once = |reply: &Response<_>| reply.headers().get(RETRY_AFTER).map(|wait| wait == "0");
    match outcome {
        Ok(reply) if reply.status() == StatusCode::REQUEST_TIMEOUT => at_once(reply) != Some(false),
        Ok(reply) if reply.status() == StatusCode::SERVICE_UNAVAILABLE => {
            at_once(reply) == Some(true)
        }
        Ok(_) => false,
        // Most often a kept connection that the server had already closed.
        Err(error) => matches!(error, Error::Disconnected { .. }),
    }
}

fn promises_a_forbidden_body(reply: &Response<Body>) -> bool {
    let length = || reply.headers().get(CONTENT_LENGTH)?.to_str().ok()?.parse::<u64>().ok();
    matches!(reply.status().as_u16(), 204 | 205) && length() > Some(0)
}

/// The request that `reply` redirects to, if it is one to follow.
fn redirect(
    sent: &http::request::Parts,
    spare: Option<Body>,
    reply: &Response<Body>,
) -> Option<Request<Body>> {
    let keeps_verb = match reply.status().as_u16() {
        300..=303 => matches!(sent.method.as_str(), "GET" | "HEAD" | "PROPFIND"),
        307 | 308 => true,
        _ => return None,
    };
    let from = Url::parse(&sent.uri.to_string()).ok()?;
    let mut to = from.join(str::from_utf8(reply.headers().get(LOCATION)?.as_bytes()).ok()?).ok()?;
    if !matches!(to.scheme(), "http" | "https") {
        return None;
    }
    to.set_username("").and(to.set_password(None)).ok()?;

    let mut head = sent.clone();
    head.uri = to.as_str().parse().ok()?;
    let body = if keeps_verb {
        spare?
    } else {
        head.method = Method::GET;
        head.headers.remove(CONTENT_TYPE);
        head.headers.remove(CONTENT_LENGTH);
        Body::empty()
    };
    if to.origin() != from.origin() {
        // A body may hold a credential too, and cannot be sent in part.
        if body.length() != Some(0) {
            return None;
        }
        let harmless = sent.headers.iter().filter(|(name, _)| HARMLESS.contains(name));
        head.headers = harmless.map(|(name, value)| (name.clone(), value.clone())).collect();
    }
    Some(Request::from_parts(head, body))
}
