//! What an app does to its users' accounts: finding, suspending and deleting them.

use super::system::Accounts;
use crate::accounts::{Account, AccountId, Contact, Error, Family, Session, store::Stored};

/// A change that an app's own data must follow: see [`Builder::on_event`](crate::accounts::Builder::on_event).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Two accounts of one user became one.
    Joined {
        /// The one that has gone. [`Accounts::account`] gives the other for this id from now on.
        from: AccountId,
        /// The one that remains.
        into: AccountId,
    },
    /// The user or the app deleted the account.
    Deleted(AccountId),
}

impl Accounts {
    /// The accounts that sign in with `contact`, by password or by SMS. A number can have two,
    /// if it was linked to one and registered with the other.
    pub async fn find(&self, contact: &Contact) -> Result<Vec<Account>, Error> {
        let mut found = Vec::<Account>::new();
        for subject in contact.spellings() {
            for family in Family::BY_CONTACT {
                if let Some(row) = self.store().identity(&family, &subject).await?
                    && found.iter().all(|account| account.id != row.account)
                {
                    found.push(self.account(row.account).await?);
                }
            }
        }
        Ok(found)
    }

    /// Ends every session of the account, and refuses its sign-ins with [`Error::Suspended`] until
    /// it is [reinstated](Self::reinstate). Only someone who has its credentials is told why.
    pub async fn suspend(&self, id: AccountId) -> Result<(), Error> {
        let mut tx = self.store().begin().await?;
        tx.user(&id).await?;
        tx.set_suspended(&id, true).await?;
        tx.end_sessions(&id, None, None).await?;
        tx.commit().await
    }

    /// Lets a suspended account sign in again.
    pub async fn reinstate(&self, id: AccountId) -> Result<(), Error> {
        let mut tx = self.store().begin().await?;
        tx.user(&id).await?;
        tx.set_suspended(&id, false).await?;
        tx.commit().await
    }

    /// Deletes the account for good, with its ways in, its sessions and its providers' tokens.
    pub async fn delete(&self, id: AccountId) -> Result<(), Error> {
        self.remove(id, None).await.map(drop)
    }

    /// Deletes the session's account, as its user asks. It needs a recent sign-in.
    pub async fn delete_own(&self, session: &Session) -> Result<(), Error> {
        self.remove(session.account, Some(session)).await.map(drop)
    }

    /// Gives the identities that went with the account.
    pub(crate) async fn remove(
        &self,
        id: AccountId,
        by: Option<&Session>,
    ) -> Result<Vec<Stored>, Error> {
        let mut tx = self.store().begin().await?;
        if let Some(session) = by {
            self.require_fresh(session)?;
            tx.act_for(session, self.now()).await?;
        }
        tx.user(&id).await?;
        let gone = tx.identities(&id).await?;
        tx.delete_account(&id).await?;
        tx.commit().await?;
        self.announce(Event::Deleted(id));
        Ok(gone)
    }
}
