//! Where a code can be sent. Each address has one spelling, so that lookups and throttles agree.

use std::{fmt, str::FromStr};

use products::text::narrow;
use url::Host;

use super::phone::Phone;
use crate::accounts::{
    error::Error,
    forms::fields::{Fields, FromFields},
};

/// An email address or a phone number. As a request it is the field `contact`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contact {
    /// Text with an `@` in it.
    Email(Email),
    /// Any other text.
    Phone(Phone),
}

impl Contact {
    /// The one spelling.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Email(email) => email.as_str(),
            Self::Phone(phone) => phone.as_str(),
        }
    }

    /// The subjects that it may be stored under, the likeliest first.
    pub(crate) fn spellings(&self) -> Vec<String> {
        match self {
            Self::Email(email) => vec![email.to_string()],
            Self::Phone(phone) => phone.spellings(),
        }
    }
}

impl FromStr for Contact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.chars().any(|c| narrow(c) == '@' || c.is_alphabetic()) {
            text.parse().map(Self::Email)
        } else {
            text.parse().map(Self::Phone)
        }
    }
}

impl FromFields for Contact {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        fields.parse("contact")
    }
}

impl From<Email> for Contact {
    fn from(email: Email) -> Self {
        Self::Email(email)
    }
}

impl From<Phone> for Contact {
    fn from(phone: Phone) -> Self {
        Self::Phone(phone)
    }
}

/// An email address of at most 254 bytes, in lower case and with its domain in ASCII.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Email(String);

impl Email {
    const MAX_BYTES: usize = 254;

    /// The one spelling.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    fn read(text: &str) -> Option<Self> {
        let text: String = typed(text).take(Self::MAX_BYTES + 1).collect();
        let (user, domain) = text.trim().split_once('@')?;
        let Host::Domain(domain) = Host::parse(domain).ok()? else { return None };
        // A quoted name would give one mailbox many spellings.
        let plain = user.bytes().all(|b| b.is_ascii_graphic() && b != b'"') && domain.contains('.');
        let address = lettre::Address::new(user.to_ascii_lowercase(), domain).ok()?.to_string();
        (plain && text.len().max(address.len()) <= Self::MAX_BYTES).then_some(Self(address))
    }
}

impl FromStr for Email {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let problem = "must look like name@example.com, in at most 254 bytes";
        Self::read(text).ok_or_else(|| Error::invalid("email address", problem))
    }
}

macro_rules! display {
    ($($type:ty),*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }
    )*};
}

display!(Contact, Email, Phone);

/// Text without its full-width forms, or the invisible marks that pasting brings along.
pub(crate) fn typed(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(narrow).filter(|c| {
        !matches!(
            c,
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
                | '\u{2060}'..='\u{2069}' | '\u{feff}'
        )
    })
}
