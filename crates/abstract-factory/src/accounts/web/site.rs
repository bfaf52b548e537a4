//! The pages' public address, and all that follows from it. None of it comes from a request.

use std::time::Duration;

use axum::http::{HeaderMap, HeaderName, header};
use url::{Host, Position, Url};

use crate::accounts::{Error, Family, Token};

/// The address at which users see the sign-in pages.
#[derive(Clone, Debug)]
pub struct Site {
    /// The scheme and the host, and then `/`.
    root: Url,
    /// The pages' path, without a final `/`.
    prefix: String,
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
    /// Takes the scheme, the host and the path that the router is nested at, such as
    /// `https://shop.example/auth`. With `https`, cookies are marked as secure.
    pub fn new(url: impl AsRef<str>) -> Result<Self, Error> {
        let is_plain = |url: &Url| {
            matches!(url.scheme(), "http" | "https")
                && url.as_str() == url.origin().ascii_serialization() + url.path()
                && !url.path().starts_with("//")
        };
        let problem =
            "must be a scheme, a host and perhaps a path, such as https://shop.example/auth";
        let url = Url::parse(url.as_ref()).ok().filter(is_plain);
        let mut root = url.ok_or_else(|| Error::invalid("site's address", problem))?;
        let prefix = root.path().trim_end_matches('/').to_owned();
        root.set_path("/");
        Ok(Self { root, prefix })
    }

    /// Where the provider of `family` must send users back. Register it with the provider.
    pub fn callback(&self, family: &Family) -> Url {
        let mut url = self.root.clone();
        url.set_path(&self.path(&format!("/{family}/callback")));
        url
    }

    /// The path of the page that offers the ways to sign in, or shows the account.
    pub fn home(&self) -> String {
        // Whether a nested router's own root ends in a slash depends on how it was nested.
        self.path(if self.prefix.is_empty() { "/" } else { "/account" })
    }

    /// The path at which a browser finds the router's `route`.
    pub(super) fn path(&self, route: &str) -> String {
        format!("{}{route}", self.prefix)
    }

    /// Whether the router may be nested at `path`. A reverse proxy may add to the front of that.
    pub(super) fn is_nested_at(&self, path: &str) -> bool {
        self.prefix.ends_with(path.trim_end_matches('/'))
    }

    /// What the browser says of where a request came from.
    pub(super) fn is_cross_site(&self, headers: &HeaderMap) -> bool {
        let own = &self.root[..Position::BeforePath];
        headers.get(header::ORIGIN).is_some_and(|origin| origin != own)
            || headers
                .get("sec-fetch-site")
                .is_some_and(|from| from != "same-origin" && from != "none")
    }

    /// Where to send a browser that asked `localhost` for a site on a loopback address. Cookies set
    /// for that name would not come back with a provider's callback.
    pub(super) fn unalias(&self, headers: &HeaderMap, route: &str) -> Option<String> {
        let is_loopback = match self.root.host()? {
            Host::Ipv4(address) => address.is_loopback(),
            Host::Ipv6(address) => address.is_loopback(),
            Host::Domain(_) => false,
        };
        let is_alias = is_loopback
            && *headers.get(header::HOST)? == format!("localhost:{}", self.root.port()?);
        let path = || if route == "/" { self.home() } else { self.path(route) };
        is_alias.then(|| format!("{}{}", &self.root[..Position::BeforePath], path()))
    }

    /// The path and query that `address` leads to, if a browser would stay on this site for it.
    pub(super) fn local(&self, address: &str) -> Option<String> {
        let url = self.root.join(address).ok()?;
        let path = &url.as_str().strip_prefix(self.root.as_str())?;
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

    pub(super) fn token(&self, headers: &HeaderMap, cookie: Cookie) -> Option<Token> {
        self.cookie(headers, cookie)?.parse().ok()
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
        self.root.scheme() == "https"
    }
}
