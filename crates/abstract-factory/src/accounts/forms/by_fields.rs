//! Each family takes credentials of its own type, and an enum or a box needs one type for all.

use dispatch_forms::forward;

use crate::accounts::{
    Error, Fields, Grant, Login, Pending, Profile, Recovery, Registration, Session, Step, UserInfo,
    Visitor,
};

/// A family's product that reads its credentials from [`Fields`].
#[derive(Debug)]
pub(crate) struct ByFields<T>(pub(crate) T);

#[forward(Self(real) => real)]
impl<T: Login> Login for ByFields<T> {
    type Request = Fields;
    type Credentials = Fields;
    type Outcome = T::Outcome;

    async fn begin(&self, visitor: &Visitor, request: Fields) -> Result<Step, Error> {
        self.0.begin(visitor, request.read()?).await
    }

    async fn complete(&self, visitor: &Visitor, with: Fields) -> Result<T::Outcome, Error> {
        self.0.complete(visitor, with.read()?).await
    }

    fn claim(&self, credentials: &Fields) -> Option<String> {
        self.0.claim(&credentials.read().ok()?)
    }
}

impl<T: Registration> Registration for ByFields<T> {
    type Request = Fields;
    type Credentials = Fields;
    type Outcome = T::Outcome;

    async fn begin(&self, visitor: &Visitor, request: Fields) -> Result<Step, Error> {
        self.0.begin(visitor, request.read()?).await
    }

    async fn complete(&self, visitor: &Visitor, with: Fields) -> Result<T::Outcome, Error> {
        self.0.complete(visitor, with.read()?).await
    }

    fn claim(&self, credentials: &Fields) -> Option<String> {
        self.0.claim(&credentials.read().ok()?)
    }
}

impl<T: Recovery> Recovery for ByFields<T> {
    type Request = Fields;
    type Credentials = Fields;

    async fn begin(&self, visitor: &Visitor, request: Fields) -> Result<Step, Error> {
        self.0.begin(visitor, request.read()?).await
    }

    async fn complete(&self, visitor: &Visitor, with: Fields) -> Result<(), Error> {
        self.0.complete(visitor, with.read()?).await
    }
}

#[forward(Self(real) => real)]
impl<T: Profile> Profile for ByFields<T> {}
