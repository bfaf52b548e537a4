use std::time::Duration;

use super::{OAuthFactory, Provider};
use crate::accounts::{
    Error, Fault, Grant, Identity, Profile, ServiceError, Session, StoredProfile, UserInfo,
    engine::system::millis,
};

/// Asks the provider afresh, and renews the stored tokens when they have expired. What the user
/// saves stays here: none of the providers lets an app change a profile.
#[derive(Debug)]
pub struct OAuthProfile<P>(pub(super) OAuthFactory<P>);

impl<P: Provider> Profile for OAuthProfile<P> {
    async fn get(&self, session: &Session) -> Result<UserInfo, Error> {
        let (subject, grant) = self.grant(session).await?;
        let (provider, now) = (&self.0.provider, self.0.accounts.now());
        let is_live = grant.0.life.is_none_or(|life| now < grant.0.granted + millis(life));
        let asked = if is_live { provider.identify(&grant).await } else { Err(expired()) };
        let fresh = match asked {
            Err(error) if error.is(Fault::TokenExpired) => {
                provider.identify(&self.renew(session, &subject, &grant).await?).await?
            }
            asked => asked?,
        };
        self.update(session, &Identity::new(&subject)?.info(fresh.info)).await?;
        self.stored().get(session).await
    }

    async fn save(&self, session: &Session, info: UserInfo) -> Result<(), Error> {
        self.stored().save(session, info).await
    }
}

impl<P: Provider> OAuthProfile<P> {
    fn stored(&self) -> StoredProfile<Self> {
        StoredProfile::new(&self.0.accounts, P::FAMILY)
    }

    async fn grant(&self, session: &Session) -> Result<(String, Grant), Error> {
        let stored = self.0.accounts.linked(session, &P::FAMILY).await?;
        let (key, subject) = (self.0.accounts.key(), stored.link.subject);
        let grant =
            stored.grant.and_then(|sealed| Grant::unseal(key, &P::FAMILY, &subject, &sealed));
        Ok((subject, grant.ok_or_else(expired)?))
    }

    async fn renew(&self, session: &Session, subject: &str, old: &Grant) -> Result<Grant, Error> {
        let error = match self.0.provider.refresh(old).await {
            Ok(renewed) => {
                let mut grant = renewed.ok_or_else(expired)?;
                grant.0.granted = self.0.accounts.now();
                let mut identity = Identity::new(subject)?;
                identity.grant = Some(grant.clone());
                // Stored before it is used: the old refresh token may have just stopped working.
                return self.update(session, &identity).await.map(|()| grant);
            }
            Err(error) if error.is(Fault::Spent) => error,
            Err(error) => return Err(error),
        };
        // Another request, on any server, may have spent it and be about to store the next.
        for pause in [0, 50, 200, 750] {
            tokio::time::sleep(Duration::from_millis(pause)).await;
            let (_, latest) = self.grant(session).await?;
            if latest.access_token() != old.access_token() {
                return Ok(latest);
            }
        }
        Err(error)
    }

    async fn update(&self, session: &Session, identity: &Identity) -> Result<(), Error> {
        let (accounts, family) = (&self.0.accounts, P::FAMILY);
        let (mut tx, change) =
            (accounts.store().begin().await?, accounts.change(&family, identity));
        let claim = tx.claim(&change, None).await?;
        let found = claim.own.first().filter(|found| found.account == session.account);
        let found = found.ok_or(Error::NotLinked(P::FAMILY))?;
        tx.put_identity(&found.account, &change, Some(found.stamp)).await?;
        tx.commit().await
    }
}

fn expired() -> Error {
    ServiceError::new("the provider's permission", Fault::TokenExpired, "has expired").into()
}
