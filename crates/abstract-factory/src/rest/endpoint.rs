use std::{fmt, sync::Arc};

use http::{Method, Request, Uri};

/// Where a request went, for errors and traces: its verb and URL, without the query.
#[derive(Clone)]
pub struct Endpoint(Arc<(Method, Uri)>);

impl Endpoint {
    pub(super) fn new(method: Method, uri: Uri) -> Self {
        Self(Arc::new((method, uri)))
    }

    pub(super) fn of<B>(request: &Request<B>) -> Self {
        Self::new(request.method().clone(), request.uri().clone())
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (method, uri) = &*self.0;
        write!(f, "{method} ")?;
        if let (Some(scheme), Some(authority)) = (uri.scheme(), uri.authority()) {
            // An interceptor may have put a password there.
            write!(f, "{scheme}://{}", authority.as_str().rsplit('@').next().unwrap_or_default())?;
        }
        write!(f, "{}", products::text::escaped(uri.path()))
    }
}

impl fmt::Debug for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A URL as it was typed, perhaps malformed, without its query and what may be a password.
pub(super) fn redacted(url: &str) -> String {
    let url = url.split(['?', '#']).next().unwrap_or_default();
    let (scheme, rest) = url.split_at(url.find("//").map_or(0, |at| at + 2));
    match rest.rsplit_once('@') {
        Some((user, host)) if !scheme.is_empty() || user.matches(':').count() > 1 => {
            format!("{scheme}…@{host}")
        }
        _ => url.to_owned(),
    }
}
