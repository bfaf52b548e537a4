//! One account system, and interchangeable ways to sign in to it.
//!
//! Each way is a family: its [`Factory`] makes a [`Login`], a [`Registration`], a [`Recovery`] and
//! a [`Profile`] that take that family's own credentials. A family only proves who someone is.
//! Accounts, sessions, logout and throttling are written once, in the [`Proxy`] in front of it.
//!
//! | Form | Factory type | Credentials |
//! |---|---|---|
//! | static | [`PasswordFactory`], [`SmsFactory`], [`OAuthFactory`], or your own | the family's types |
//! | enum | [`AnyFactory`] | [`Fields`] |
//! | dyn | [`DynFactory`], found by name in [`Families`] | [`Fields`] |
//!
//! ```
//! use abstract_factory::accounts::{message::Outbox, sms::{SmsCode, SmsFactory}, *};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let store = Store::temporary().await?;
//! let outbox = Outbox::default();
//! let accounts = Accounts::builder(store, Key::random()).sms(outbox.clone()).open().await?;
//!
//! let login = SmsFactory::new(&accounts).login();
//! let (visitor, phone) = (Visitor::new(&Token::random()), "138 0013 8000".parse::<Phone>()?);
//! login.begin(&visitor, phone.clone()).await?;
//! let code = outbox.code_for(phone.clone()).expect("a code was sent");
//! let signed_in = login.complete(&visitor, SmsCode::new(phone, code)).await?;
//! assert!(accounts.session(signed_in.token()).await?.is_some());
//! # Ok(())
//! # }
//! ```
//!
//! One family's credentials do not fit another's login:
//!
//! ```compile_fail,E0308
//! # use abstract_factory::accounts::{oauth::*, *};
//! async fn mix(qq: OAuthFactory<Qq>, visitor: Visitor, callback: Callback<WeChat>) {
//!     qq.login().complete(&visitor, callback).await;
//! }
//! ```
//!
//! An axum app gets the pages, cookies and forms from the module `web`.
//!
//! Everything here needs a Tokio runtime. Nothing was tried against the live services.
//!
//! [`PasswordFactory`]: password::PasswordFactory
//! [`SmsFactory`]: sms::SmsFactory
//! [`OAuthFactory`]: oauth::OAuthFactory

pub mod message;
#[cfg(feature = "sandbox")]
pub mod sandbox;
#[cfg(feature = "web")]
pub mod web;

mod engine;
mod error;
mod families;
mod forms;
mod model;
mod remote;
mod store;
mod wording;

use std::time::Duration;

use dispatch_forms::forms;

pub use url::Url;

pub use self::{
    engine::{
        admin::Event,
        import::Import,
        policy::Policy,
        proxy::Proxy,
        stock::{RecoverElsewhere, StoredProfile},
        system::{Accounts, Builder},
    },
    error::{Error, Fault, ServiceError, Weakness},
    families::{oauth, password, sms},
    forms::{
        any::{AnyFactory, AnyLogin, AnyProfile, AnyRecovery, AnyRegistration},
        erased::DynFactory,
        families::Families,
        fields::{Fields, FromFields},
    },
    model::{
        contact::{Contact, Email},
        family::Family,
        identity::{Grant, Identity},
        key::Key,
        language::Language,
        phone::Phone,
        secret::{Code, Token, Visitor},
        session::{Session, SignedIn},
        user::{Account, AccountId, Avatar, Link, Nickname, UserInfo},
    },
    remote::App,
    store::Store,
};

/// Makes the four products of one way to sign in.
#[forms]
pub trait Factory {
    /// Proves who a returning user is.
    type Login: Login<Outcome = Identity>;
    /// Proves who a new user is.
    type Registration: Registration<Outcome = Identity>;
    /// Lets a user back in.
    type Recovery: Recovery;
    /// Reads and saves what a user is called.
    type Profile: Profile;

    /// The family's name.
    fn family(&self) -> Family;

    /// Makes the login, behind the proxy that turns its proof into a session.
    fn login(&self) -> Proxy<Self::Login>;

    /// Makes the registration, behind the proxy that turns its proof into an account or a link.
    fn registration(&self) -> Proxy<Self::Registration>;

    /// Makes the recovery.
    fn recovery(&self) -> Self::Recovery;

    /// Makes the profile.
    fn profile(&self) -> Self::Profile;
}

/// Signs a user in. The same [`Visitor`] must begin and complete.
#[forms(dyn = DynLogin<Request = Fields, Credentials = Fields, Outcome = Identity>)]
pub trait Login: Send + Sync {
    /// What beginning takes, such as a phone number.
    #[forms(same)]
    type Request: FromFields;
    /// What completing takes, such as the number and its code.
    #[forms(same)]
    type Credentials: FromFields;
    /// [`Identity`] from a family, and [`SignedIn`] from the [`Proxy`] in front of it.
    type Outcome;

    /// Starts, and says what the user must do next.
    #[forms(future)]
    fn begin(&self, visitor: &Visitor, request: Self::Request) -> impl Pending<Step>;

    /// Checks the credentials. Wrong ones are [`Error::Denied`] or [`Error::WrongCode`].
    #[forms(future)]
    fn complete(&self, visitor: &Visitor, with: Self::Credentials) -> impl Pending<Self::Outcome>;

    /// Whose credentials these claim to be, if they can be guessed. Failures against that
    /// [subject](Identity::new) are throttled.
    fn claim(&self, _credentials: &Self::Credentials) -> Option<String> {
        None
    }

    /// Gives back to a third party what it granted, once the user has unlinked it.
    #[forms(future)]
    fn revoke(&self, _grant: &Grant) -> impl Pending<()> {
        async { Ok(()) }
    }
}

/// Makes a new account, or a new way in to an existing one.
#[forms(dyn = DynRegistration<Request = Fields, Credentials = Fields, Outcome = Identity>)]
pub trait Registration: Send + Sync {
    /// What beginning takes.
    #[forms(same)]
    type Request: FromFields;
    /// What completing takes.
    #[forms(same)]
    type Credentials: FromFields;
    /// [`Identity`] from a family, and [`SignedIn`] from the [`Proxy`] in front of it.
    type Outcome;

    /// Starts, and says what the user must do next.
    #[forms(future)]
    fn begin(&self, visitor: &Visitor, request: Self::Request) -> impl Pending<Step>;

    /// Checks the credentials.
    #[forms(future)]
    fn complete(&self, visitor: &Visitor, with: Self::Credentials) -> impl Pending<Self::Outcome>;

    /// As [`Login::claim`], and counted with it. A one-time code has limits of its own.
    fn claim(&self, _credentials: &Self::Credentials) -> Option<String> {
        None
    }
}

/// Gives an account back to its owner.
#[forms(dyn = DynRecovery<Request = Fields, Credentials = Fields>)]
pub trait Recovery: Send + Sync {
    /// What beginning takes.
    #[forms(same)]
    type Request: FromFields;
    /// What completing takes.
    #[forms(same)]
    type Credentials: FromFields;

    /// Starts, and says what the user must do next.
    #[forms(future)]
    fn begin(&self, visitor: &Visitor, request: Self::Request) -> impl Pending<Step>;

    /// Checks the credentials and ends every session of the account. It signs nobody in.
    #[forms(future)]
    fn complete(&self, visitor: &Visitor, with: Self::Credentials) -> impl Pending<()>;
}

/// A user's nickname and avatar. The family must be linked to the session's account.
#[forms(dyn = DynProfile)]
pub trait Profile: Send + Sync {
    /// What the user saved, with the gaps filled from what the family knows.
    #[forms(future)]
    fn get(&self, session: &Session) -> impl Pending<UserInfo>;

    /// Replaces what the user saved. It holds for the whole account.
    #[forms(future)]
    fn save(&self, session: &Session, info: UserInfo) -> impl Pending<()>;
}

/// What the user must do between `begin` and `complete`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Give the credentials.
    Ready,
    /// Give the code that was just sent, within this time.
    CodeSent(Duration),
    /// Go to this page, which sends the browser back with the credentials.
    Redirect(Url),
    /// Go to this page. There is nothing to complete here.
    Elsewhere(Url),
}

/// The future of a product's method. An `async fn` that returns `Result<T, Error>` is one.
pub trait Pending<T>: Future<Output = Result<T, Error>> + Send {}

impl<T, F: Future<Output = Result<T, Error>> + Send> Pending<T> for F {}
