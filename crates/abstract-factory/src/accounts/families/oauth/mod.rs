//! Signing in through a third party: [`WeChat`], [`Qq`], [`Weibo`] or a [`Provider`] of your own.
//!
//! A provider only speaks its protocol. The `state`, the stored tokens and the four products are
//! written once, in [`OAuthFactory`].

/// The setters that every built-in provider has, over its `pages` and `remote` fields.
macro_rules! endpoint_setters {
    () => {
        /// Sends users to `pages` and calls `api`, instead of the provider's hosts. Both end in `/`.
        pub fn base_urls(mut self, pages: &Url, api: &Url) -> Result<Self, Error> {
            self.remote.rebase(pages)?;
            self.remote.rebase(api)?;
            self.pages = pages.clone();
            Ok(self)
        }

        /// Sets how long a call may take: 10 seconds.
        pub fn timeout(mut self, timeout: std::time::Duration) -> Self {
            self.remote.timeout = timeout;
            self
        }
    };
}

mod callback;
mod products;
mod profile;
mod qq;
mod wechat;
mod weibo;

use std::sync::Arc;

use url::Url;

pub use self::{
    callback::Callback,
    products::{OAuthLogin, OAuthRegistration},
    profile::OAuthProfile,
    qq::Qq,
    wechat::{Entry, WeChat},
    weibo::Weibo,
};
use crate::accounts::{
    Accounts, Error, Factory, Family, FromFields, Grant, Identity, Pending, Proxy, RecoverElsewhere,
};

/// One third party's side of the authorization-code flow.
pub trait Provider: Send + Sync + 'static {
    /// The name of the family that it makes.
    const FAMILY: Family;
    /// What beginning takes.
    type Request: FromFields;

    /// The page that asks the user for consent and sends back `state`, and the id of the app that
    /// it asks for.
    fn consent_page(&self, request: &Self::Request, state: &str) -> Result<(Url, &str), Error>;

    /// Trades a code for tokens, as the app that [`consent_page`](Self::consent_page) named.
    fn exchange(&self, app_id: &str, code: &str) -> impl Pending<Grant>;

    /// Asks who the user is. A token that has expired is [`Fault::TokenExpired`].
    ///
    /// [`Fault::TokenExpired`]: crate::accounts::Fault::TokenExpired
    fn identify(&self, grant: &Grant) -> impl Pending<Identity>;

    /// Who the user is, if the grant alone says. A known user then signs in with their stored
    /// profile when [`identify`](Self::identify) fails.
    fn recognize(&self, _grant: &Grant) -> Option<Identity> {
        None
    }

    /// Where users recover their account with the provider.
    fn recovery_page(&self) -> Url;

    /// Trades the refresh token for new tokens, if the provider can.
    fn refresh(&self, _grant: &Grant) -> impl Pending<Option<Grant>> {
        async { Ok(None) }
    }

    /// Withdraws the user's consent, if the provider can.
    fn revoke(&self, _grant: &Grant) -> impl Pending<()> {
        async { Ok(()) }
    }
}

/// The family of the provider `P`. Its flows complete with a [`Callback<P>`].
#[derive(Debug)]
pub struct OAuthFactory<P> {
    accounts: Accounts,
    provider: Arc<P>,
}

impl<P: Provider> OAuthFactory<P> {
    /// Makes the factory.
    pub fn new(accounts: &Accounts, provider: P) -> Self {
        Self { accounts: accounts.clone(), provider: Arc::new(provider) }
    }
}

impl<P> Clone for OAuthFactory<P> {
    fn clone(&self) -> Self {
        Self { accounts: self.accounts.clone(), provider: Arc::clone(&self.provider) }
    }
}

impl<P: Provider> Factory for OAuthFactory<P> {
    type Login = OAuthLogin<P>;
    type Registration = OAuthRegistration<P>;
    type Recovery = RecoverElsewhere<Self>;
    type Profile = OAuthProfile<P>;

    fn family(&self) -> Family {
        P::FAMILY
    }

    fn login(&self) -> Proxy<OAuthLogin<P>> {
        Proxy::new(&self.accounts, P::FAMILY, OAuthLogin(self.clone()))
    }

    fn registration(&self) -> Proxy<OAuthRegistration<P>> {
        Proxy::new(&self.accounts, P::FAMILY, OAuthRegistration(self.clone()))
    }

    fn recovery(&self) -> RecoverElsewhere<Self> {
        RecoverElsewhere::new(self.provider.recovery_page())
    }

    fn profile(&self) -> OAuthProfile<P> {
        OAuthProfile(self.clone())
    }
}

/// The user of a provider that gives each app its own ids.
fn user_of_app(grant: &Grant) -> Result<Identity, Error> {
    let subject = format!("{}:{}", grant.app_id(), grant.user_id());
    Identity::new(&subject)?.union_id(grant.0.union_id.as_deref())
}

/// The page at `path` under `base`, with its query in the order given.
fn page(base: &Url, path: &str, query: &[(&str, &str)]) -> Url {
    let mut page = base.join(path).expect("an HTTP URL takes a relative path");
    page.query_pairs_mut().extend_pairs(query);
    page
}

fn fixed(url: &'static str) -> Url {
    url.parse().expect("the built-in URLs are well formed")
}
