//! The app's public address, and all that follows from it. None of it comes from a request.

use std::time::Duration;

use abstract_factory::accounts::{Family, Url};
use axum::http::{HeaderMap, HeaderName, header};

pub(crate) struct Site {
    url: Url,
    /// The `localhost` name of the address listened on, when that is also the public one.
    alias: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) enum Cookie {
    Session,
    /// Binds codes, states and forms to one browser.
    Visitor,
    /// What to do on coming back from a provider.
    Flow,
}

impl Site {
    pub(crate) fn new(listening: Url, public: Option<Url>) -> Self {
        if public.as_ref().is_some_and(|url| url.scheme() == "http") {
            tracing::warn!(
                "--public-url is not https, so passwords and cookies travel unencrypted"
            );
        }
        let alias =
            listening.port().filter(|_| public.is_none()).map(|port| format!("localhost:{port}"));
        Self { url: public.unwrap_or(listening), alias }
    }

    pub(crate) fn url(&self) -> &str {
        self.url.as_str()
    }

    pub(crate) fn callback(&self, family: &Family) -> Url {
        let mut url = self.url.clone();
        url.set_path(&format!("{family}/callback"));
        url
    }

    pub(super) fn is_origin(&self, origin: &[u8]) -> bool {
        origin == self.url.origin().ascii_serialization().as_bytes()
    }

    pub(super) fn is_alias(&self, host: &[u8]) -> bool {
        self.alias.as_ref().is_some_and(|alias| alias.as_bytes() == host)
    }

    /// The path and query that `address` leads to, if a browser would stay on this site for it.
    pub(super) fn local(&self, address: &str) -> Option<String> {
        let url = self.url.join(address).ok()?;
        let path = &url.as_str().strip_prefix(self.url())?;
        (!path.starts_with('/') && path.len() < 1024).then(|| format!("/{path}"))
    }

    pub(super) fn cookie<'a>(&self, headers: &'a HeaderMap, cookie: Cookie) -> Option<&'a str> {
        let start = format!("{}=", self.name(cookie));
        // Another app on this host may have set a cookie that is not ASCII.
        let pairs = headers
            .get_all(header::COOKIE)
            .into_iter()
            .flat_map(|line| line.as_bytes().split(|b| *b == b';'));
        pairs
            .filter_map(|pair| str::from_utf8(pair).ok())
            .find_map(|pair| pair.trim().strip_prefix(&start))
    }

    /// The header that sets a cookie, or removes it if `value` is empty.
    pub(super) fn set(&self, cookie: Cookie, value: &str) -> (HeaderName, String) {
        let life = match cookie {
            _ if value.is_empty() => Duration::ZERO,
            Cookie::Session | Cookie::Visitor => Duration::from_hours(30 * 24),
            Cookie::Flow => Duration::from_mins(15),
        };
        let (name, life) = (self.name(cookie), life.as_secs());
        let secure = if self.is_secure() { "; Secure" } else { "" };
        // Lax, because a provider's callback is a navigation from another site.
        let line =
            format!("{name}={value}; Path=/; Max-Age={life}; HttpOnly; SameSite=Lax{secure}");
        (header::SET_COOKIE, line)
    }

    fn name(&self, cookie: Cookie) -> String {
        let name = match cookie {
            Cookie::Session => "session",
            Cookie::Visitor => "visitor",
            Cookie::Flow => "flow",
        };
        format!("{}patterns-{name}", if self.is_secure() { "__Host-" } else { "" })
    }

    fn is_secure(&self) -> bool {
        self.url.scheme() == "https"
    }
}
