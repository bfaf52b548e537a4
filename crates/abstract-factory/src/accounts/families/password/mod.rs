//! Signing in with a verified email address or phone number, and a password.

mod credentials;
mod hasher;
mod rules;
mod stored;

use std::sync::Arc;

use self::hasher::Hasher;
pub use self::{
    credentials::{NewPassword, Password, PasswordCredentials},
    hasher::Hashing,
    rules::MinLength,
    stored::PasswordHash,
};
use crate::accounts::{
    Factory, Login, Recovery, Registration, Step,
    engine::{
        codes::Codes, proxy::Proxy, stock::StoredProfile, system::Accounts, throttle::Attempt,
    },
    error::Error,
    message::{Content, Purpose},
    model::{
        contact::Contact, family::Family, identity::Identity, secret::Visitor, session::Session,
    },
};

const FAMILY: Family = Family::PASSWORD;

/// The `password` family. Clones share one limit on simultaneous hashing.
#[derive(Clone, Debug)]
pub struct PasswordFactory {
    accounts: Accounts,
    hasher: Arc<Hasher>,
    min_length: MinLength,
}

impl PasswordFactory {
    /// Makes the factory, with the default [`Hashing`] and [`MinLength`].
    pub fn new(accounts: &Accounts) -> Self {
        let hasher = Arc::new(Hasher::new(Hashing::default()));
        Self { accounts: accounts.clone(), hasher, min_length: MinLength::default() }
    }

    /// Replaces the cost of a hash. A stored hash of another cost is redone at its next login.
    pub fn hashing(mut self, hashing: Hashing) -> Self {
        self.hasher = Arc::new(Hasher::new(hashing));
        self
    }

    /// Replaces the least length of a new password.
    pub fn min_length(mut self, min_length: MinLength) -> Self {
        self.min_length = min_length;
        self
    }

    #[cfg(feature = "web")]
    pub(crate) fn least_length(&self) -> usize {
        self.min_length.characters()
    }

    /// Replaces the password of the session's account, ends its other sessions and tells the user.
    /// Wrong guesses at `current` are throttled together with failed logins.
    pub async fn change_password(
        &self,
        session: &Session,
        current: Password,
        new: Password,
    ) -> Result<(), Error> {
        let accounts = &self.accounts;
        let contact: Contact = accounts.linked(session, &FAMILY).await?.link.subject.parse()?;
        rules::check(&new, &contact, self.min_length)?;
        let replace = |mut identity: Identity| async move {
            identity.password = Some(self.hasher.hash(new).await?);
            accounts.reset(&FAMILY, &identity, Some(session)).await
        };
        let attempt = Attempt::new(accounts, &FAMILY, contact.as_str(), None);
        attempt.run(self.verify(&contact, current), replace).await?;
        accounts.notify(contact, Content::PasswordChanged, session.language).await;
        Ok(())
    }

    async fn verify(&self, contact: &Contact, password: Password) -> Result<Identity, Error> {
        let mut identity = Identity::new(&self.accounts.subject(&FAMILY, contact).await?)?;
        let stored = self.accounts.store().identity(&FAMILY, &identity.subject).await?;
        let (hash, stamp) = stored.map(|stored| (stored.password, stored.stamp)).unzip();
        identity.password = self.hasher.verify(password, hash.flatten()).await?;
        identity.stamp = stamp;
        Ok(identity)
    }

    async fn send(&self, purpose: Purpose, visitor: &Visitor, to: Contact) -> Result<Step, Error> {
        Codes::new(&self.accounts, FAMILY, purpose).send(visitor, to).await
    }

    /// The password comes with the code, so only the owner of an address ever sets one for it.
    async fn set(
        &self,
        purpose: Purpose,
        by: &Visitor,
        new: NewPassword,
    ) -> Result<Identity, Error> {
        // A weak password does not cost the user their code, and a wrong code costs no hash.
        rules::check(&new.password, &new.contact, self.min_length)?;
        let codes = Codes::new(&self.accounts, FAMILY, purpose);
        let mut identity = codes.spend(by, &new.contact, &new.code).await?;
        identity.password = Some(self.hasher.hash(new.password).await?);
        Ok(identity)
    }
}

impl Factory for PasswordFactory {
    type Login = PasswordLogin;
    type Registration = PasswordRegistration;
    type Recovery = PasswordRecovery;
    type Profile = StoredProfile<Self>;

    fn family(&self) -> Family {
        FAMILY
    }

    fn login(&self) -> Proxy<PasswordLogin> {
        Proxy::new(&self.accounts, FAMILY, PasswordLogin(self.clone()))
    }

    fn registration(&self) -> Proxy<PasswordRegistration> {
        Proxy::new(&self.accounts, FAMILY, PasswordRegistration(self.clone()))
    }

    fn recovery(&self) -> PasswordRecovery {
        PasswordRecovery(self.clone())
    }

    fn profile(&self) -> StoredProfile<Self> {
        StoredProfile::new(&self.accounts, FAMILY)
    }
}

/// Checks a password. An unknown account takes as long as a known one, and gets the same answer.
#[derive(Clone, Debug)]
pub struct PasswordLogin(PasswordFactory);

impl Login for PasswordLogin {
    type Request = ();
    type Credentials = PasswordCredentials;
    type Outcome = Identity;

    async fn begin(&self, _: &Visitor, (): ()) -> Result<Step, Error> {
        Ok(Step::Ready)
    }

    async fn complete(&self, _: &Visitor, with: PasswordCredentials) -> Result<Identity, Error> {
        self.0.verify(&with.contact, with.password).await
    }

    fn claim(&self, credentials: &PasswordCredentials) -> Option<String> {
        Some(credentials.contact.to_string())
    }
}

/// Sends a code to an address or a number, and takes the first password with it.
#[derive(Clone, Debug)]
pub struct PasswordRegistration(PasswordFactory);

impl Registration for PasswordRegistration {
    type Request = Contact;
    type Credentials = NewPassword;
    type Outcome = Identity;

    async fn begin(&self, visitor: &Visitor, contact: Contact) -> Result<Step, Error> {
        self.0.send(Purpose::Registration, visitor, contact).await
    }

    async fn complete(&self, visitor: &Visitor, with: NewPassword) -> Result<Identity, Error> {
        self.0.set(Purpose::Registration, visitor, with).await
    }
}

/// Sends a code, and takes a new password with it. It stays open while logins are throttled.
#[derive(Clone, Debug)]
pub struct PasswordRecovery(PasswordFactory);

impl Recovery for PasswordRecovery {
    type Request = Contact;
    type Credentials = NewPassword;

    async fn begin(&self, visitor: &Visitor, contact: Contact) -> Result<Step, Error> {
        self.0.send(Purpose::Recovery, visitor, contact).await
    }

    async fn complete(&self, visitor: &Visitor, with: NewPassword) -> Result<(), Error> {
        let (accounts, contact) = (&self.0.accounts, with.contact.clone());
        let identity = self.0.set(Purpose::Recovery, visitor, with).await?;
        let account = accounts.recover(&FAMILY, &identity).await?;
        accounts.notify(contact, Content::recovered(&account), visitor.language).await;
        Ok(())
    }
}
