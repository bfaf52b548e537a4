//! When one call makes more than one request: the loop around every transport.

use std::time::Duration;

use http::{Request, Response, Uri, header::CONTENT_LENGTH, request::Parts};
use tokio::time::Instant;

use super::{
    DynTransport, Transport,
    cookies::Jar,
    gzip,
    redirect::{self, Redirect, Resend},
    retry::Retry,
    stall,
};
use crate::rest::{Body, Cause, Endpoint, Error};

/// The limit on connecting, and on silence, where none is set.
pub(crate) const PATIENCE: Duration = Duration::from_secs(10);

/// In a request's extensions: when the whole call must end.
#[derive(Clone)]
pub(crate) struct Deadline(pub(crate) Instant);

/// In a reply's extensions: where redirects led.
#[derive(Clone)]
pub(crate) struct Redirected(pub(crate) Uri);

/// In a reply's extensions: why this redirect was not followed.
#[derive(Clone)]
pub(crate) struct Unfollowed(pub(crate) &'static str);

pub(crate) struct Follow {
    pub(crate) transport: DynTransport,
    pub(crate) read_timeout: Option<Duration>,
    pub(crate) max_redirects: usize,
    pub(crate) resend: Resend,
    pub(crate) retry: Retry,
    pub(crate) cookies: Option<Jar>,
}

impl Transport for Follow {
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        let (mut head, mut body) = request.into_parts();
        let deadline = head.extensions.remove().map(|Deadline(at)| at);
        // A limit that the user chose is never cut short by a default.
        let silence = self.read_timeout.unwrap_or(deadline.map_or(PATIENCE, |_| Duration::MAX));
        let is_in_time = |wait: &Duration| deadline.is_none_or(|at| *wait < at - Instant::now());
        let (mut redirects, mut retried) = (0, 0);
        loop {
            let mut spare = body.try_clone();
            let outcome = stall::send(&self.transport, self.request(&head, body), silence).await;
            self.note(&head, &outcome);
            if let Some(wait) = self.retry.wait(retried, &head, &outcome).filter(is_in_time)
                && let Some(spare) = spare.take()
            {
                drop(outcome);
                tokio::time::sleep(wait).await;
                (body, retried) = (spare, retried + 1);
                continue;
            }
            let mut reply = outcome?;
            match redirect::of(&reply, &head, spare, self.resend).filter(|_| self.max_redirects > 0)
            {
                Some(Redirect::Follow(_)) if redirects == self.max_redirects => {
                    return Err(Error::RedirectLoop {
                        endpoint: endpoint(&head),
                        limit: redirects,
                    });
                }
                Some(Redirect::Follow(next)) => {
                    ((head, body), redirects) = (*next, redirects + 1);
                    continue;
                }
                Some(Redirect::Refuse(why)) => drop(reply.extensions_mut().insert(Unfollowed(why))),
                None => {}
            }
            if redirects > 0 {
                reply.extensions_mut().insert(Redirected(head.uri.clone()));
            }
            return finish(&head, reply);
        }
    }
}

impl Follow {
    fn request(&self, head: &Parts, body: Body) -> Request<Body> {
        let mut request = Request::from_parts(head.clone(), body);
        if let Some(jar) = &self.cookies {
            jar.add_to(request.headers_mut(), &head.uri);
        }
        request
    }

    fn note(&self, sent: &Parts, outcome: &Result<Response<Body>, Error>) {
        match outcome {
            Ok(reply) => tracing::debug!(status = reply.status().as_u16(), "{}", endpoint(sent)),
            Err(error) => tracing::debug!(%error, "{}", endpoint(sent)),
        }
        if let (Some(jar), Ok(reply)) = (&self.cookies, outcome) {
            jar.keep(reply.headers(), &sent.uri);
        }
    }
}

fn finish(sent: &Parts, mut reply: Response<Body>) -> Result<Response<Body>, Error> {
    let length = || reply.headers().get(CONTENT_LENGTH)?.to_str().ok()?.parse::<u64>().ok();
    if matches!(reply.status().as_u16(), 204 | 205) && length() > Some(0) {
        let cause = Cause::new("a 204 or 205 has a Content-Length above 0");
        return Err(Error::Protocol { endpoint: endpoint(sent), cause });
    }
    if gzip::is_ours_to_unpack(&sent.headers) {
        gzip::unpack(&mut reply, || endpoint(sent));
    }
    Ok(reply)
}

fn endpoint(head: &Parts) -> Endpoint {
    Endpoint::new(head.method.clone(), head.uri.clone())
}
