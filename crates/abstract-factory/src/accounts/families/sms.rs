//! Signing in with a code sent to a phone.

use crate::accounts::{
    Factory, Login, Recovery, Registration, Step,
    engine::{codes::Codes, proxy::Proxy, stock::StoredProfile, system::Accounts},
    error::Error,
    forms::fields::{Fields, FromFields},
    message::{Content, Purpose},
    model::{
        family::Family,
        identity::Identity,
        phone::Phone,
        secret::{Code, Visitor},
    },
};

/// The `sms` family. Each flow begins with a [`Phone`] and completes with an [`SmsCode`].
#[derive(Clone, Debug)]
pub struct SmsFactory(Accounts);

impl SmsFactory {
    /// Makes the factory. The codes go out through [`Builder::sms`](crate::accounts::Builder::sms).
    pub fn new(accounts: &Accounts) -> Self {
        Self(accounts.clone())
    }

    async fn send(&self, purpose: Purpose, visitor: &Visitor, to: Phone) -> Result<Step, Error> {
        Codes::new(&self.0, Family::SMS, purpose).send(visitor, to.into()).await
    }

    async fn prove(
        &self,
        purpose: Purpose,
        by: &Visitor,
        with: &SmsCode,
    ) -> Result<Identity, Error> {
        let to = with.phone.clone().into();
        Codes::new(&self.0, Family::SMS, purpose).spend(by, &to, &with.code).await
    }
}

impl Factory for SmsFactory {
    type Login = SmsLogin;
    type Registration = SmsRegistration;
    type Recovery = SmsRecovery;
    type Profile = StoredProfile<Self>;

    fn family(&self) -> Family {
        Family::SMS
    }

    fn login(&self) -> Proxy<SmsLogin> {
        Proxy::new(&self.0, Family::SMS, SmsLogin(self.clone()))
    }

    fn registration(&self) -> Proxy<SmsRegistration> {
        Proxy::new(&self.0, Family::SMS, SmsRegistration(self.clone()))
    }

    fn recovery(&self) -> SmsRecovery {
        SmsRecovery(self.clone())
    }

    fn profile(&self) -> StoredProfile<Self> {
        StoredProfile::new(&self.0, Family::SMS)
    }
}

/// A number and the code that was sent to it. Its fields are `phone` and `code`.
#[derive(Clone, Debug)]
pub struct SmsCode {
    phone: Phone,
    code: Code,
}

impl SmsCode {
    /// Holds the two.
    pub fn new(phone: Phone, code: Code) -> Self {
        Self { phone, code }
    }
}

impl FromFields for SmsCode {
    fn from_fields(fields: &Fields) -> Result<Self, Error> {
        Ok(Self::new(Phone::from_fields(fields)?, fields.parse("code")?))
    }
}

/// Signs in the holder of a number, and makes their account if it is their first time. A number that
/// was registered with a password signs in to that account.
#[derive(Clone, Debug)]
pub struct SmsLogin(SmsFactory);

impl Login for SmsLogin {
    type Request = Phone;
    type Credentials = SmsCode;
    type Outcome = Identity;

    async fn begin(&self, visitor: &Visitor, phone: Phone) -> Result<Step, Error> {
        self.0.send(Purpose::Login, visitor, phone).await
    }

    async fn complete(&self, visitor: &Visitor, with: SmsCode) -> Result<Identity, Error> {
        Ok(self.0.prove(Purpose::Login, visitor, &with).await?.or_register())
    }

    fn claim(&self, credentials: &SmsCode) -> Option<String> {
        Some(credentials.phone.to_string())
    }
}

/// Verifies a number that has no account yet.
#[derive(Clone, Debug)]
pub struct SmsRegistration(SmsFactory);

impl Registration for SmsRegistration {
    type Request = Phone;
    type Credentials = SmsCode;
    type Outcome = Identity;

    async fn begin(&self, visitor: &Visitor, phone: Phone) -> Result<Step, Error> {
        self.0.send(Purpose::Registration, visitor, phone).await
    }

    async fn complete(&self, visitor: &Visitor, with: SmsCode) -> Result<Identity, Error> {
        self.0.prove(Purpose::Registration, visitor, &with).await
    }
}

/// Takes an account back after a lost phone or a lockout: whoever holds the number now signs
/// every device out.
#[derive(Clone, Debug)]
pub struct SmsRecovery(SmsFactory);

impl Recovery for SmsRecovery {
    type Request = Phone;
    type Credentials = SmsCode;

    async fn begin(&self, visitor: &Visitor, phone: Phone) -> Result<Step, Error> {
        self.0.send(Purpose::Recovery, visitor, phone).await
    }

    async fn complete(&self, visitor: &Visitor, with: SmsCode) -> Result<(), Error> {
        let Self(factory @ SmsFactory(accounts)) = self;
        let identity = factory.prove(Purpose::Recovery, visitor, &with).await?;
        let account = accounts.recover(&Family::SMS, &identity).await?;
        accounts.notify(with.phone.into(), Content::recovered(&account), visitor.language).await;
        Ok(())
    }
}
