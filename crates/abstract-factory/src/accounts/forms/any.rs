//! The enum form.

use dispatch_forms::{enum_form, forward};

use super::by_fields::ByFields;
use crate::accounts::{
    Factory, Family, Fields, Grant, Identity, Login, Pending, Profile, Proxy, Recovery,
    Registration, Session, Step, UserInfo, Visitor,
    families::{
        oauth::{OAuthFactory, Qq, WeChat, Weibo},
        password::PasswordFactory,
        sms::SmsFactory,
    },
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

// `#[enum_form]` cannot reach a product inside a `Proxy`, or put it in a `ByFields`.
#[forward(
    Self::Password(factory) => factory,
    Self::Sms(factory) => factory,
    Self::WeChat(factory) => factory,
    Self::Qq(factory) => factory,
    Self::Weibo(factory) => factory,
)]
impl Factory for AnyFactory {
    type Login = AnyLogin;
    type Registration = AnyRegistration;
    type Recovery = AnyRecovery;
    type Profile = AnyProfile;

    fn login(&self) -> Proxy<AnyLogin> {
        let proxy = match self {
            Self::Password(factory) => factory.login().map(ByFields).map(Product::Password),
            Self::Sms(factory) => factory.login().map(ByFields).map(Product::Sms),
            Self::WeChat(factory) => factory.login().map(ByFields).map(Product::WeChat),
            Self::Qq(factory) => factory.login().map(ByFields).map(Product::Qq),
            Self::Weibo(factory) => factory.login().map(ByFields).map(Product::Weibo),
        };
        proxy.map(AnyLogin)
    }

    fn registration(&self) -> Proxy<AnyRegistration> {
        let proxy = match self {
            Self::Password(factory) => factory.registration().map(ByFields).map(Product::Password),
            Self::Sms(factory) => factory.registration().map(ByFields).map(Product::Sms),
            Self::WeChat(factory) => factory.registration().map(ByFields).map(Product::WeChat),
            Self::Qq(factory) => factory.registration().map(ByFields).map(Product::Qq),
            Self::Weibo(factory) => factory.registration().map(ByFields).map(Product::Weibo),
        };
        proxy.map(AnyRegistration)
    }

    fn recovery(&self) -> AnyRecovery {
        AnyRecovery(match self {
            Self::Password(factory) => Product::Password(ByFields(factory.recovery())),
            Self::Sms(factory) => Product::Sms(ByFields(factory.recovery())),
            Self::WeChat(factory) => Product::WeChat(ByFields(factory.recovery())),
            Self::Qq(factory) => Product::Qq(ByFields(factory.recovery())),
            Self::Weibo(factory) => Product::Weibo(ByFields(factory.recovery())),
        })
    }

    fn profile(&self) -> AnyProfile {
        AnyProfile(match self {
            Self::Password(factory) => Product::Password(ByFields(factory.profile())),
            Self::Sms(factory) => Product::Sms(ByFields(factory.profile())),
            Self::WeChat(factory) => Product::WeChat(ByFields(factory.profile())),
            Self::Qq(factory) => Product::Qq(ByFields(factory.profile())),
            Self::Weibo(factory) => Product::Weibo(ByFields(factory.profile())),
        })
    }
}

/// One product of one of the five families.
#[enum_form(Login, Registration, Recovery, Profile)]
#[derive(Debug)]
enum Product<P, S, W, Q, B> {
    Password(P),
    Sms(S),
    WeChat(W),
    Qq(Q),
    Weibo(B),
}

/// The enum of what each family has as its `$product`.
macro_rules! product_enum {
    ($product:ident) => {
        Product<
            ByFields<<PasswordFactory as Factory>::$product>,
            ByFields<<SmsFactory as Factory>::$product>,
            ByFields<<OAuthFactory<WeChat> as Factory>::$product>,
            ByFields<<OAuthFactory<Qq> as Factory>::$product>,
            ByFields<<OAuthFactory<Weibo> as Factory>::$product>,
        >
    };
}

/// The login that [`AnyFactory`] makes.
#[derive(Debug)]
pub struct AnyLogin(product_enum!(Login));

#[forward(Self(product) => product)]
impl Login for AnyLogin {
    type Request = Fields;
    type Credentials = Fields;
    type Outcome = Identity;
}

/// The registration that [`AnyFactory`] makes.
#[derive(Debug)]
pub struct AnyRegistration(product_enum!(Registration));

#[forward(Self(product) => product)]
impl Registration for AnyRegistration {
    type Request = Fields;
    type Credentials = Fields;
    type Outcome = Identity;
}

/// The recovery that [`AnyFactory`] makes.
#[derive(Debug)]
pub struct AnyRecovery(product_enum!(Recovery));

#[forward(Self(product) => product)]
impl Recovery for AnyRecovery {
    type Request = Fields;
    type Credentials = Fields;
}

/// The profile that [`AnyFactory`] makes.
#[derive(Debug)]
pub struct AnyProfile(product_enum!(Profile));

#[forward(Self(product) => product)]
impl Profile for AnyProfile {}
