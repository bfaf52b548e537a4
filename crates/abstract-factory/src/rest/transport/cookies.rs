use std::sync::{Mutex, MutexGuard, PoisonError};

use cookie_store::CookieStore;
use http::{
    HeaderMap, HeaderValue, Uri,
    header::{COOKIE, SET_COOKIE},
};
use url::Url;

/// The cookies that servers have set, kept in memory by the rules of RFC 6265.
#[derive(Default)]
pub(crate) struct Jar(Mutex<CookieStore>);

impl Jar {
    /// Adds the cookies for `to`. One that the request has already keeps its own value.
    pub(super) fn add_to(&self, headers: &mut HeaderMap, to: &Uri) {
        let Ok(url) = Url::parse(&to.to_string()) else { return };
        let own = headers.get_all(COOKIE).into_iter().map(HeaderValue::as_bytes);
        let own = own.flat_map(|line| line.split(|&byte| byte == b';')).map(<[u8]>::trim_ascii);
        let own: Vec<_> = own.filter(|pair| !pair.is_empty()).collect();
        let mut pairs: Vec<_> = own.iter().map(|pair| pair.to_vec()).collect();
        for (name, value) in self.lock().get_request_values(&url) {
            let start = format!("{name}=");
            if !own.iter().any(|pair| pair.starts_with(start.as_bytes())) {
                pairs.push((start + value).into());
            }
        }
        if let Ok(mut line) = HeaderValue::try_from(pairs.join(&b"; "[..]))
            && !line.is_empty()
        {
            line.set_sensitive(true);
            headers.insert(COOKIE, line);
        }
    }

    pub(super) fn keep(&self, reply: &HeaderMap, from: &Uri) {
        for line in reply.get_all(SET_COOKIE) {
            if let (Ok(line), Ok(url)) = (str::from_utf8(line.as_bytes()), from.to_string().parse())
            {
                // As in a browser, one that is malformed or for another site is ignored.
                let _ = self.lock().parse(line, &url);
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, CookieStore> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
