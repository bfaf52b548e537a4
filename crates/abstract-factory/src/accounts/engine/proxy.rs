//! The proxy pattern at run time: a stand-in with a product's own interface, which controls the
//! way to it and adds what every family would otherwise write for itself.

use super::{entry::Intent, system::Accounts, throttle::Attempt};
use crate::accounts::{
    AccountId, Error, Family, Grant, Identity, Login, Pending, Registration, Session, SignedIn,
    Step, Token, Visitor, store::Stored,
};

/// Stands in front of a family's [`Login`] or [`Registration`], and is one itself.
///
/// The family behind it only proves an [`Identity`]. The proxy throttles guesses on the way in;
/// on the way out it finds or makes the account and opens the session, in one transaction. Logout,
/// linking, unlinking and joining are here too, so they are the same for every family.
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
        self.enter(
            Intent::Login,
            visitor,
            self.real.claim(&with),
            self.real.complete(visitor, with),
        )
        .await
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
        self.enter(
            Intent::Register,
            visitor,
            self.real.claim(&with),
            self.real.complete(visitor, with),
        )
        .await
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

    /// A login and a registration differ only in what they make of an account that exists or not.
    async fn enter(
        &self,
        intent: Intent,
        visitor: &Visitor,
        claim: Option<String>,
        proof: impl Pending<Identity>,
    ) -> Result<SignedIn, Error> {
        let enter =
            |identity| self.accounts.enter(&self.family, identity, intent, visitor.language);
        self.guard(visitor, claim, proof, enter).await
    }

    /// Lets `proof` run, unless the subject that it claims has failed too often, and then `act`.
    async fn guard<U, F: Pending<U>>(
        &self,
        visitor: &Visitor,
        claim: Option<String>,
        proof: impl Pending<Identity>,
        act: impl FnOnce(Identity) -> F,
    ) -> Result<U, Error> {
        let Some(subject) = claim else { return act(proof.await?).await };
        Attempt::new(&self.accounts, &self.family, &subject, visitor.address).run(proof, act).await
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
        self.give_back(&self.accounts.unlink(&self.family, session).await?).await;
        Ok(())
    }

    /// Revokes this family's grants among rows that are gone, so a failure changes nothing.
    pub(crate) async fn give_back(&self, gone: &[Stored]) {
        let Self { accounts, family, real } = self;
        for Stored { link, grant, .. } in gone.iter().filter(|row| row.link.family == *family) {
            let unseal = |sealed| Grant::unseal(accounts.key(), family, &link.subject, sealed);
            if let Some(grant) = grant.as_deref().and_then(unseal)
                && let Err(error) = real.revoke(&grant).await
            {
                tracing::warn!(%family, %error, "a grant was not revoked");
            }
        }
    }
}

impl<L: Login<Outcome = Identity>> Proxy<L> {
    /// Starts to prove another account of the same user, to join it to the session's. It needs a
    /// recent sign-in.
    pub async fn begin_join(
        &self,
        visitor: &Visitor,
        session: &Session,
        request: L::Request,
    ) -> Result<Step, Error> {
        self.accounts.require_fresh(session)?;
        self.real.begin(&joining(visitor, session), request).await
    }

    /// Completes [`begin_join`](Self::begin_join), for the same visitor and session. The other
    /// account's ways in and sessions move to the session's account, and its id is returned.
    pub async fn complete_join(
        &self,
        visitor: &Visitor,
        session: &Session,
        with: L::Credentials,
    ) -> Result<AccountId, Error> {
        self.accounts.require_fresh(session)?;
        let (visitor, claim) = (&joining(visitor, session), self.real.claim(&with));
        let join = |identity| self.accounts.join(&self.family, identity, session);
        self.guard(visitor, claim, self.real.complete(visitor, with), join).await
    }
}

/// Bound twice, so that what was begun as a link never completes a join.
fn joining(visitor: &Visitor, session: &Session) -> Visitor {
    visitor.within(&session.digest).within(&session.digest)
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
    /// that has an account of its own is [`Error::Taken`]: see [`begin_join`](Self::begin_join).
    pub async fn complete_link(
        &self,
        visitor: &Visitor,
        session: &Session,
        with: R::Credentials,
    ) -> Result<(), Error> {
        let (visitor, claim) = (&visitor.within(&session.digest), self.real.claim(&with));
        let link = |identity| self.accounts.link(&self.family, identity, session);
        self.guard(visitor, claim, self.real.complete(visitor, with), link).await
    }
}
