//! What every family shares.

use std::{
    fmt,
    sync::{Arc, Weak},
    time::{Duration, SystemTime},
};

use super::{admin::Event, policy::Policy};
use crate::accounts::{
    error::Error,
    message::{DynSender, Sender},
    model::{
        contact::Contact,
        family::Family,
        identity::Identity,
        key::Key,
        secret::Token,
        session::Session,
        user::{Account, AccountId},
    },
    store::{Change, Store, Stored},
};

const PURGE_EVERY: Duration = Duration::from_mins(10);

/// The account system: a store, its key, a policy and the means to send messages. Each factory
/// takes one. Clones share everything.
#[derive(Clone, Debug)]
pub struct Accounts(Arc<Builder>);

/// Sets up [`Accounts`].
pub struct Builder {
    store: Store,
    key: Key,
    policy: Policy,
    clock: Box<dyn Fn() -> SystemTime + Send + Sync>,
    email: Option<DynSender>,
    sms: Option<DynSender>,
    listener: Box<dyn Fn(Event) + Send + Sync>,
}

impl Builder {
    /// Replaces the default lifetimes and limits.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// Sends what is addressed to an email address. Without it, those are refused.
    pub fn email(mut self, sender: impl Sender) -> Self {
        self.email = Some(DynSender::new(sender));
        self
    }

    /// Sends what is addressed to a phone number. Without it, those are refused.
    pub fn sms(mut self, sender: impl Sender) -> Self {
        self.sms = Some(DynSender::new(sender));
        self
    }

    /// Tells the app of changes that its own data must follow. `listener` runs on the server that
    /// made the change, after it is committed, and must not block.
    pub fn on_event(mut self, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        self.listener = Box::new(listener);
        self
    }

    /// Replaces the system's clock, so that a test need not wait for things to expire.
    pub fn clock(mut self, clock: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        self.clock = Box::new(clock);
        self
    }

    /// Checks the key against the store, and starts a task that purges what has expired: now,
    /// and every ten minutes for as long as the [`Accounts`] lives.
    pub async fn open(self) -> Result<Accounts, Error> {
        self.store.check_key(&self.key).await?;
        let accounts = Accounts(Arc::new(self));
        tokio::spawn(keep_purging(Arc::downgrade(&accounts.0)));
        Ok(accounts)
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { store, policy, .. } = self;
        f.debug_struct("Builder")
            .field("store", store)
            .field("policy", policy)
            .finish_non_exhaustive()
    }
}

impl Accounts {
    /// Starts with the default [`Policy`] and no way to send messages.
    pub fn builder(store: Store, key: Key) -> Builder {
        let (policy, clock) = (Policy::default(), Box::new(SystemTime::now));
        Builder { store, key, policy, clock, email: None, sms: None, listener: Box::new(drop) }
    }

    /// The session that `token` opened, unless it has ended. It is one indexed read, and now and
    /// then a write that puts off the idle limit.
    pub async fn session(&self, token: &Token) -> Result<Option<Session>, Error> {
        let now = self.now();
        let Some(mut session) = self.store().session(token.digest(), now).await? else {
            return Ok(None);
        };
        let expires = self.session_end(session.created, now);
        if expires.abs_diff(session.expires) > millis(self.policy().session_idle / 16) as u64 {
            session.expires = expires;
            self.store().extend_session(&session).await?;
        }
        Ok((expires > now).then_some(session))
    }

    /// Ends the session that `token` opened. It is no error if there is none.
    pub async fn logout(&self, token: &Token) -> Result<(), Error> {
        self.store().end_session(&token.digest()).await
    }

    /// The account with this id, from the store alone. The id of one that was joined to another
    /// gives that other.
    pub async fn account(&self, id: AccountId) -> Result<Account, Error> {
        let user = self.store().user(&id).await?.ok_or(Error::NoAccount)?;
        let (id, is_suspended) = (user.id, user.is_suspended);
        let mut account = Account { id, info: user.info, links: Vec::new(), is_suspended };
        for Stored { link, info, .. } in self.store().identities(&id).await? {
            account.info = account.info.or(info);
            account.links.push(link);
        }
        Ok(account)
    }

    /// Deletes expired sessions, codes, states and throttles, and says how many there were.
    pub async fn purge(&self) -> Result<usize, Error> {
        self.store().purge(self.now()).await
    }

    pub(crate) fn store(&self) -> &Store {
        &self.0.store
    }

    pub(crate) fn key(&self) -> &Key {
        &self.0.key
    }

    pub(crate) fn policy(&self) -> &Policy {
        &self.0.policy
    }

    /// Milliseconds since 1970.
    pub(crate) fn now(&self) -> i64 {
        millis((self.0.clock)().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default())
    }

    pub(crate) fn session_end(&self, created: i64, now: i64) -> i64 {
        let Policy { session_life, session_idle, .. } = *self.policy();
        (created + millis(session_life)).min(now + millis(session_idle))
    }

    pub(crate) fn change<'a>(&'a self, family: &'a Family, identity: &'a Identity) -> Change<'a> {
        Change { family, identity, key: self.key(), now: self.now() }
    }

    /// The identity of `family` that the session's account used last.
    pub(crate) async fn linked(&self, session: &Session, family: &Family) -> Result<Stored, Error> {
        self.store().session(session.digest, self.now()).await?.ok_or(Error::SignedOut)?;
        let all = self.store().identities(&session.account).await?.into_iter();
        let latest = all.filter(|row| row.link.family == *family).max_by_key(|row| row.used);
        latest.ok_or_else(|| Error::NotLinked(family.clone()))
    }

    pub(crate) fn sender(&self, to: &Contact) -> Result<&DynSender, Error> {
        let (sender, what, problem) = match to {
            Contact::Email(_) => {
                (&self.0.email, "email address", "cannot be used: no email is sent here")
            }
            Contact::Phone(_) => {
                (&self.0.sms, "phone number", "cannot be used: no SMS is sent here")
            }
        };
        sender.as_ref().ok_or_else(|| Error::invalid(what, problem))
    }

    /// The spelling of `contact` that `family` has an identity for, or else its one spelling.
    pub(crate) async fn subject(
        &self,
        family: &Family,
        contact: &Contact,
    ) -> Result<String, Error> {
        let spellings = contact.spellings();
        if spellings.len() > 1 {
            for subject in spellings {
                if self.store().identity(family, &subject).await?.is_some() {
                    return Ok(subject);
                }
            }
        }
        Ok(contact.to_string())
    }

    pub(crate) fn require_fresh(&self, session: &Session) -> Result<(), Error> {
        let is_fresh = self.now() - session.created <= millis(self.policy().fresh_for);
        is_fresh.then_some(()).ok_or(Error::StaleSession)
    }

    pub(crate) fn announce(&self, event: Event) {
        tracing::debug!(?event);
        (self.0.listener)(event);
    }
}

/// A duration on the store's scale, capped so that sums of times cannot overflow.
pub(crate) fn millis(duration: Duration) -> i64 {
    duration.as_millis().min(1 << 60) as i64
}

async fn keep_purging(accounts: Weak<Builder>) {
    while let Some(purged) =
        accounts.upgrade().map(|shared| async { Accounts(shared).purge().await })
    {
        match purged.await {
            Ok(rows) => tracing::debug!(rows, "purged what has expired"),
            Err(error) => tracing::warn!(%error, "cannot purge what has expired"),
        }
        tokio::time::sleep(PURGE_EVERY).await;
    }
}
