//! From a proved identity to an account and a session. It is not generic, so it is compiled once.

use super::{admin::Event, system::Accounts, throttle};
use crate::accounts::{
    Account, AccountId, Error, Family, Identity, Language, Session, SignedIn, Token, UserInfo,
    store::{Stored, Survives, Tx},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Intent {
    Login,
    Register,
}

impl Accounts {
    /// What a family's [`Recovery`](crate::accounts::Recovery) does once it has proved `identity`:
    /// ends every session of the account, and lifts the throttle on the identity.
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
        let claim = tx.claim(&change, None).await?;
        let found = claim.own.first().ok_or(Error::NoAccount)?;
        admits(identity, found)?;
        if let Some(session) = keep {
            tx.act_for(session, change.now).await?;
        }
        tx.end_sessions(&found.account, None, keep).await?;
        self.record(&mut tx, &found.account, family, identity, None).await?;
        tx.commit().await?;
        tracing::debug!(account = %found.account, %family, "credentials reset");
        Ok(found.account)
    }

    /// Finds or makes the identity's account, and opens a session.
    pub(super) async fn enter(
        &self,
        family: &Family,
        identity: Identity,
        intent: Intent,
        language: Language,
    ) -> Result<SignedIn, Error> {
        // A password login makes nothing but a session, and losing one only means signing in again.
        let survives = if identity.stamp.is_some() { Survives::Crash } else { Survives::PowerCut };
        let (mut tx, created) = (self.store().begin_surviving(survives).await?, self.now());
        let claim = tx.claim(&self.change(family, &identity), None).await?;
        claim.rows().try_for_each(|row| admits(&identity, row))?;

        let mut joined = None;
        let account = match (claim.own.first(), &claim.kin, intent) {
            (Some(_), _, Intent::Register) => return Err(Error::Taken),
            (Some(found), _, Intent::Login) => {
                joined = reunite(&mut tx, &claim.own).await?;
                joined.map_or(found.account, |(_, into)| into)
            }
            (None, _, Intent::Login) if !identity.registers => return Err(Error::Denied),
            // Whoever holds a number could recover its account by SMS anyway, so it is theirs.
            (None, Some(kin), _) => {
                if intent == Intent::Register && tx.has_family(&kin.account, family).await? {
                    return Err(Error::Taken);
                }
                kin.account
            }
            (None, None, _) => tx.add_account(created).await?,
        };
        let stamp = claim.own.first().map(|found| found.stamp);
        self.record(&mut tx, &account, family, &identity, stamp).await?;

        let (token, is_new) = (Token::random(), claim.rows().next().is_none());
        let (digest, expires) = (token.digest(), self.session_end(created, created));
        let session =
            Session { digest, account, family: family.clone(), created, expires, language };
        tx.add_session(&session).await?;
        tx.commit().await?;
        if let Some((from, into)) = joined {
            self.announce(Event::Joined { from, into });
        }
        tracing::debug!(%account, %family, is_new, "signed in");
        Ok(SignedIn { token, session, is_new })
    }

    /// Stores an identity that was just proved, and forgets the guesses made against it.
    pub(super) async fn record(
        &self,
        tx: &mut Tx,
        account: &AccountId,
        family: &Family,
        identity: &Identity,
        stamp: Option<i64>,
    ) -> Result<(), Error> {
        tx.put_identity(account, &self.change(family, identity), stamp).await?;
        tx.clear_failures(&throttle::id(self, family, &identity.subject)).await
    }
}

/// Refuses a proof that was made with a password that has since been replaced, or for an account
/// that is suspended.
pub(super) fn admits(identity: &Identity, found: &Stored) -> Result<(), Error> {
    if identity.stamp.is_some_and(|stamp| stamp != found.stamp) {
        Err(Error::Denied)
    } else if found.is_suspended {
        Err(Error::Suspended)
    } else {
        Ok(())
    }
}

/// When a subject first shows its union id, its account may turn out to be someone's second. The
/// two are joined, as `(from, into)`, unless each holds something that the user put there.
async fn reunite(tx: &mut Tx, rows: &[Stored]) -> Result<Option<(AccountId, AccountId)>, Error> {
    let [own @ Stored { link, .. }, others @ ..] = rows else { return Ok(None) };
    let other = others.iter().find(|row| row.account != own.account);
    let (None, Some(other)) = (&link.union_id, other) else { return Ok(None) };
    let mut both = Vec::new();
    for id in [other.account, own.account] {
        let (user, identities) = (tx.user(&id).await?, tx.identities(&id).await?);
        let is_bare = user.info == UserInfo::default()
            && identities.iter().all(|row| row.link.family == link.family);
        both.push((is_bare, user));
    }
    both.sort_by_key(|(is_bare, user)| (*is_bare, user.created));
    let [(_, into), (true, from)] = &both[..] else { return Ok(None) };
    tx.join(from, into).await?;
    Ok(Some((from.id, into.id)))
}
