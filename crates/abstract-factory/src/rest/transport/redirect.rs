//! Which redirects are followed, and what the next request keeps.

use http::{
    HeaderName, Method, Response,
    header::{self, LOCATION},
    request::Parts,
};
use url::Url;

use super::retry::is_idempotent;
use crate::rest::Body;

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

/// The headers that go wherever the body goes, and nowhere else.
const OF_THE_BODY: [HeaderName; 4] = [
    header::CONTENT_ENCODING,
    header::CONTENT_LANGUAGE,
    header::CONTENT_LENGTH,
    header::CONTENT_TYPE,
];

/// Which requests a redirect may send again with their verb and body: see
/// [`ClientBuilder::resend_on_redirect`](crate::rest::ClientBuilder::resend_on_redirect).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resend {
    /// Only those that are safe to repeat, such as a PUT. A body stays within its origin.
    #[default]
    Idempotent,
    /// Also a POST or a PATCH, within its origin.
    SameOrigin,
    /// Any request, to any origin, except a body from https to http. The other origin gets the
    /// body, and none of the headers that might be a credential.
    AnyOrigin,
}

pub(super) enum Redirect {
    Follow(Box<(Parts, Body)>),
    /// It says why not, and what would let it be followed.
    Refuse(&'static str),
}

/// What to do about `reply`, if it is a redirect. `spare` is a copy of the body that was sent.
pub(super) fn of(
    reply: &Response<Body>,
    sent: &Parts,
    spare: Option<Body>,
    resend: Resend,
) -> Option<Redirect> {
    // RFC 9110, section 15.4. Any other change of verb would lose a write and report success.
    let becomes_get = match reply.status().as_u16() {
        300..=302 => sent.method == Method::POST,
        303 => !matches!(sent.method.as_str(), "GET" | "HEAD" | "PROPFIND"),
        307 | 308 => false,
        _ => return None,
    };
    let location = reply.headers().get(LOCATION)?;
    let Some((from, to, uri)) = resolve(sent, location.as_bytes()) else {
        return Some(Redirect::Refuse("its Location is not an http or https URL"));
    };
    let leaves = to.origin() != from.origin();
    let mut head = sent.clone();
    head.uri = uri;
    let body = if becomes_get {
        head.method = Method::GET;
        OF_THE_BODY.iter().for_each(|name| drop(head.headers.remove(name)));
        Body::empty()
    } else {
        let Some(body) = spare else {
            return Some(Redirect::Refuse(
                "a streamed body cannot be sent again; call the new URL",
            ));
        };
        let (is_safe, has_body) = (is_idempotent(&sent.method), body.length() != Some(0));
        let refusal = if has_body && from.scheme() == "https" && to.scheme() == "http" {
            Some("a body is never redirected from https to http")
        } else if leaves && (has_body || !is_safe) && resend != Resend::AnyOrigin {
            Some("it leads to another origin; resend_on_redirect(Resend::AnyOrigin) follows it")
        } else if !is_safe && resend == Resend::Idempotent {
            Some("it would repeat the request; resend_on_redirect(Resend::SameOrigin) follows it")
        } else {
            None
        };
        if let Some(refusal) = refusal {
            return Some(Redirect::Refuse(refusal));
        }
        body
    };
    if leaves {
        let kept = head.headers.iter();
        let kept = kept.filter(|(name, _)| HARMLESS.contains(name) || OF_THE_BODY.contains(name));
        head.headers = kept.map(|(name, value)| (name.clone(), value.clone())).collect();
    }
    Some(Redirect::Follow(Box::new((head, body))))
}

fn resolve(sent: &Parts, location: &[u8]) -> Option<(Url, Url, http::Uri)> {
    let from = Url::parse(&sent.uri.to_string()).ok()?;
    let mut to = from.join(str::from_utf8(location).ok()?).ok()?;
    to.set_username("").and(to.set_password(None)).ok()?;
    let uri = to.as_str().parse().ok()?;
    matches!(to.scheme(), "http" | "https").then_some((from, to, uri))
}
