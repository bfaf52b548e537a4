use std::{borrow::Cow, fmt, io, path::PathBuf, time::Duration};

use products::name::UnknownName;
use url::Url;

use super::{Family, Language::English, wording::in_words};

/// Why something was refused or failed. No variant holds a secret or repeats a field's value.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A field or a setting is missing or malformed.
    #[error("the {what} {problem}")]
    Invalid {
        /// The field or setting.
        what: &'static str,
        /// What is wrong, and what would be right.
        problem: Cow<'static, str>,
    },
    /// A new password breaks a rule.
    #[error(transparent)]
    WeakPassword(#[from] Weakness),
    /// The credentials are wrong, or belong to nobody.
    #[error("those details do not match an account")]
    Denied,
    /// The code is wrong, expired, used, guessed at too often, or another visitor's.
    #[error("the code is wrong or has expired; check it, or ask for a new one")]
    WrongCode,
    /// The `state` is unknown, expired, used, or another visitor's or provider's.
    #[error("this sign-in has expired, is used, or began in another browser; start again")]
    WrongState,
    /// The user said no on the provider's page.
    #[error("the sign-in was cancelled")]
    Declined,
    /// WeChat sent a made-up user, as it does when it thinks the request unprompted.
    #[error("WeChat is showing only a preview; open the full page and sign in again")]
    SnapshotUser,
    /// There were too many attempts or messages. It holds how long to wait.
    #[error("too many attempts; try again in {}", in_words(*.0, English))]
    Throttled(Duration),
    /// The site has sent its [messages for the day](super::Policy::daily_messages). It holds how
    /// long it is until there is room again.
    #[error("this site cannot send more messages today; try again in {}", in_words(*.0, English))]
    OverBudget(Duration),
    /// The identity was proved, and the app has suspended its account.
    #[error("this account is suspended")]
    Suspended,
    /// The identity that was to be joined belongs to the session's own account.
    #[error("that is the account you are signed in to; use the other one's way to sign in")]
    SameAccount,
    /// There were so many failures in a row that only recovery helps.
    #[error("too many failed attempts in a row; recover the account to sign in again")]
    Locked,
    /// Too many passwords are already waiting to be hashed.
    #[error("the server is busy; try again in a moment")]
    Busy,
    /// The session has ended.
    #[error("the session has ended; sign in again")]
    SignedOut,
    /// The change needs a more recent sign-in.
    #[error("this change needs a recent sign-in; sign in again first")]
    StaleSession,
    /// The identity was proved, and already has an account.
    #[error("that identity already belongs to an account; sign in with it instead")]
    Taken,
    /// The identity was proved, and has no account to recover.
    #[error("no account signs in that way; register instead")]
    NoAccount,
    /// The account already has this family.
    #[error("this account already signs in with {}; unlink that first", .0.label(English))]
    AlreadyLinked(Family),
    /// The account does not have this family.
    #[error("this account does not sign in with {}", .0.label(English))]
    NotLinked(Family),
    /// Unlinking would leave no way in.
    #[error("{} is the only way in to this account; link another first", .0.label(English))]
    LastFamily(Family),
    /// The account is recovered on this page of a third party's.
    #[error("this account is recovered at {0}")]
    RecoverElsewhere(Box<Url>),
    /// No family has that name.
    #[error(transparent)]
    UnknownFamily(#[from] UnknownName),
    /// A provider or a message service failed.
    #[error(transparent)]
    Service(#[from] ServiceError),
    /// A later release wrote the database. It was left as it is.
    #[error("the database has schema version {found}, but this release knows {known}; upgrade")]
    NewerSchema {
        /// The database's version.
        found: i64,
        /// The latest that this release can read.
        known: i64,
    },
    /// The database was first opened with a different key.
    #[error("the database is protected by a different key; use the one it was created with")]
    WrongKey,
    /// The key's file cannot be read or made.
    #[error("cannot use the key file {}", path.display())]
    KeyFile {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// The database failed, or holds something that this release never writes.
    #[error("the database failed: {0}")]
    Store(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Makes an [`Error::Invalid`], which reads "the `what` `problem`".
    pub fn invalid(what: &'static str, problem: impl Into<Cow<'static, str>>) -> Self {
        Self::Invalid { what, problem: problem.into() }
    }

    pub(super) fn store(cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Store(cause.into())
    }

    pub(super) fn is(&self, fault: Fault) -> bool {
        matches!(self, Self::Service(error) if error.fault == fault)
    }
}

/// The rule that a new password breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Weakness {
    /// It has fewer characters than this.
    #[error("the password is too short; use at least {0} characters")]
    Short(usize),
    /// It is on the list of common passwords, repeats a few characters, or runs along the
    /// alphabet or the keyboard.
    #[error("the password is too common or repetitive; try several unrelated words")]
    Common,
    /// It is the account's own address or number.
    #[error("the password is the account's own address or number; try several unrelated words")]
    OwnName,
}

/// A failure of a provider or a message service.
///
/// It never holds the service's own words, which have been seen to repeat codes and tokens.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ServiceError {
    pub(super) service: &'static str,
    fault: Fault,
    meaning: Cow<'static, str>,
    code: Option<String>,
}

impl ServiceError {
    /// Makes an error that reads "`service` `meaning`".
    pub fn new(service: &'static str, fault: Fault, meaning: impl Into<Cow<'static, str>>) -> Self {
        Self { service, fault, meaning: meaning.into(), code: None }
    }

    /// Adds the service's error code, unless it looks like something else.
    pub fn with_code(mut self, code: impl fmt::Display) -> Self {
        let plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
        self.code = Some(code.to_string()).filter(|c| c.len() <= 48 && c.chars().all(plain));
        self
    }

    /// What kind of failure it is.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// The service's error code, if it gave one.
    pub fn code(&self) -> Option<&str> {
        self.code.as_deref()
    }
}

impl fmt::Display for ServiceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.service, self.meaning)?;
        if let Some(code) = &self.code {
            write!(f, " (code {code})")?;
        }
        f.write_str(match self.fault {
            Fault::Down | Fault::Slow | Fault::Nonsense | Fault::Busy | Fault::Limit => {
                "; try again later"
            }
            Fault::Spent | Fault::TokenExpired => "; sign in again",
            Fault::Setup => "; the site's operator must fix its settings",
            Fault::Refused => "",
        })
    }
}

/// The kinds of [`ServiceError`], by what to do about them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// It cannot be reached, or has a fault of its own.
    Down,
    /// It did not answer in time. The request may have taken effect.
    Slow,
    /// Its answer cannot be understood.
    Nonsense,
    /// It did nothing, and asks to be called again. This was already tried twice.
    Busy,
    /// A quota is used up.
    Limit,
    /// The code or the refresh token no longer works.
    Spent,
    /// The access token no longer works.
    TokenExpired,
    /// The app's credentials, address or rights are wrong.
    Setup,
    /// It refused for another reason.
    Refused,
}
