//! The proxy pattern at run time: a stand-in with a product's own interface, which controls the
//! way to it and adds what every family would otherwise write for itself.

use super::{
    system::{Accounts, millis},
    throttle,
};
use crate::accounts::{
    Login, Pending, Registration, Step,
    error::Error,
    model::{
        family::Family,
        identity::{Grant, Identity},
        secret::{Token, Visitor},
        session::{Session, SignedIn},
        user::{Account, AccountId},
    },
    store::{Stored, Survives, Tx},
};

/// Stands in front of a family's [`Login`] or [`Registration`], and is one itself.
///
/// The family behind it only proves an [`Identity`]. The proxy throttles guesses on the way in;
/// on the way out it finds or makes the account and opens the session, in one transaction. Logout,
/// linking and unlinking are here too, so they are the same for every family.
#[derive(Clone, Debug)]
pub struct Proxy<T> {
    accounts: Accounts,
    family: Family,
    real: T,
}

impl<L: Login<Outcome = Identity>> Login for Proxy<L> {
    type Request = L::Request;
    type Credentials = L::Credentials;
    type Outcome = SignedIn;

    async fn begin(&self, visitor: &Visitor, request: L::Request) -> Result<Step, Error> {
        self.real.begin(visitor, request).await
    }

    async fn complete(&self, visitor: &Visitor, with: L::Credentials) -> Result<SignedIn, Error> {
        let identity =
            self.guard(self.real.claim(&with), self.real.complete(visitor, with)).await?;
        self.accounts.sign_in(&self.family, &identity).await
    }

    fn claim(&self, credentials: &L::Credentials) -> Option<String> {
        self.real.claim(credentials)
    }

    async fn revoke(&self, grant: &Grant) -> Result<(), Error> {
        self.real.revoke(grant).await
    }
}

impl<R: Registration<Outcome = Identity>> Registration for Proxy<R> {
    type Request = R::Request;
    type Credentials = R::Credentials;
    type Outcome = SignedIn;

    async fn begin(&self, visitor: &Visitor, request: R::Request) -> Result<Step, Error> {
        self.real.begin(visitor, request).await
    }

    async fn complete(&self, visitor: &Visitor, with: R::Credentials) -> Result<SignedIn, Error> {
        let identity =
            self.guard(self.real.claim(&with), self.real.complete(visitor, with)).await?;
        self.accounts.register(&self.family, &identity).await
    }

    fn claim(&self, credentials: &R::Credentials) -> Option<String> {
        self.real.claim(credentials)
    }
}

impl<T> Proxy<T> {
    /// Puts the proxy in front of `real`, a product of `family`.
    pub fn new(accounts: &Accounts, family: Family, real: T) -> Self {
        Self { accounts: accounts.clone(), family, real }
    }

    pub(crate) fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Proxy<U> {
        Proxy { accounts: self.accounts, family: self.family, real: wrap(self.real) }
    }

    /// Lets `proof` run, unless the subject that it claims has failed too often.
    async fn guard(
        &self,
        claim: Option<String>,
        proof: impl Pending<Identity>,
    ) -> Result<Identity, Error> {
        match claim {
            Some(subject) => throttle::guard(&self.accounts, &self.family, &subject, proof).await,
            None => proof.await,
        }
    }
}

impl<L: Login> Proxy<L> {
    /// Ends the session that `token` opened, whichever family opened it. See [`Accounts::logout`].
    pub async fn logout(&self, token: &Token) -> Result<(), Error> {
        self.accounts.logout(token).await
    }

    /// Takes this family off the session's account, unless it is the last, and ends the other
    /// sessions that it opened. It needs a recent sign-in.
    pub async fn unlink(&self, session: &Session) -> Result<(), Error> {
        let Self { accounts, family, real } = self;
        for Stored { link, grant, .. } in accounts.unlink(family, session).await? {
            let unseal =
                |sealed: Vec<u8>| Grant::unseal(accounts.key(), family, &link.subject, &sealed);
            // The link is already gone, so a provider that is down changes nothing.
            if let Some(grant) = grant.and_then(unseal)
                && let Err(error) = real.revoke(&grant).await
            {
                tracing::warn!(%family, %error, "a grant was not revoked");
            }
        }
        Ok(())
    }
}

impl<R: Registration<Outcome = Identity>> Proxy<R> {
    /// Starts to add this family to the session's account. It needs a recent sign-in.
    pub async fn begin_link(
        &self,
        visitor: &Visitor,
        session: &Session,
        request: R::Request,
    ) -> Result<Step, Error> {
        self.accounts.require_fresh(session)?;
        match self.accounts.linked(session, &self.family).await {
            Err(Error::NotLinked(_)) => {
                self.real.begin(&visitor.within(&session.digest), request).await
            }
            Ok(_) => Err(Error::AlreadyLinked(self.family.clone())),
            Err(error) => Err(error),
        }
    }

    /// Completes [`begin_link`](Self::begin_link), for the same visitor and session. An identity
    /// that has an account of its own is [`Error::Taken`]: accounts are never merged.
    pub async fn complete_link(
        &self,
        visitor: &Visitor,
        session: &Session,
        with: R::Credentials,
    ) -> Result<(), Error> {
        let visitor = visitor.within(&session.digest);
        let identity =
            self.guard(self.real.claim(&with), self.real.complete(&visitor, with)).await?;
        self.accounts.link(&self.family, &identity, session).await
    }
}

/// The proxy's work, which is not generic and so is compiled once.
impl Accounts {
    /// Ends the session that `token` opened. It is no error if there is none.
    pub async fn logout(&self, token: &Token) -> Result<(), Error> {
        self.store().end_session(&token.digest()).await
    }

    /// What a family's [`Recovery`](crate::accounts::Recovery) does once it has proved `identity`: ends every
    /// session of the account, and lifts the throttle on the identity.
    pub async fn recover(&self, family: &Family, identity: &Identity) -> Result<Account, Error> {
        self.account(self.reset(family, identity, None).await?).await
    }

    /// Stores the identity under a new stamp, and ends the account's sessions but for `keep`.
    pub(crate) async fn reset(
        &self,
        family: &Family,
        identity: &Identity,
        keep: Option<&Session>,
    ) -> Result<AccountId, Error> {
        let (mut tx, change) = (self.store().begin().await?, self.change(family, identity));
        let found = tx.claim(&change).await?.ok_or(Error::NoAccount)?;
        still_current(identity, &found)?;
        if let Some(session) = keep {
            tx.act_for(session, change.now).await?;
        }
        tx.put_identity(&found.account, &change, None).await?;
        tx.end_sessions(&found.account, None, keep).await?;
        tx.clear_failures(&throttle::id(self, family, &identity.subject)).await?;
        tx.commit().await?;
        tracing::debug!(account = %found.account, %family, "credentials reset");
        Ok(found.account)
    }

    async fn sign_in(&self, family: &Family, identity: &Identity) -> Result<SignedIn, Error> {
        // A password login makes nothing but a session, and losing one only means signing in again.
        let survives = if identity.stamp.is_some() { Survives::Crash } else { Survives::PowerCut };
        let mut tx = self.store().begin_surviving(survives).await?;
        let change = self.change(family, identity);
        let found = tx.claim(&change).await?;
        let account = match &found {
            Some(found) => still_current(identity, found).map(|()| found.account)?,
            None if identity.registers => tx.add_account(change.now).await?,
            None => return Err(Error::Denied),
        };
        tx.put_identity(&account, &change, found.as_ref().map(|found| found.stamp)).await?;
        tx.clear_failures(&throttle::id(self, family, &identity.subject)).await?;
        self.open_session(tx, family, account, found.is_none()).await
    }

    async fn register(&self, family: &Family, identity: &Identity) -> Result<SignedIn, Error> {
        let (mut tx, change) = (self.store().begin().await?, self.change(family, identity));
        if tx.claim(&change).await?.is_some() {
            return Err(Error::Taken);
        }
        let account = tx.add_account(change.now).await?;
        tx.put_identity(&account, &change, None).await?;
        // Guesses made before the account existed are not held against its owner.
        tx.clear_failures(&throttle::id(self, family, &identity.subject)).await?;
        self.open_session(tx, family, account, true).await
    }

    async fn open_session(
        &self,
        mut tx: Tx,
        family: &Family,
        account: AccountId,
        is_new: bool,
    ) -> Result<SignedIn, Error> {
        let (token, created) = (Token::random(), self.now());
        let (digest, expires) = (token.digest(), self.session_end(created, created));
        let session = Session { digest, account, family: family.clone(), created, expires };
        tx.add_session(&session).await?;
        tx.commit().await?;
        tracing::debug!(%account, %family, is_new, "signed in");
        Ok(SignedIn { token, session, is_new })
    }

    async fn link(&self, family: &Family, identity: &Identity, to: &Session) -> Result<(), Error> {
        let (mut tx, change) = (self.store().begin().await?, self.change(family, identity));
        tx.lock_identity(&change).await?;
        tx.act_for(to, change.now).await?;
        if tx.identities(&to.account).await?.iter().any(|row| row.link.family == *family) {
            return Err(Error::AlreadyLinked(family.clone()));
        }
        if tx.find(&change).await?.is_some() {
            return Err(Error::Taken);
        }
        tx.put_identity(&to.account, &change, None).await?;
        tx.clear_failures(&throttle::id(self, family, &identity.subject)).await?;
        tx.commit().await
    }

    async fn unlink(&self, family: &Family, session: &Session) -> Result<Vec<Stored>, Error> {
        self.require_fresh(session)?;
        let mut tx = self.store().begin().await?;
        tx.act_for(session, self.now()).await?;
        let all = tx.identities(&session.account).await?.into_iter();
        let (gone, kept): (Vec<_>, Vec<_>) = all.partition(|row| row.link.family == *family);
        if gone.is_empty() {
            return Err(Error::NotLinked(family.clone()));
        }
        if kept.is_empty() {
            return Err(Error::LastFamily(family.clone()));
        }
        tx.unlink(&session.account, family).await?;
        tx.end_sessions(&session.account, Some(family), Some(session)).await?;
        tx.commit().await?;
        Ok(gone)
    }

    fn require_fresh(&self, session: &Session) -> Result<(), Error> {
        let is_fresh = self.now() - session.created <= millis(self.policy().fresh_for);
        is_fresh.then_some(()).ok_or(Error::StaleSession)
    }
}

/// Refuses a proof that was made with a password that has since been replaced.
fn still_current(identity: &Identity, found: &Stored) -> Result<(), Error> {
    identity.stamp.is_none_or(|stamp| stamp == found.stamp).then_some(()).ok_or(Error::Denied)
}
