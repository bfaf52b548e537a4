//! Which failures are tried again, and after how long.

use std::time::{Duration, SystemTime};

use http::{Method, Response, header::RETRY_AFTER, request::Parts};

use crate::rest::{Body, Error, Timeout};

type Outcome = Result<Response<Body>, Error>;

/// Retries with growing waits, for [`ClientBuilder::back_off`](crate::rest::ClientBuilder::back_off).
///
/// A call is tried again after a 408, 429, 502, 503 or 504, a broken connection or a read timeout,
/// if its verb is idempotent or it has an `Idempotency-Key` header. Any call is tried again if no
/// connection was made. A streamed body is never sent twice.
///
/// ```
/// use std::time::Duration;
///
/// use abstract_factory::rest::{BackOff, Client};
///
/// let patient = BackOff::retries(3).longest_wait(Duration::from_secs(5));
/// Client::builder().base_url("https://shop.test/").back_off(patient).build()?;
/// # Ok::<(), abstract_factory::rest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct BackOff {
    retries: u32,
    first_wait: Duration,
    longest_wait: Duration,
}

impl BackOff {
    /// Tries a call at most `count` more times.
    pub fn retries(count: u32) -> Self {
        let (first_wait, longest_wait) = (Duration::from_millis(200), Duration::from_secs(30));
        Self { retries: count, first_wait, longest_wait }
    }

    /// Sets the wait before the first retry, which doubles for each later one. Up to half as much
    /// again is added at random, so that clients spread out. The default is 200 ms.
    pub fn first_wait(mut self, wait: Duration) -> Self {
        self.first_wait = wait;
        self
    }

    /// Caps every wait. A reply whose `Retry-After` asks for more is returned at once. The default
    /// is 30 seconds.
    pub fn longest_wait(mut self, wait: Duration) -> Self {
        self.longest_wait = wait;
        self
    }

    fn wait(&self, retried: u32, sent: &Parts, outcome: &Outcome) -> Option<Duration> {
        let is_safe =
            || is_idempotent(&sent.method) || sent.headers.contains_key("idempotency-key");
        let is_worth_it = match outcome {
            Ok(reply) => matches!(reply.status().as_u16(), 408 | 429 | 502..=504) && is_safe(),
            Err(Error::Connect { .. } | Error::Timeout(Timeout::Connect)) => true,
            Err(Error::Disconnected { .. } | Error::Timeout(Timeout::Read(_))) => is_safe(),
            Err(_) => false,
        };
        if !is_worth_it || retried >= self.retries {
            return None;
        }
        if let Some(asked) = outcome.as_ref().ok().and_then(retry_after) {
            return (asked <= self.longest_wait).then_some(asked);
        }
        let wait = self.first_wait.saturating_mul(2_u32.saturating_pow(retried));
        Some(wait.saturating_add(wait.mul_f64(fastrand::f64() / 2.0)).min(self.longest_wait))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Retry {
    Never,
    /// Once, and only when there is no reason to wait.
    AtOnce,
    BackOff(BackOff),
}

impl Retry {
    /// How long to wait before sending again, unless the call ends with `outcome`.
    pub(super) fn wait(&self, retried: u32, sent: &Parts, outcome: &Outcome) -> Option<Duration> {
        match self {
            Self::Never => None,
            Self::AtOnce => (retried == 0 && is_idempotent(&sent.method) && invites_one(outcome))
                .then_some(Duration::ZERO),
            Self::BackOff(back_off) => back_off.wait(retried, sent, outcome),
        }
    }
}

pub(super) fn is_idempotent(method: &Method) -> bool {
    method.is_idempotent() || method == "PROPFIND"
}

fn invites_one(outcome: &Outcome) -> bool {
    let at_once = |reply: &Response<_>| reply.headers().get(RETRY_AFTER).map(|wait| wait == "0");
    match outcome {
        Ok(reply) if reply.status() == 408 => at_once(reply) != Some(false),
        Ok(reply) => reply.status() == 503 && at_once(reply) == Some(true),
        // Most often a kept connection that the server had already closed.
        Err(error) => matches!(error, Error::Disconnected { .. }),
    }
}

/// The header holds either seconds or a date.
fn retry_after(reply: &Response<Body>) -> Option<Duration> {
    let text = reply.headers().get(RETRY_AFTER)?.to_str().ok()?;
    if let Ok(seconds @ 0.0..) = text.parse::<f64>() {
        return Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    }
    let date = httpdate::parse_http_date(text).ok()?;
    Some(date.duration_since(SystemTime::now()).unwrap_or_default())
}
