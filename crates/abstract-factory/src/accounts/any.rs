//! The enum form.

use super::{
    Error, Factory, Family, Fields, Grant, Identity, Login, Profile, Proxy, Recovery, Registration,
    Session, Step, UserInfo, Visitor,
    oauth::{OAuthFactory, Qq, WeChat, Weibo},
    password::PasswordFactory,
    sms::SmsFactory,
};

/// The enum form: one of the built-in families, chosen at run time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyFactory {
    /// `password`
    Password(PasswordFactory),
    /// `sms`
    Sms(SmsFactory),
    /// `wechat`
    WeChat(OAuthFactory<WeChat>),
    /// `qq`
    Qq(OAuthFactory<Qq>),
    /// `weibo`
    Weibo(OAuthFactory<Weibo>),
}

/// One product of one of the five families.
#[derive(Debug)]
enum Product<P, S, W, Q, B> {
    Password(P),
    Sms(S),
    WeChat(W),
    Qq(Q),
    Weibo(B),
}

/// Evaluates `$body` with whichever family's value is in `$value`. Given `$wrap`, it also names
/// the variant of [`Product`] for that family.
macro_rules! each {
    ($enum:ident, $value:expr, |$inner:ident $(, $wrap:ident)?| $body:expr) => {
        match $value {
            $enum::Password($inner) => { $(let $wrap = Product::Password;)? $body }
            $enum::Sms($inner) => { $(let $wrap = Product::Sms;)? $body }
            $enum::WeChat($inner) => { $(let $wrap = Product::WeChat;)? $body }
            $enum::Qq($inner) => { $(let $wrap = Product::Qq;)? $body }
            $enum::Weibo($inner) => { $(let $wrap = Product::Weibo;)? $body }
        }
    };
}

macro_rules! products {
    ($($name:ident: $product:ident),*) => {$(
        /// What [`AnyFactory`] makes.
        #[derive(Debug)]
        #[allow(clippy::type_complexity, reason = "it names each family once")]
        pub struct $name(Product<
            <PasswordFactory as Factory>::$product,
            <SmsFactory as Factory>::$product,
            <OAuthFactory<WeChat> as Factory>::$product,
            <OAuthFactory<Qq> as Factory>::$product,
            <OAuthFactory<Weibo> as Factory>::$product,
        >);
    )*};
}

products! {
    AnyLogin: Login,
    AnyRegistration: Registration,
    AnyRecovery: Recovery,
    AnyProfile: Profile
}

impl Factory for AnyFactory {
    type Login = AnyLogin;
    type Registration = AnyRegistration;
    type Recovery = AnyRecovery;
    type Profile = AnyProfile;

    fn family(&self) -> Family {
        each!(Self, self, |factory| factory.family())
    }

    fn login(&self) -> Proxy<AnyLogin> {
        each!(Self, self, |factory, wrap| factory.login().map(wrap).map(AnyLogin))
    }

    fn registration(&self) -> Proxy<AnyRegistration> {
        each!(Self, self, |factory, wrap| factory.registration().map(wrap).map(AnyRegistration))
    }

    fn recovery(&self) -> AnyRecovery {
        each!(Self, self, |factory, wrap| AnyRecovery(wrap(factory.recovery())))
    }

    fn profile(&self) -> AnyProfile {
        each!(Self, self, |factory, wrap| AnyProfile(wrap(factory.profile())))
    }
}

/// The part that a login, a registration and a recovery have in common.
macro_rules! flow {
    ($outcome:ty) => {
        type Request = Fields;
        type Credentials = Fields;

        async fn begin(&self, visitor: &Visitor, request: Fields) -> Result<Step, Error> {
            each!(Product, &self.0, |real| real.begin(visitor, request.read()?).await)
        }

        async fn complete(&self, visitor: &Visitor, with: Fields) -> Result<$outcome, Error> {
            each!(Product, &self.0, |real| real.complete(visitor, with.read()?).await)
        }
    };
}

impl Login for AnyLogin {
    type Outcome = Identity;
    flow!(Identity);

    fn claim(&self, credentials: &Fields) -> Option<String> {
        each!(Product, &self.0, |real| real.claim(&credentials.read().ok()?))
    }

    async fn revoke(&self, grant: &Grant) -> Result<(), Error> {
        each!(Product, &self.0, |real| real.revoke(grant).await)
    }
}

impl Registration for AnyRegistration {
    type Outcome = Identity;
    flow!(Identity);

    fn claim(&self, credentials: &Fields) -> Option<String> {
        each!(Product, &self.0, |real| real.claim(&credentials.read().ok()?))
    }
}

impl Recovery for AnyRecovery {
    flow!(());
}

impl Profile for AnyProfile {
    async fn get(&self, session: &Session) -> Result<UserInfo, Error> {
        each!(Product, &self.0, |real| real.get(session).await)
    }

    async fn save(&self, session: &Session, info: UserInfo) -> Result<(), Error> {
        each!(Product, &self.0, |real| real.save(session, info).await)
    }
}
