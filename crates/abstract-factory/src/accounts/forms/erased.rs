//! The dyn form of the factory. Its products' dyn forms come from `#[forms]`.

use std::{fmt, sync::Arc};

use dispatch_forms::forward;

use super::by_fields::ByFields;
use crate::accounts::{DynLogin, DynProfile, DynRecovery, DynRegistration, Factory, Family, Proxy};

/// The dyn form: any family, from any crate. Clones share the factory.
#[derive(Clone)]
pub struct DynFactory(Arc<Erased>);

impl DynFactory {
    /// Erases the type of `factory`, and of its products and credentials.
    pub fn new(factory: impl Factory + Send + Sync + 'static) -> Self {
        Self(Arc::new(Boxing(factory)))
    }
}

impl fmt::Debug for DynFactory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DynFactory").field(&self.family()).finish()
    }
}

#[forward(Self(factory) => factory)]
impl Factory for DynFactory {
    type Login = DynLogin;
    type Registration = DynRegistration;
    type Recovery = DynRecovery;
    type Profile = DynProfile;

    fn login(&self) -> Proxy<DynLogin> {
        self.0.login()
    }

    fn registration(&self) -> Proxy<DynRegistration> {
        self.0.registration()
    }
}

type Erased = dyn Factory<
        Login = DynLogin,
        Registration = DynRegistration,
        Recovery = DynRecovery,
        Profile = DynProfile,
    > + Send
    + Sync;

/// Boxes whatever its family makes.
struct Boxing<F>(F);

impl<F: Factory + 'static> Factory for Boxing<F> {
    type Login = DynLogin;
    type Registration = DynRegistration;
    type Recovery = DynRecovery;
    type Profile = DynProfile;

    fn family(&self) -> Family {
        self.0.family()
    }

    fn login(&self) -> Proxy<DynLogin> {
        self.0.login().map(ByFields).map(DynLogin::new)
    }

    fn registration(&self) -> Proxy<DynRegistration> {
        self.0.registration().map(ByFields).map(DynRegistration::new)
    }

    fn recovery(&self) -> DynRecovery {
        DynRecovery::new(ByFields(self.0.recovery()))
    }

    fn profile(&self) -> DynProfile {
        DynProfile::new(self.0.profile())
    }
}
