use std::time::Duration;

use crate::accounts::{
    error::in_words,
    model::{contact::Contact, family::Family, secret::Code, user::Account},
};

/// Something to tell a user.
#[derive(Clone, Debug)]
pub struct Message {
    to: Contact,
    content: Content,
}

/// What a [`Message`] says. Match on it to word it yourself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// A one-time code.
    Code {
        /// The code.
        code: Code,
        /// What it is for.
        purpose: Purpose,
        /// How long it lasts.
        life: Duration,
    },
    /// The password was changed.
    PasswordChanged,
    /// The account was recovered. These families still sign in to it, and an intruder may have
    /// linked one of them.
    Recovered(Vec<Family>),
}

/// What a code is for. It works for nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Signing in.
    Login,
    /// Registering or linking.
    Registration,
    /// Recovering an account.
    Recovery,
}

impl Purpose {
    pub(crate) fn verb(self) -> &'static str {
        match self {
            Self::Login => "sign in",
            Self::Registration => "register",
            Self::Recovery => "recover your account",
        }
    }
}

impl Content {
    pub(crate) fn recovered(account: &Account) -> Self {
        let mut families: Vec<_> =
            account.links().iter().map(|link| link.family().clone()).collect();
        families.sort_by(|a, b| a.as_str().cmp(b.as_str()));
        families.dedup();
        Self::Recovered(families)
    }
}

impl Message {
    /// Addresses `content`.
    pub fn new(to: Contact, content: Content) -> Self {
        Self { to, content }
    }

    /// The recipient.
    pub fn to(&self) -> &Contact {
        &self.to
    }

    /// What it says.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// A subject line in English. It never holds the code.
    pub fn subject(&self) -> String {
        match &self.content {
            Content::Code { purpose, .. } => format!("Your code to {}", purpose.verb()),
            Content::PasswordChanged => "Your password was changed".into(),
            Content::Recovered(_) => "Your account was recovered".into(),
        }
    }

    /// The whole text in English, with the code if there is one.
    pub fn text(&self) -> String {
        match &self.content {
            Content::Code { code, purpose, life } => format!(
                "{} is your code to {}.\n\
                 It works once, within {}. If you did not ask for it, ignore it.",
                code.expose(),
                purpose.verb(),
                in_words(*life),
            ),
            Content::PasswordChanged => "Your password was changed, and your other devices were \
                signed out.\nIf this was not you, recover your account now."
                .into(),
            Content::Recovered(families) => format!(
                "Your account was recovered, and every device was signed out.\n\
                 These ways still sign in to it: {}.\nUnlink any that you did not add.",
                families.iter().map(Family::as_str).collect::<Vec<_>>().join(", "),
            ),
        }
    }

    pub(super) fn code(&self) -> Option<&Code> {
        match &self.content {
            Content::Code { code, .. } => Some(code),
            _ => None,
        }
    }
}
