//! Redirects and retries: when one call makes more than one request.

use std::time::Duration;

use http::{
    HeaderName, Method, Request, Response, StatusCode, Uri,
    header::{self, CONTENT_LENGTH, CONTENT_TYPE, LOCATION, RETRY_AFTER},
};
use url::Url;

use super::{DynTransport, Transport, stall::Watched};
use crate::rest::{
    body::Body,
    endpoint::Endpoint,
    error::{Cause, Error},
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
pub(crate) struct Redirected(pub(crate) Uri);

pub(crate) struct Follow {
    pub(crate) transport: DynTransport,
    pub(crate) read_timeout: Duration,
    pub(crate) max_redirects: usize,
    pub(crate) retry: bool,
}

impl Transport for Follow {
    // A request is large, and an `async fn` would keep several copies: the steps are plain functions.
    fn send(
        &self,
        request: Request<Body>,
    ) -> impl Future<Output = Result<Response<Body>, Error>> + Send {
        let mut attempt = self.start(request, 0, self.retry);
        async move {
            loop {
                let mut outcome = attempt.flight.reply().await;
                if !self.again(&mut attempt, &mut outcome)? {
                    return outcome;
                }
            }
        }
    }
}

/// One request of a call, and what is needed to make the next.
struct Attempt<'a> {
    flight: Watched<'a>,
    head: http::request::Parts,
    /// A copy of the body, if the request is harmless to repeat. No other is ever sent again.
    spare: Option<Body>,
    redirects: usize,
    may_retry: bool,
}

impl Follow {
    fn start(&self, request: Request<Body>, redirects: usize, may_retry: bool) -> Box<Attempt<'_>> {
        let (head, body) = request.into_parts();
        let is_harmless = head.method.is_idempotent() || head.method == "PROPFIND";
        let spare = is_harmless.then(|| body.try_clone()).flatten();
        let request = Request::from_parts(head.clone(), body);
        let flight = Watched::start(&self.transport, request, self.read_timeout);
        Box::new(Attempt { flight, head, spare, redirects, may_retry })
    }

    /// Starts another attempt in place of this one, if its outcome calls for that.
    fn again<'a>(
        &'a self,
        attempt: &mut Box<Attempt<'a>>,
        outcome: &mut Result<Response<Body>, Error>,
    ) -> Result<bool, Error> {
        let Attempt { ref head, ref mut spare, redirects, may_retry, .. } = **attempt;
        let endpoint = || Endpoint::new(head.method.clone(), head.uri.clone());
        match &outcome {
            Ok(reply) => tracing::debug!(status = reply.status().as_u16(), "{}", endpoint()),
            Err(error) => tracing::debug!(%error, "{}", endpoint()),
        }
        if may_retry
            && invites_retry(outcome)
            && let Some(body) = spare.take()
        {
            *attempt = self.start(Request::from_parts(head.clone(), body), redirects, false);
            return Ok(true);
        }
        let Ok(reply) = outcome else { return Ok(false) };
        if promises_a_forbidden_body(reply) {
            let cause = Cause::new("a 204 or 205 has a Content-Length above 0");
            return Err(Error::Protocol { endpoint: endpoint(), cause });
        }
        if reply.status().is_redirection()
            && self.max_redirects > 0
            && let Some(next) = redirect(head, spare.take(), reply)
        {
            if redirects == self.max_redirects {
                return Err(Error::RedirectLoop { endpoint: endpoint(), limit: redirects });
            }
            *attempt = self.start(next, redirects + 1, may_retry);
            return Ok(true);
        }
        if redirects > 0 {
            reply.extensions_mut().insert(Redirected(head.uri.clone()));
        }
        Ok(false)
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
