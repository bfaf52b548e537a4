use std::fmt;

use super::{
    family::Family,
    language::Language,
    secret::{Digest, Token},
    user::AccountId,
};

/// A signed-in user, as [`Accounts::session`](crate::accounts::Accounts::session) found them.
#[derive(Clone)]
pub struct Session {
    pub(crate) digest: Digest,
    pub(crate) account: AccountId,
    pub(crate) family: Family,
    pub(crate) created: i64,
    pub(crate) expires: i64,
    pub(crate) language: Language,
}

impl Session {
    /// Whose session it is.
    pub fn account(&self) -> AccountId {
        self.account
    }

    /// How they signed in.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// Sets the language of the notices that changes made with this value send.
    pub fn speaking(mut self, language: Language) -> Self {
        self.language = language;
        self
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { account, family, .. } = self;
        f.debug_struct("Session").field("account", account).field("family", family).finish()
    }
}

/// A session that has just been opened.
#[derive(Debug)]
pub struct SignedIn {
    pub(crate) token: Token,
    pub(crate) session: Session,
    pub(crate) is_new: bool,
}

impl SignedIn {
    /// What the client must present from now on. The store keeps only its hash.
    pub fn token(&self) -> &Token {
        &self.token
    }

    /// The session.
    pub fn session(&self) -> &Session {
        &self.session
    }

    /// Whether the account was made just now.
    pub fn is_new(&self) -> bool {
        self.is_new
    }
}
