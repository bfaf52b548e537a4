//! Changing the ways in to an account.

use super::{admin::Event, entry::admits, system::Accounts};
use crate::accounts::{AccountId, Error, Family, Identity, Session, store::Stored};

impl Accounts {
    pub(super) async fn link(
        &self,
        family: &Family,
        identity: Identity,
        to: &Session,
    ) -> Result<(), Error> {
        let (mut tx, change) = (self.store().begin().await?, self.change(family, &identity));
        let claim = tx.claim(&change, Some(to.account)).await?;
        tx.act_for(to, change.now).await?;
        if tx.has_family(&to.account, family).await? {
            return Err(Error::AlreadyLinked(family.clone()));
        }
        if !claim.own.is_empty() {
            return Err(Error::Taken);
        }
        self.record(&mut tx, &to.account, family, &identity, None).await?;
        tx.commit().await
    }

    pub(super) async fn unlink(
        &self,
        family: &Family,
        session: &Session,
    ) -> Result<Vec<Stored>, Error> {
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

    /// Joins the other account that `identity` signs in to into the session's.
    pub(super) async fn join(
        &self,
        family: &Family,
        identity: Identity,
        to: &Session,
    ) -> Result<AccountId, Error> {
        let (mut tx, change) = (self.store().begin().await?, self.change(family, &identity));
        let claim = tx.claim(&change, Some(to.account)).await?;
        tx.act_for(to, change.now).await?;
        claim.rows().try_for_each(|row| admits(&identity, row))?;
        let other = match claim.rows().find(|row| row.account != to.account) {
            Some(other) => other,
            None if claim.rows().next().is_some() => return Err(Error::SameAccount),
            None => return Err(Error::NoAccount),
        };
        let (from, into) = (tx.user(&other.account).await?, tx.user(&to.account).await?);
        tx.join(&from, &into).await?;
        self.record(&mut tx, &into.id, family, &identity, Some(other.stamp)).await?;
        tx.commit().await?;
        self.announce(Event::Joined { from: from.id, into: into.id });
        Ok(from.id)
    }
}
