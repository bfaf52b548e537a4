use std::time::Duration;

use http::Uri;
use hyper_util::client::proxy::matcher::Matcher;

use super::{Network, connect::Dialer, tls::Tls};
use crate::rest::Error;

/// What a client's builder says about the default transport. It may hold secrets.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Settings {
    pub(crate) proxy: Proxy,
    /// PEM files.
    pub(crate) roots: Vec<Vec<u8>>,
    /// The PEM files of a certificate chain and of its key.
    pub(crate) identity: Option<(Vec<u8>, Vec<u8>)>,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Proxy {
    #[default]
    FromEnvironment,
    None,
    Url(String),
}

impl Settings {
    pub(crate) fn build(&self, connect_timeout: Duration) -> Result<Network, Error> {
        Ok(Network::new(Dialer {
            proxies: match &self.proxy {
                Proxy::FromEnvironment => Matcher::from_env(),
                Proxy::None => Matcher::builder().build(),
                Proxy::Url(url) => only(url)?,
            },
            proxies_loopback: matches!(self.proxy, Proxy::Url(_)),
            tls: Tls::new(&self.roots, self.identity.as_ref())?,
            timeout: connect_timeout,
        }))
    }
}

fn only(url: &str) -> Result<Matcher, Error> {
    let matcher = Matcher::builder().all(url.to_owned()).build();
    // The matcher drops a URL that it cannot use, and requests would then go out directly.
    let proxy = matcher.intercept(&Uri::from_static("http://any.invalid/"));
    if proxy.is_none() || url::Url::parse(url).is_err() {
        let reason = "write a URL such as http://user:password@host:3128 or socks5://host:1080";
        return Err(Error::setting("proxy", reason));
    }
    Ok(matcher)
}
