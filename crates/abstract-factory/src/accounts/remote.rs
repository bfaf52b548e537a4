//! Calling the outside services, and reading replies that keep to no standard.

use std::{collections::HashMap, time::Duration};

use secrecy::{ExposeSecret, SecretString};
use serde_json::value::RawValue;

use super::error::{Error, Fault, ServiceError};
use crate::rest::{self, Call, Client, RawReply};

/// What a service knows an app by: an id, and a secret that `Debug` hides.
#[derive(Clone, Debug)]
pub struct App {
    id: String,
    secret: SecretString,
}

impl App {
    /// Holds WeChat's `appid` and `secret`, QQ's or Weibo's `client_id` and `client_secret`, or
    /// Aliyun's access key.
    pub fn new(id: &str, secret: &str) -> Self {
        Self { id: id.to_owned(), secret: secret.into() }
    }

    pub(super) fn id(&self) -> &str {
        &self.id
    }

    pub(super) fn secret(&self) -> &str {
        self.secret.expose_secret()
    }
}

/// How one service reports failure.
#[derive(Debug)]
pub(super) struct Dialect {
    pub(super) service: &'static str,
    /// Finds the error code in a reply, which may have any HTTP status.
    pub(super) failure: fn(&Reply) -> Option<&str>,
    /// Codes, what kind of failure they are, and what they mean. A final `*` stands for any
    /// ending, and the first row that fits is taken.
    pub(super) codes: &'static [(&'static [&'static str], Fault, &'static str)],
}

impl Dialect {
    pub(super) fn error(&self, fault: Fault, meaning: impl Into<String>) -> Error {
        ServiceError::new(self.service, fault, meaning.into()).into()
    }

    fn explain(&self, code: &str) -> Error {
        let fits = |known: &&str| {
            known.strip_suffix('*').map_or(code == *known, |start| code.starts_with(start))
        };
        let known = self.codes.iter().find(|(codes, ..)| codes.iter().any(fits));
        let (fault, meaning) =
            known.map_or((Fault::Refused, "refused the request"), |k| (k.1, k.2));
        ServiceError::new(self.service, fault, meaning).with_code(code).into()
    }
}

/// One service's API.
#[derive(Clone, Debug)]
pub(super) struct Remote {
    dialect: &'static Dialect,
    pub(super) client: Client,
    pub(super) timeout: Duration,
}

impl Remote {
    const MAX_REPLY: usize = 256 * 1024;
    const BACK_OFF: [Duration; 2] = [Duration::from_millis(100), Duration::from_millis(400)];

    pub(super) fn new(dialect: &'static Dialect, base_url: &'static str) -> Self {
        // Secrets are in the URLs and codes work once, so nothing is redirected or sent again.
        let builder = Client::builder().max_redirects(0).retry(false).max_body(Self::MAX_REPLY);
        let client = builder.read_timeout(Duration::from_hours(1)).base_url(base_url).build();
        let client = client.expect("the built-in base URLs are well formed");
        Self { dialect, client, timeout: Duration::from_secs(10) }
    }

    pub(super) fn rebase(&mut self, base_url: &url::Url) -> Result<(), Error> {
        let client = self.client.to_builder().base_url(base_url).build();
        self.client = client
            .map_err(|_| Error::invalid("base URL", "must be http or https, and end in a slash"))?;
        Ok(())
    }

    /// Makes a call, and makes it again only if the service says that it was too busy to act.
    pub(super) async fn call(&self, make: impl Fn() -> Call<RawReply>) -> Result<Reply, Error> {
        let mut pauses = Self::BACK_OFF.into_iter();
        loop {
            let outcome = self.read(make().timeout(self.timeout).await);
            match pauses.next() {
                Some(pause) if outcome.as_ref().is_err_and(|error| error.is(Fault::Busy)) => {
                    tokio::time::sleep(pause).await;
                }
                _ => return outcome,
            }
        }
    }

    fn read(&self, outcome: Result<RawReply, rest::Error>) -> Result<Reply, Error> {
        let dialect = self.dialect;
        let raw = outcome.or_else(|error| match error {
            rest::Error::Status(raw) => Ok(raw),
            rest::Error::Timeout(_) => Err(dialect.error(Fault::Slow, "did not answer in time")),
            rest::Error::TooLarge { .. } | rest::Error::Protocol { .. } => {
                Err(dialect.error(Fault::Nonsense, "sent an oversized or garbled reply"))
            }
            rest::Error::Connect { cause, .. } => {
                Err(dialect.error(Fault::Down, format!("cannot be reached: {cause}")))
            }
            rest::Error::Argument { name, .. } => {
                Err(dialect.error(Fault::Setup, format!("cannot be sent this {name}")))
            }
            _ => Err(dialect.error(Fault::Down, "broke off the connection")),
        })?;
        let reply = Reply { dialect, fields: fields(raw.bytes()) };
        if let Some(code) = (dialect.failure)(&reply) {
            return Err(dialect.explain(code));
        }
        let fault = match raw.status().as_u16() {
            200..300 if !reply.fields.is_empty() => return Ok(reply),
            200..300 => {
                return Err(dialect.error(Fault::Nonsense, "sent a reply that cannot be read"));
            }
            429 => Fault::Limit,
            500.. => Fault::Down,
            _ => Fault::Nonsense,
        };
        Err(dialect.error(fault, format!("answered with HTTP {}", raw.status())))
    }
}

/// A reply's top-level values, all as text: the services disagree, even with themselves, about
/// what is a number, and an id must never pass through a float.
pub(super) struct Reply {
    dialect: &'static Dialect,
    fields: HashMap<String, String>,
}

impl Reply {
    /// A value that is there and not empty.
    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// An id or a token, if there is one: at most 512 visible ASCII characters.
    pub(super) fn id(&self, name: &str) -> Result<Option<&str>, Error> {
        let is_sane = |id: &&str| id.len() <= 512 && id.bytes().all(|b| b.is_ascii_graphic());
        self.get(name)
            .map(|id| Some(id).filter(is_sane).ok_or_else(|| self.lacks(name)))
            .transpose()
    }

    /// An id or a token that must be there.
    pub(super) fn need(&self, name: &str) -> Result<&str, Error> {
        self.id(name)?.ok_or_else(|| self.lacks(name))
    }

    pub(super) fn seconds(&self, name: &str) -> Option<Duration> {
        self.get(name)?.parse().ok().map(Duration::from_secs)
    }

    /// Makes sure that the reply is about the expected app or user.
    pub(super) fn confirm(&self, name: &str, expected: &str) -> Result<(), Error> {
        if self.need(name)? != expected {
            return Err(self
                .dialect
                .error(Fault::Nonsense, format!("answered for another {name}")));
        }
        Ok(())
    }

    pub(super) fn lacks(&self, name: &str) -> Error {
        self.dialect.error(Fault::Nonsense, format!("sent a reply with no usable {name}"))
    }
}

/// Reads JSON, JSONP or a form as UTF-8, whatever the `Content-Type` says.
fn fields(body: &[u8]) -> HashMap<String, String> {
    // A nickname with a stray control code or half an emoji must not spoil the rest of the reply.
    let text = String::from_utf8_lossy(body).replace(|c: char| c.is_ascii_control(), " ");
    let text = text.trim_start_matches('\u{feff}').trim();
    let padded = text.strip_prefix("callback").and_then(|call| {
        call.trim_start().strip_prefix('(')?.trim_end_matches([';', ' ']).strip_suffix(')')
    });
    if let Ok(object) = serde_json::from_str::<HashMap<String, &RawValue>>(padded.unwrap_or(text)) {
        let scalar = |json: &str| match json.bytes().next()? {
            b'"' => serde_json::from_str(json).ok(),
            b'{' | b'[' | b'n' => None,
            _ => Some(json.to_owned()),
        };
        return object
            .into_iter()
            .filter_map(|(name, raw)| Some((name, scalar(raw.get())?)))
            .collect();
    }
    let is_name = |name: &str| name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
    match text.split_once('=') {
        Some((name, _)) if is_name(name) => {
            form_urlencoded::parse(text.as_bytes()).into_owned().collect()
        }
        _ => HashMap::new(),
    }
}
