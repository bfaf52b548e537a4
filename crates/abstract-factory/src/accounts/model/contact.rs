//! Where a code can be sent. Each address has one spelling, so that lookups and throttles agree.

use std::{fmt, str::FromStr};

use products::text::narrow;
use url::Host;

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

/// A mobile number in international form. As a request it is the field `phone`.
///
/// Without a country code it is read as a mainland China number. Only the length and first digits
/// are checked, because lists of carriers' prefixes go stale; the code proves the rest.
///
/// ```
/// use abstract_factory::accounts::Phone;
///
/// assert_eq!("（＋86）138-0013-8000".parse::<Phone>()?.as_str(), "+8613800138000");
/// # Ok::<(), abstract_factory::accounts::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phone(String);

impl Phone {
    const MAX_BYTES: usize = 128;
    /// What callers dial before a mainland number to pick a long-distance carrier.
    const CARRIERS: [&str; 6] = ["17951", "17911", "17909", "17901", "12593", "10193"];

    /// The one spelling: `+`, the country code and the number.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether it is a mainland China number.
    pub fn is_mainland(&self) -> bool {
        self.0.starts_with("+86")
    }

    fn read(text: &str) -> Option<Self> {
        // `+44 (0)7…` shows the trunk prefix that an international call leaves out.
        let text = typed(text).collect::<String>().replace("(0)", "");
        let is_noise = |c: char| c.is_whitespace() || "-.()[]\u{2010}\u{2011}\u{2013}".contains(c);
        let text: String = text.chars().filter(|c| !is_noise(*c)).collect();
        let international = text.strip_prefix('+').or_else(|| text.strip_prefix("00"));
        let digits = international.unwrap_or(&text);
        if !digits.bytes().all(|b| b.is_ascii_digit()) {
            return None;
        }
        let national = match (international, digits.strip_prefix("86")) {
            (Some(_), Some(national)) => national,
            (Some(_), None) => {
                let plausible = (7..=15).contains(&digits.len()) && !digits.starts_with('0');
                return plausible.then(|| Self(format!("+{digits}")));
            }
            (None, Some(national)) if digits.len() == 13 => national,
            (None, _) => Self::CARRIERS
                .iter()
                .find_map(|carrier| digits.strip_prefix(carrier).filter(|rest| rest.len() >= 11))
                .unwrap_or(digits),
        };
        let national = national.strip_prefix('0').unwrap_or(national);
        let is_mobile =
            national.len() == 11 && matches!(national.as_bytes(), [b'1', b'3'..=b'9', ..]);
        is_mobile.then(|| Self(format!("+86{national}")))
    }
}

impl FromStr for Phone {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let problem =
            "must be a mobile number such as 138 0013 8000, or + and a country code first";
        let phone = (text.len() <= Self::MAX_BYTES).then(|| Self::read(text)).flatten();
        phone.ok_or_else(|| Error::invalid("phone number", problem))
    }
}

impl FromFields for Phone {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        fields.parse("phone")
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
