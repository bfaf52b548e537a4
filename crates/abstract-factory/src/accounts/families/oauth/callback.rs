use std::{fmt, marker::PhantomData};

use secrecy::SecretString;

use crate::accounts::{Error, Fields, FromFields, Token};

/// The query that the provider `P` sent the browser back with: a consent or a refusal.
pub struct Callback<P> {
    /// `None` if it is missing, or is not one of ours.
    pub(super) state: Option<Token>,
    pub(super) answer: Answer,
    of: PhantomData<fn() -> P>,
}

pub(super) enum Answer {
    Code(SecretString),
    Declined,
    /// The provider could not ask the user. It holds the provider's error code.
    Failed(String),
}

impl<P> Callback<P> {
    /// Reads the part of the callback's URL after the `?`.
    pub fn from_query(query: &str) -> Result<Self, Error> {
        Self::from_fields(&Fields::from_query(query.as_bytes())?)
    }
}

impl<P> FromFields for Callback<P> {
    fn from_fields(query: &Fields) -> Result<Self, Error> {
        let state = query.optional("state")?.and_then(|state| state.parse().ok());
        let answer = match (query.optional("error")?, query.optional("code")?) {
            // Weibo's refusal, and that of old versions of WeChat.
            (Some("access_denied"), _) | (None, Some("authdeny")) => Answer::Declined,
            (Some(error), _) => Answer::Failed(query.get("error_code").unwrap_or(error).to_owned()),
            (None, Some(code)) if code.len() <= 512 => Answer::Code(code.into()),
            (None, Some(_)) => return Err(Error::invalid("code", "must have at most 512 bytes")),
            // WeChat's documented refusal is a bare state; QQ's mobile page adds `usercancel`.
            (None, None) if state.is_some() || query.get("usercancel").is_some() => {
                Answer::Declined
            }
            (None, None) => return Err(Error::WrongState),
        };
        Ok(Self { state, answer, of: PhantomData })
    }
}

impl<P> fmt::Debug for Callback<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Callback").finish_non_exhaustive()
    }
}
