//! Products that many families need as they are. Each takes the family's type as a parameter, so
//! that one family's product still cannot stand in for another's.

use std::{fmt, marker::PhantomData};

use url::Url;

use super::system::Accounts;
use crate::accounts::{
    Profile, Recovery, Step,
    error::Error,
    model::{family::Family, secret::Visitor, session::Session, user::UserInfo},
};

/// A profile that is read from the store alone.
pub struct StoredProfile<F> {
    accounts: Accounts,
    family: Family,
    of: PhantomData<fn() -> F>,
}

impl<F> StoredProfile<F> {
    /// Makes the profile of `family`.
    pub fn new(accounts: &Accounts, family: Family) -> Self {
        Self { accounts: accounts.clone(), family, of: PhantomData }
    }
}

impl<F> Profile for StoredProfile<F> {
    async fn get(&self, session: &Session) -> Result<UserInfo, Error> {
        let known = self.accounts.linked(session, &self.family).await?.info;
        let saved = self.accounts.store().user(&session.account).await?;
        Ok(saved.map(|user| user.info).unwrap_or_default().or(known))
    }

    async fn save(&self, session: &Session, info: UserInfo) -> Result<(), Error> {
        self.accounts.linked(session, &self.family).await?;
        let mut tx = self.accounts.store().begin().await?;
        tx.act_for(session, self.accounts.now()).await?;
        tx.save(&session.account, &info).await?;
        tx.commit().await
    }
}

impl<F> fmt::Debug for StoredProfile<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StoredProfile").field(&self.family).finish()
    }
}

/// The recovery of a family whose credentials someone else keeps: it says where to go.
pub struct RecoverElsewhere<F> {
    page: Url,
    of: PhantomData<fn() -> F>,
}

impl<F> RecoverElsewhere<F> {
    /// Sends users to `page`.
    pub fn new(page: Url) -> Self {
        Self { page, of: PhantomData }
    }
}

impl<F> Recovery for RecoverElsewhere<F> {
    type Request = ();
    type Credentials = ();

    async fn begin(&self, _: &Visitor, (): ()) -> Result<Step, Error> {
        Ok(Step::Elsewhere(self.page.clone()))
    }

    async fn complete(&self, _: &Visitor, (): ()) -> Result<(), Error> {
        Err(Error::RecoverElsewhere(Box::new(self.page.clone())))
    }
}

impl<F> fmt::Debug for RecoverElsewhere<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RecoverElsewhere").field(&self.page.as_str()).finish()
    }
}
