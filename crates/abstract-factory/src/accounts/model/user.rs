//! An account, as an app sees it.

use std::{fmt, str::FromStr};

use products::text::is_obeyed;
use serde::{Serialize, Serializer};
use url::Url;

use super::{family::Family, secret::random};
use crate::accounts::{
    error::Error,
    forms::fields::{Fields, FromFields},
};

/// Names an account for good. It is random, and written as 32 hexadecimal digits.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AccountId(pub(crate) [u8; 16]);

impl AccountId {
    pub(crate) fn random() -> Self {
        Self(random())
    }
}

impl fmt::Display for AccountId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

impl fmt::Debug for AccountId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AccountId({self})")
    }
}

impl FromStr for AccountId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bytes = hex::FromHex::from_hex(text);
        bytes.map(Self).map_err(|_| Error::invalid("account id", "must be 32 hexadecimal digits"))
    }
}

impl Serialize for AccountId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A user and their ways in.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Account {
    pub(crate) id: AccountId,
    #[serde(flatten)]
    pub(crate) info: UserInfo,
    pub(crate) links: Vec<Link>,
    #[serde(skip)]
    pub(crate) is_suspended: bool,
}

impl Account {
    /// The account's id.
    pub fn id(&self) -> AccountId {
        self.id
    }

    /// What the user saved, with the gaps filled from what their families last said.
    pub fn info(&self) -> &UserInfo {
        &self.info
    }

    /// The identities that sign in to it, oldest first. There is always one.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Whether the app has [suspended](crate::accounts::Accounts::suspend) it.
    pub fn is_suspended(&self) -> bool {
        self.is_suspended
    }
}

/// One identity that signs in to an account.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Link {
    pub(crate) family: Family,
    pub(crate) subject: String,
    pub(crate) union_id: Option<String>,
}

impl Link {
    /// The way in.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// Who the family says the user is: an address, a number, Weibo's `uid`, or `appid:openid`.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The user's id across one developer's apps, where the provider gave one.
    pub fn union_id(&self) -> Option<&str> {
        self.union_id.as_deref()
    }
}

/// What a user is called and looks like. Its fields are `nickname` and `avatar`, both optional.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct UserInfo {
    nickname: Option<Nickname>,
    avatar: Option<Avatar>,
}

impl UserInfo {
    /// Holds the two.
    pub fn new(nickname: Option<Nickname>, avatar: Option<Avatar>) -> Self {
        Self { nickname, avatar }
    }

    /// Keeps what is usable of a third party's text, since a bad nickname must not stop a login.
    pub fn lossy(nickname: Option<&str>, avatar: Option<&str>) -> Self {
        let tidy = |text: &str| {
            let kept = text.trim().chars().filter(|c| !is_obeyed(*c));
            kept.take(Nickname::MAX_CHARS).collect::<String>().parse().ok()
        };
        Self::new(nickname.and_then(tidy), avatar.and_then(|url| url.parse().ok()))
    }

    /// The nickname. It is plain text: escape it for a page.
    pub fn nickname(&self) -> Option<&Nickname> {
        self.nickname.as_ref()
    }

    /// The picture.
    pub fn avatar(&self) -> Option<&Avatar> {
        self.avatar.as_ref()
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self::new(self.nickname.or(other.nickname), self.avatar.or(other.avatar))
    }
}

impl FromFields for UserInfo {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        let filled = |name| fields.get(name).filter(|text| !text.trim().is_empty());
        let nickname = filled("nickname").map(str::parse).transpose()?;
        Ok(Self::new(nickname, filled("avatar").map(str::parse).transpose()?))
    }
}

/// From 1 to 64 characters on one line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Nickname(String);

impl Nickname {
    const MAX_CHARS: usize = 64;

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Nickname {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        if text.is_empty() || text.chars().nth(Self::MAX_CHARS).is_some() {
            return Err(Error::invalid("nickname", "must have from 1 to 64 characters"));
        }
        if text.contains(is_obeyed) {
            return Err(Error::invalid("nickname", "must have no control characters"));
        }
        Ok(Self(text.to_owned()))
    }
}

/// The `http` or `https` address of a picture, of at most 2,048 bytes. It is never fetched.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Avatar(String);

impl Avatar {
    const MAX_BYTES: usize = 2048;

    /// The address.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Avatar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let problem = "must be an http or https address of at most 2048 bytes";
        Url::parse(text)
            .ok()
            .filter(|url| matches!(url.scheme(), "http" | "https"))
            .filter(|url| url.as_str().len() <= Self::MAX_BYTES)
            .map(|url| Self(url.into()))
            .ok_or_else(|| Error::invalid("avatar", problem))
    }
}
