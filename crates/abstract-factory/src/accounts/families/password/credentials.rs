use std::str::FromStr;

use secrecy::{ExposeSecret, SecretString};
use unicode_normalization::UnicodeNormalization;

use crate::accounts::{
    error::Error,
    forms::fields::{Fields, FromFields},
    model::{contact::Contact, secret::Code},
};

/// A password of at most 1,024 bytes. It is put in Unicode's NFC, so that every keyboard agrees,
/// and is otherwise kept exactly: never trimmed, folded or cut.
#[derive(Clone, Debug)]
pub struct Password {
    text: SecretString,
    /// As it was typed, if that differs: an imported hash may be of this.
    typed: Option<SecretString>,
}

impl Password {
    const MAX_BYTES: usize = 1024;

    pub(super) fn expose(&self) -> &str {
        self.text.expose_secret()
    }

    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        [&self.text].into_iter().chain(&self.typed).map(ExposeSecret::expose_secret)
    }
}

impl FromStr for Password {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.len() > Self::MAX_BYTES {
            return Err(Error::invalid("password", "must have at most 1024 bytes"));
        }
        let normal: String = text.nfc().collect();
        Ok(Self { typed: (normal != text).then(|| text.into()), text: normal.into() })
    }
}

/// What a password login takes. Its fields are `contact` and `password`.
#[derive(Clone, Debug)]
pub struct PasswordCredentials {
    pub(super) contact: Contact,
    pub(super) password: Password,
}

impl PasswordCredentials {
    /// Holds the two.
    pub fn new(contact: Contact, password: Password) -> Self {
        Self { contact, password }
    }
}

impl FromFields for PasswordCredentials {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        Ok(Self::new(Contact::from_fields(fields)?, fields.parse("password")?))
    }
}

/// What registration and recovery take. Its fields are `contact`, `code` and `password`.
#[derive(Clone, Debug)]
pub struct NewPassword {
    pub(super) contact: Contact,
    pub(super) code: Code,
    pub(super) password: Password,
}

impl NewPassword {
    /// Holds the three.
    pub fn new(contact: Contact, code: Code, password: Password) -> Self {
        Self { contact, code, password }
    }
}

impl FromFields for NewPassword {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        let PasswordCredentials { contact, password } = PasswordCredentials::from_fields(fields)?;
        Ok(Self::new(contact, fields.parse("code")?, password))
    }
}
