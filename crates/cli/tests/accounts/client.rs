//! Just enough of a browser: cookies, redirects and forms.

use std::collections::BTreeMap;

use abstract_factory::{
    accounts::Url,
    rest::{self, RawReply, http::Method},
};
use serde_json::Value;

pub(crate) type Pairs<'a> = &'a [(&'a str, &'a str)];

#[derive(Clone)]
pub(crate) struct Client {
    http: rest::Client,
    base: Url,
    pub(crate) cookies: BTreeMap<String, String>,
}

pub(crate) struct Page {
    pub(crate) url: Url,
    pub(crate) status: u16,
    pub(crate) text: String,
    reply: RawReply,
}

impl Client {
    pub(crate) fn new(url: &str) -> Self {
        let http = rest::Client::builder().base_url(url).max_redirects(0);
        let http = http.read_timeout(std::time::Duration::from_mins(1)).build().unwrap();
        Self { http, base: url.parse().unwrap(), cookies: BTreeMap::new() }
    }

    /// One request, which is a post if it has a form.
    pub(crate) fn try_send(
        &mut self,
        to: &str,
        headers: Pairs,
        form: Option<Pairs>,
    ) -> Result<Page, rest::Error> {
        let url = self.base.join(to).unwrap();
        assert_eq!(url.host_str(), Some("127.0.0.1"), "tests stay on loopback");
        let cookies: String =
            self.cookies.iter().map(|(name, value)| format!("{name}={value}; ")).collect();
        let request = match form {
            Some(form) => self.http.request_url(Method::POST, &url).field_map(form),
            None => self.http.request_url(Method::GET, &url),
        };
        let request = headers.iter().fold(request, |all, (name, value)| all.header(name, value));
        let reply = request.header("cookie", cookies).call::<RawReply>().execute();
        let reply = reply.or_else(|error| error.reply().cloned().ok_or(error))?;
        for line in reply.headers().get_all("set-cookie") {
            let (name, value) =
                line.to_str().unwrap().split(';').next().unwrap().split_once('=').unwrap();
            self.cookies.insert(name.into(), value.into());
        }
        Ok(Page { url, status: reply.status().as_u16(), text: reply.text().unwrap(), reply })
    }

    pub(crate) fn send(&mut self, to: &str, headers: Pairs, form: Option<Pairs>) -> Page {
        self.try_send(to, headers, form).unwrap()
    }

    pub(crate) fn get(&mut self, to: &str) -> Page {
        let page = self.send(to, &[], None);
        self.follow(page)
    }

    /// Posts a form with this browser's token.
    pub(crate) fn post(&mut self, to: &str, form: Pairs) -> Page {
        let token = self.form_token();
        let page = self.send(to, &[], Some(&[form, &[("csrf", &token)]].concat()));
        self.follow(page)
    }

    pub(crate) fn form_token(&mut self) -> String {
        self.get("/").between(r#"name="csrf" value=""#, "\"").into()
    }

    /// Sends a consent page's first form, and gives the callback without visiting it.
    pub(crate) fn consent(&mut self, page: &Page, form: Pairs) -> String {
        self.send(page.first_action().as_str(), &[], Some(form)).header("location").into()
    }

    pub(crate) fn sign_in(&mut self, start: &str, form: Pairs) -> Page {
        let page = self.get(start);
        let callback = self.consent(&page, form);
        self.get(&callback)
    }

    pub(crate) fn me(&mut self) -> Option<Value> {
        let page = self.get("/me");
        assert!(
            matches!(page.status, 200 | 401) && page.header("content-type") == "application/json"
        );
        (page.status == 200).then(|| serde_json::from_str(&page.text).unwrap())
    }

    fn follow(&mut self, page: Page) -> Page {
        if page.status == 303 { self.get(page.header("location")) } else { page }
    }
}

impl Page {
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers(name).next().unwrap_or_else(|| panic!("no {name} in {}", self.text))
    }

    pub(crate) fn headers(&self, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        self.reply.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap())
    }

    pub(crate) fn first_action(&self) -> Url {
        self.url.join(self.between("action=\"", "\"")).unwrap()
    }

    /// The code in the first message shown.
    pub(crate) fn code(&self) -> &str {
        let end =
            self.text.find(" is your code").unwrap_or_else(|| panic!("no code in {}", self.text));
        &self.text[end - 6..end]
    }

    #[track_caller]
    pub(crate) fn says(&self, status: u16, text: &str) {
        assert!(
            self.status == status && self.text.contains(text),
            "{}: {}",
            self.status,
            self.text
        );
    }

    fn between(&self, start: &str, end: &str) -> &str {
        let (_, rest) =
            self.text.split_once(start).unwrap_or_else(|| panic!("no {start} in {}", self.text));
        rest.split(end).next().unwrap()
    }
}
