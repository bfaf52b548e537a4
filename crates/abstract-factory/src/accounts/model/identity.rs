//! What a family hands to the proxy once it is sure who someone is.

use std::time::Duration;

use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize, Serializer};

use super::{family::Family, key::Key, user::UserInfo};
use crate::accounts::error::Error;

/// Someone whom a family has verified.
#[derive(Debug)]
pub struct Identity {
    pub(crate) subject: String,
    pub(crate) union_id: Option<String>,
    pub(crate) info: UserInfo,
    pub(crate) registers: bool,
    pub(crate) grant: Option<Grant>,
    /// A hash to store in place of the present one.
    pub(crate) password: Option<SecretString>,
    /// The stored stamp when the password was checked. A password change replaces the stamp, so
    /// a login that was being hashed meanwhile opens no session.
    pub(crate) stamp: Option<i64>,
}

impl Identity {
    /// The user whom the family knows as `subject`, which it must never give to anyone else: from
    /// 1 to 512 bytes, without control characters.
    pub fn new(subject: &str) -> Result<Self, Error> {
        Ok(Self {
            subject: checked("subject", subject)?,
            union_id: None,
            info: UserInfo::default(),
            registers: false,
            grant: None,
            password: None,
            stamp: None,
        })
    }

    /// Adds a second id that the family's subjects share when they are the same person.
    pub fn union_id(mut self, id: Option<&str>) -> Result<Self, Error> {
        self.union_id = id.map(|id| checked("union id", id)).transpose()?;
        Ok(self)
    }

    /// Adds what the family knows of the user.
    pub fn info(mut self, info: UserInfo) -> Self {
        self.info = info;
        self
    }

    /// Lets a login make the account if there is none. Otherwise that is [`Error::Denied`].
    pub fn or_register(mut self) -> Self {
        self.registers = true;
        self
    }
}

fn checked(what: &'static str, id: &str) -> Result<String, Error> {
    if !(1..=512).contains(&id.len()) || id.contains(char::is_control) {
        return Err(Error::invalid(what, "must have from 1 to 512 bytes, and no control codes"));
    }
    Ok(id.to_owned())
}

/// The tokens that a third party granted to one app for one user. They are stored encrypted.
#[derive(Clone, Debug)]
pub struct Grant(pub(crate) Tokens);

/// The stored form of a [`Grant`], so a field's name must never change.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tokens {
    app: String,
    user: String,
    #[serde(with = "exposed")]
    access: SecretString,
    /// Empty if there is none.
    #[serde(with = "exposed")]
    refresh: SecretString,
    pub(crate) union_id: Option<String>,
    /// Whether the user agreed to share nothing but an id.
    pub(crate) id_only: bool,
    pub(crate) life: Option<Duration>,
    /// When it was granted, by the account system's clock.
    pub(crate) granted: i64,
}

impl Grant {
    /// The access token that lets the app `app_id` act for the provider's `user_id`.
    pub fn new(app_id: &str, user_id: &str, access_token: &str) -> Self {
        Self(Tokens {
            app: app_id.to_owned(),
            user: user_id.to_owned(),
            access: access_token.into(),
            refresh: "".into(),
            union_id: None,
            id_only: false,
            life: None,
            granted: 0,
        })
    }

    /// Adds the refresh token, and how long the access token lasts.
    pub fn renewal(mut self, refresh_token: Option<&str>, life: Option<Duration>) -> Self {
        self.0.refresh = refresh_token.unwrap_or_default().into();
        self.0.life = life;
        self
    }

    /// The app that it was granted to.
    pub fn app_id(&self) -> &str {
        &self.0.app
    }

    /// The provider's id of the user.
    pub fn user_id(&self) -> &str {
        &self.0.user
    }

    /// The access token. It is a secret.
    pub fn access_token(&self) -> &str {
        self.0.access.expose_secret()
    }

    /// The refresh token. It is a secret.
    pub fn refresh_token(&self) -> Option<&str> {
        Some(self.0.refresh.expose_secret()).filter(|token| !token.is_empty())
    }

    pub(crate) fn seal(&self, key: &Key, family: &Family, subject: &str) -> Vec<u8> {
        let plain = serde_json::to_vec(&self.0).expect("text and numbers are valid JSON");
        key.seal(family.as_str(), subject, plain)
    }

    pub(crate) fn unseal(key: &Key, family: &Family, subject: &str, sealed: &[u8]) -> Option<Self> {
        serde_json::from_slice(&key.unseal(family.as_str(), subject, sealed)?).ok().map(Self)
    }
}

mod exposed {
    use super::{Deserialize, ExposeSecret, SecretString, Serializer};

    pub(crate) fn serialize<S: Serializer>(text: &SecretString, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(text.expose_secret())
    }

    pub(crate) fn deserialize<'de, D: serde::Deserializer<'de>>(
        from: D,
    ) -> Result<SecretString, D::Error> {
        String::deserialize(from).map(Into::into)
    }
}
