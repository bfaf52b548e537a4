//! The dyn form. Associated types and async methods bar `dyn Factory`, so each trait has a private
//! twin that takes [`Fields`] and boxes its futures.

use std::{fmt, pin::Pin, sync::Arc};

use super::{
    Error, Factory, Family, Fields, Grant, Identity, Login, Profile, Proxy, Recovery, Registration,
    Session, Step, UserInfo, Visitor,
};

type Boxed<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send + 'a>>;

/// The dyn form: any family, from any crate. Clones share the factory.
#[derive(Clone)]
pub struct DynFactory(Arc<dyn ErasedFactory>);

impl DynFactory {
    /// Erases the type of `factory`, and of its products and credentials.
    pub fn new(factory: impl Factory + Send + Sync + 'static) -> Self {
        Self(Arc::new(factory))
    }
}

impl fmt::Debug for DynFactory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DynFactory").field(&self.family()).finish()
    }
}

impl Factory for DynFactory {
    type Login = DynLogin;
    type Registration = DynRegistration;
    type Recovery = DynRecovery;
    type Profile = DynProfile;

    fn family(&self) -> Family {
        self.0.name()
    }

    fn login(&self) -> Proxy<DynLogin> {
        self.0.dyn_login()
    }

    fn registration(&self) -> Proxy<DynRegistration> {
        self.0.dyn_registration()
    }

    fn recovery(&self) -> DynRecovery {
        self.0.dyn_recovery()
    }

    fn profile(&self) -> DynProfile {
        self.0.dyn_profile()
    }
}

trait ErasedFactory: Send + Sync {
    fn name(&self) -> Family;
    fn dyn_login(&self) -> Proxy<DynLogin>;
    fn dyn_registration(&self) -> Proxy<DynRegistration>;
    fn dyn_recovery(&self) -> DynRecovery;
    fn dyn_profile(&self) -> DynProfile;
}

impl<F: Factory + Send + Sync + 'static> ErasedFactory for F {
    fn name(&self) -> Family {
        self.family()
    }

    fn dyn_login(&self) -> Proxy<DynLogin> {
        self.login().map(|real| DynLogin(Box::new(real)))
    }

    fn dyn_registration(&self) -> Proxy<DynRegistration> {
        self.registration().map(|real| DynRegistration(Box::new(real)))
    }

    fn dyn_recovery(&self) -> DynRecovery {
        DynRecovery(Box::new(self.recovery()))
    }

    fn dyn_profile(&self) -> DynProfile {
        DynProfile(Box::new(self.profile()))
    }
}

/// Declares a product's wrapper.
macro_rules! wrapper {
    ($name:ident, $erased:ident) => {
        /// What [`DynFactory`] makes.
        pub struct $name(Box<dyn $erased>);

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

/// Erases a product that is begun and completed, with whichever of the optional methods are named.
macro_rules! flow {
    (
        $name:ident, $erased:ident, $trait:ident $(<Outcome = $bound:ty>)? => $outcome:ty
        $(, claims by $claim:ident)? $(; revokes by $revoke:ident)?
    ) => {
        wrapper!($name, $erased);

        trait $erased: Send + Sync {
            fn start<'a>(&'a self, visitor: &'a Visitor, fields: Fields) -> Boxed<'a, Step>;
            fn finish<'a>(&'a self, visitor: &'a Visitor, fields: Fields) -> Boxed<'a, $outcome>;
            $(fn $claim(&self, fields: &Fields) -> Option<String>;)?
            $(fn $revoke<'a>(&'a self, grant: &'a Grant) -> Boxed<'a, ()>;)?
        }

        impl<T: $trait $(<Outcome = $bound>)?> $erased for T {
            fn start<'a>(&'a self, visitor: &'a Visitor, fields: Fields) -> Boxed<'a, Step> {
                Box::pin(async move { self.begin(visitor, fields.read()?).await })
            }

            fn finish<'a>(&'a self, visitor: &'a Visitor, fields: Fields) -> Boxed<'a, $outcome> {
                Box::pin(async move { self.complete(visitor, fields.read()?).await })
            }

            $(fn $claim(&self, fields: &Fields) -> Option<String> {
                self.claim(&fields.read().ok()?)
            })?

            $(fn $revoke<'a>(&'a self, grant: &'a Grant) -> Boxed<'a, ()> {
                Box::pin(self.revoke(grant))
            })?
        }

        impl $trait for $name {
            type Request = Fields;
            type Credentials = Fields;
            $(type Outcome = $bound;)?

            async fn begin(&self, visitor: &Visitor, request: Fields) -> Result<Step, Error> {
                self.0.start(visitor, request).await
            }

            async fn complete(&self, visitor: &Visitor, with: Fields) -> Result<$outcome, Error> {
                self.0.finish(visitor, with).await
            }

            $(fn claim(&self, credentials: &Fields) -> Option<String> {
                self.0.$claim(credentials)
            })?

            $(async fn revoke(&self, grant: &Grant) -> Result<(), Error> {
                self.0.$revoke(grant).await
            })?
        }
    };
}

flow!(DynLogin, ErasedLogin, Login<Outcome = Identity> => Identity,
    claims by whose; revokes by give_back);
flow!(DynRegistration, ErasedRegistration, Registration<Outcome = Identity> => Identity,
    claims by names);
flow!(DynRecovery, ErasedRecovery, Recovery => ());

wrapper!(DynProfile, ErasedProfile);

trait ErasedProfile: Send + Sync {
    fn read<'a>(&'a self, session: &'a Session) -> Boxed<'a, UserInfo>;
    fn write<'a>(&'a self, session: &'a Session, info: UserInfo) -> Boxed<'a, ()>;
}

impl<T: Profile> ErasedProfile for T {
    fn read<'a>(&'a self, session: &'a Session) -> Boxed<'a, UserInfo> {
        Box::pin(self.get(session))
    }

    fn write<'a>(&'a self, session: &'a Session, info: UserInfo) -> Boxed<'a, ()> {
        Box::pin(self.save(session, info))
    }
}

impl Profile for DynProfile {
    async fn get(&self, session: &Session) -> Result<UserInfo, Error> {
        self.0.read(session).await
    }

    async fn save(&self, session: &Session, info: UserInfo) -> Result<(), Error> {
        self.0.write(session, info).await
    }
}
