use std::fmt;

use http::{Method, Request, Uri};

/// Where a request went, for errors and traces: its verb and URL, without the query.
#[derive(Clone)]
pub struct Endpoint(Box<(Method, Uri)>);

impl Endpoint {
    pub(super) fn new(method: &Method, uri: &Uri) -> Self {
        Self(Box::new((method.clone(), uri.clone())))
    }

    pub(super) fn of<B>(request: &Request<B>) -> Self {
        Self::new(request.method(), request.uri())
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (method, uri) = &*self.0;
        write!(f, "{method} {}", redacted(&uri.to_string()))
    }
}

impl fmt::Debug for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A URL, perhaps a malformed one, without its query, fragment, user and password.
pub(super) fn redacted(url: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let (scheme, rest) = url.split_at(url.find("//").map_or(0, |at| at + 2));
    let authority = rest.split('/').next().unwrap_or_default();
    format!("{scheme}{}", &rest[authority.rfind('@').map_or(0, |at| at + 1)..])
}
