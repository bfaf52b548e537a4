//! The random values that stand for a session, a visitor and a one-time code.

use std::{
    fmt,
    net::{IpAddr, Ipv6Addr},
    str::FromStr,
};

use ring::{
    digest::{self, SHA256},
    rand::{SecureRandom, SystemRandom},
};
use secrecy::{ExposeSecret, SecretString};

use super::{contact::typed, language::Language};
use crate::accounts::error::Error;

/// What the store keeps in place of a secret.
pub(crate) type Digest = [u8; 32];

/// 256 random bits, written as 64 hexadecimal digits. Keep one in a cookie for the session, and
/// another for the [`Visitor`].
#[derive(Clone)]
pub struct Token([u8; 32]);

impl Token {
    /// Makes a token that nobody can guess.
    pub fn random() -> Self {
        Self(random())
    }

    /// The text to give to the client.
    pub fn expose(&self) -> String {
        hex::encode(self.0)
    }

    pub(crate) fn digest(&self) -> Digest {
        sha256(&self.0)
    }
}

impl FromStr for Token {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        from_hex("token", text).map(Self)
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token(..)")
    }
}

/// The browser or app that is signing in. A code or a `state` works only for the visitor that
/// asked for it.
#[derive(Clone)]
pub struct Visitor {
    binding: Digest,
    pub(crate) address: Option<IpAddr>,
    pub(crate) language: Language,
}

impl Visitor {
    /// The visitor that holds `token`.
    pub fn new(token: &Token) -> Self {
        Self { binding: token.digest(), address: None, language: Language::default() }
    }

    /// Says where the request came from, which turns on the [limits](crate::accounts::Policy) by
    /// address. An IPv6 address counts as its /64, since one client has all of that.
    pub fn at(mut self, address: IpAddr) -> Self {
        self.address = Some(match address.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        });
        self
    }

    /// Sets the language of the messages that this visitor is sent.
    pub fn speaking(mut self, language: Language) -> Self {
        self.language = language;
        self
    }

    /// The same browser acting for one session, so that a link is never completed as a login, or
    /// for another account.
    pub(crate) fn within(&self, session: &Digest) -> Self {
        Self { binding: sha256(&[self.binding, *session].concat()), ..*self }
    }

    /// What a family of your own should bind its challenges to.
    pub fn binding(&self) -> &[u8] {
        &self.binding
    }
}

impl fmt::Debug for Visitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Visitor(..)")
    }
}

/// A one-time code of six digits. Spaces, hyphens and full-width digits are accepted.
#[derive(Clone, Debug)]
pub struct Code(SecretString);

impl Code {
    pub(crate) fn random() -> Self {
        // The remainder's bias is below one part in 10^13.
        Self(format!("{:06}", u64::from_le_bytes(random()) % 1_000_000).into())
    }

    /// The digits.
    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }
}

impl FromStr for Code {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let code: String =
            typed(text).filter(|c| !c.is_whitespace() && *c != '-').take(7).collect();
        if code.len() != 6 || !code.bytes().all(|b| b.is_ascii_digit()) {
            return Err(Error::invalid("code", "must be six digits"));
        }
        Ok(Self(code.into()))
    }
}

pub(crate) fn random<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    SystemRandom::new().fill(&mut bytes).expect("the operating system supplies randomness");
    bytes
}

pub(crate) fn sha256(bytes: &[u8]) -> Digest {
    digest::digest(&SHA256, bytes).as_ref().try_into().expect("SHA-256 gives 32 bytes")
}

pub(crate) fn from_hex(what: &'static str, text: &str) -> Result<[u8; 32], Error> {
    hex::FromHex::from_hex(text).map_err(|_| Error::invalid(what, "must be 64 hexadecimal digits"))
}
