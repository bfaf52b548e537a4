use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use secrecy::{ExposeSecret, SecretString};

use super::{Sender, content::Message};
use crate::accounts::{
    error::Error,
    model::{contact::Contact, secret::Code},
};

/// Keeps the latest 1,000 messages in memory instead of sending them, for development and tests.
/// Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Outbox(Arc<Mutex<VecDeque<Letter>>>);

/// A message in an [`Outbox`].
#[derive(Clone, Debug)]
pub struct Letter {
    to: Contact,
    text: SecretString,
    code: Option<Code>,
}

impl Letter {
    /// The recipient.
    pub fn to(&self) -> &Contact {
        &self.to
    }

    /// What the recipient would have read.
    pub fn text(&self) -> &str {
        self.text.expose_secret()
    }

    /// The code in it, unless it is a notice.
    pub fn code(&self) -> Option<&Code> {
        self.code.as_ref()
    }
}

impl Outbox {
    const KEPT: usize = 1000;

    /// The messages, latest first.
    pub fn letters(&self) -> Vec<Letter> {
        self.lock().iter().cloned().collect()
    }

    /// The latest code that was sent to `recipient`.
    pub fn code_for(&self, recipient: impl Into<Contact>) -> Option<Code> {
        let recipient = recipient.into();
        self.lock().iter().filter(|letter| letter.to == recipient).find_map(|to| to.code.clone())
    }

    pub(crate) fn push(&self, to: Contact, text: String, code: Option<Code>) {
        let mut letters = self.lock();
        letters.push_front(Letter { to, text: text.into(), code });
        letters.truncate(Self::KEPT);
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<Letter>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sender for Outbox {
    async fn send(&self, message: &Message) -> Result<(), Error> {
        self.push(message.to().clone(), message.text(), message.code().cloned());
        Ok(())
    }
}
