//! Sign-in for an axum app: pages to nest under any prefix, and an extractor for the user.
//!
//! ```
//! use abstract_factory::accounts::{Accounts, Error, password::PasswordFactory, web::*};
//! use axum::{Router, routing::get};
//!
//! fn app(accounts: &Accounts) -> Result<Router, Error> {
//!     let site = Site::new("https://shop.example/auth")?;
//!     let sign_in = SignIn::builder(accounts, site).password(PasswordFactory::new(accounts)).build();
//!     Ok(Router::new()
//!         .route("/orders", get(async |user: User| format!("The orders of {}", user.id())))
//!         .nest("/auth", sign_in.router())
//!         .with_state(sign_in))
//! }
//! ```
//!
//! Serve the app with `into_make_service_with_connect_info::<SocketAddr>()`, or the limits by
//! client address cannot apply.
//!
//! The handlers know the families only by name, in their dyn form. `forms` alone says which fields
//! each one takes.

mod account;
mod address;
mod flows;
mod forms;
mod guard;
mod layout;
mod once;
mod pages;
mod refusal;
mod site;
mod user;
mod visit;

use std::{fmt, sync::Arc};

use axum::{
    Router,
    http::header::CONTENT_TYPE,
    middleware,
    routing::{get, post},
};

pub use self::{address::AddressRange, layout::Page, site::Site, user::User};
use self::{address::Clients, refusal::Refusal};
use super::{
    Accounts, DynFactory, Factory, Families, Family,
    message::Outbox,
    oauth::{OAuthFactory, Provider},
    password::PasswordFactory,
    sms::SmsFactory,
};

/// The sign-in pages of one site. Clones are cheap.
///
/// Make it the app's state, or part of that through `FromRef`, so that [`User`] can be extracted.
#[derive(Clone, Debug)]
pub struct SignIn(Arc<Builder>);

/// Sets up [`SignIn`]. The ways to sign in are offered in the order that they are added.
#[must_use]
pub struct Builder {
    site: Site,
    accounts: Accounts,
    families: Families,
    /// Also in `families`. Changing a password is this family's alone, so it takes the static form.
    passwords: Option<PasswordFactory>,
    clients: Clients,
    layout: Option<Box<Layout>>,
    outbox: Option<Outbox>,
}

type Layout = dyn Fn(&Page<'_>) -> String + Send + Sync;

impl SignIn {
    /// Starts with no way to sign in.
    pub fn builder(accounts: &Accounts, site: Site) -> Builder {
        Builder {
            site,
            accounts: accounts.clone(),
            families: Families::default(),
            passwords: None,
            clients: Clients::default(),
            layout: None,
            outbox: None,
        }
    }

    /// The pages. Nest them at the path of the [`Site`], or serve them alone if that is `/`.
    pub fn router<S>(&self) -> Router<S> {
        let style = ([(CONTENT_TYPE, "text/css; charset=utf-8")], include_str!("style.css"));
        Router::new()
            .route("/", get(account::home))
            .route("/account", get(account::home))
            .route("/me", get(account::me))
            .route("/profile", post(account::save_profile))
            .route("/logout", post(account::logout))
            .route("/change-password", post(account::change_password))
            .route("/delete", post(account::delete))
            .route("/outbox", get(account::outbox))
            .route("/style.css", get(async move || style))
            .route("/{family}/callback", get(flows::callback))
            .route("/{family}/unlink", post(account::unlink))
            .route("/{family}/refresh", post(account::refresh))
            .route("/{family}/{flow}", get(flows::open).post(flows::begin))
            .route("/{family}/{flow}/complete", get(flows::code_page).post(flows::complete))
            .fallback(async || Refusal::not_found())
            .method_not_allowed_fallback(async || Refusal::wrong_method())
            .layer(middleware::from_fn_with_state(self.clone(), guard::every_request))
            .with_state(self.clone())
    }

    /// The account system behind the pages.
    pub fn accounts(&self) -> &Accounts {
        &self.0.accounts
    }

    /// Where the pages are.
    pub fn site(&self) -> &Site {
        &self.0.site
    }

    /// The families that are offered.
    pub fn families(&self) -> impl Iterator<Item = Family> {
        self.0.families.iter().map(Factory::family)
    }
}

impl Builder {
    /// Offers passwords.
    pub fn password(mut self, factory: PasswordFactory) -> Self {
        self.families.insert(DynFactory::new(factory.clone()));
        self.passwords = Some(factory);
        self
    }

    /// Offers codes by SMS.
    pub fn sms(mut self, factory: SmsFactory) -> Self {
        self.families.insert(DynFactory::new(factory));
        self
    }

    /// Offers a third party, whose callback must be the [site's](Site::callback).
    pub fn provider(mut self, provider: impl Provider) -> Self {
        self.families.insert(DynFactory::new(OAuthFactory::new(&self.accounts, provider)));
        self
    }

    /// Believes the `X-Forwarded-For` header of the reverse proxies at these addresses. Without
    /// this, everyone behind a proxy shares one address and its limits.
    pub fn trusted_proxy(mut self, addresses: AddressRange) -> Self {
        self.clients.proxies.push(addresses);
        self
    }

    /// Wraps each page in the app's own HTML. The pages' content security policy then forbids only
    /// framing, so that the app's styles, pictures and scripts load.
    pub fn layout(mut self, layout: impl Fn(&Page<'_>) -> String + Send + Sync + 'static) -> Self {
        self.layout = Some(Box::new(layout));
        self
    }

    /// Shows the messages in `outbox` to everyone, so that anyone can sign in as anyone. It is for
    /// trying an app with the [sandbox](super::sandbox).
    #[cfg(feature = "sandbox")]
    pub fn show_outbox(mut self, outbox: Outbox) -> Self {
        self.outbox = Some(outbox);
        self
    }

    /// Makes the pages.
    pub fn build(self) -> SignIn {
        SignIn(Arc::new(self))
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { site, families, .. } = self;
        f.debug_struct("Builder")
            .field("site", site)
            .field("families", families)
            .finish_non_exhaustive()
    }
}
