use secrecy::ExposeSecret;

use super::{
    OAuthFactory, Provider,
    callback::{Answer, Callback},
};
use crate::accounts::{
    Error, Fault, Grant, Identity, Login, Registration, ServiceError, Step, Token, Visitor,
    engine::system::millis,
};

/// Signs in through the provider, and makes the account at the first sign-in.
#[derive(Debug)]
pub struct OAuthLogin<P>(pub(super) OAuthFactory<P>);

impl<P: Provider> Login for OAuthLogin<P> {
    type Request = P::Request;
    type Credentials = Callback<P>;
    type Outcome = Identity;

    async fn begin(&self, visitor: &Visitor, request: P::Request) -> Result<Step, Error> {
        self.0.depart(visitor, &request).await
    }

    async fn complete(&self, visitor: &Visitor, with: Callback<P>) -> Result<Identity, Error> {
        Ok(self.0.arrive(visitor, with).await?.or_register())
    }

    async fn revoke(&self, grant: &Grant) -> Result<(), Error> {
        self.0.provider.revoke(grant).await
    }
}

/// The first sign-in through the provider, which must be the first.
#[derive(Debug)]
pub struct OAuthRegistration<P>(pub(super) OAuthFactory<P>);

impl<P: Provider> Registration for OAuthRegistration<P> {
    type Request = P::Request;
    type Credentials = Callback<P>;
    type Outcome = Identity;

    async fn begin(&self, visitor: &Visitor, request: P::Request) -> Result<Step, Error> {
        self.0.depart(visitor, &request).await
    }

    async fn complete(&self, visitor: &Visitor, with: Callback<P>) -> Result<Identity, Error> {
        self.0.arrive(visitor, with).await
    }
}

impl<P: Provider> OAuthFactory<P> {
    async fn depart(&self, visitor: &Visitor, request: &P::Request) -> Result<Step, Error> {
        let (accounts, state) = (&self.accounts, Token::random());
        let (page, app) = self.provider.consent_page(request, &state.expose())?;
        let expires = accounts.now() + millis(accounts.policy().state_life);
        accounts.store().put_state(&state, visitor, &P::FAMILY, app, expires).await?;
        Ok(Step::Redirect(page))
    }

    /// Writes nothing but the spent state, so a provider's failure leaves no half-made account.
    async fn arrive(&self, visitor: &Visitor, callback: Callback<P>) -> Result<Identity, Error> {
        let (store, now) = (self.accounts.store(), self.accounts.now());
        let app = match &callback.state {
            Some(state) => store.take_state(state, visitor, &P::FAMILY, now).await?,
            None => None,
        };
        let (app, code) = match (app, callback.answer) {
            // Weibo may leave the state off a refusal, and believing one does no harm.
            (_, Answer::Declined) => return Err(Error::Declined),
            (None, _) => return Err(Error::WrongState),
            (Some(_), Answer::Failed(code)) => {
                let error =
                    ServiceError::new("the provider", Fault::Refused, "refused the sign-in");
                return Err(error.with_code(code).into());
            }
            (Some(app), Answer::Code(code)) => (app, code),
        };
        let mut grant = self.provider.exchange(&app, code.expose_secret()).await?;
        grant.0.granted = now;
        let mut identity = match self.provider.identify(&grant).await {
            // The exchange has proved who it is. Only someone new has no profile to fall back on.
            Err(error @ Error::Service(_)) => match self.provider.recognize(&grant) {
                Some(identity) if store.knows(&P::FAMILY, &identity).await? => {
                    tracing::warn!(%error, "a known user keeps their stored profile");
                    identity
                }
                _ => return Err(error),
            },
            asked => asked?,
        };
        identity.grant = Some(grant);
        Ok(identity)
    }
}
