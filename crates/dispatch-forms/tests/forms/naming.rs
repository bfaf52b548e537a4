use dispatch_forms::enum_form;

/// A module with no prelude, where the usual names mean something else.
#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, unreachable_pub)]
pub(crate) mod api {
    pub struct Box;
    pub struct Send;
    pub struct Some;
    pub struct Ok;
    pub struct T;
    pub struct Inner;
    pub struct Key(pub u8);
    /// The enum's module has a `Disk` too.
    pub struct Disk;
    pub mod std {}
    pub mod core {}
    pub type Result<T> = ::core::result::Result<T, u8>;

    #[::dispatch_forms::forms(dyn = DynReader)]
    pub trait Reader: ::core::marker::Send {
        fn read(&mut self, value: Key, _: T) -> u8;
    }

    #[::dispatch_forms::forms(dyn = DynStore)]
    pub trait Store {
        #[forms(dyn = DynReader)]
        type Reader: Reader;

        fn open(&self, key: crate::naming::api::Key) -> ::core::option::Option<Self::Reader>;

        #[cfg(test)]
        fn r#type(&self) -> u8;

        #[cfg(not(test))]
        fn absent(&self) -> NoSuchType;
    }

    #[::dispatch_forms::forms]
    pub trait Count {
        fn count(&self, key: Key) -> Result<u8>;
    }
}

struct Disk;
struct Memory;

macro_rules! family {
    ($name:ident $n:literal) => {
        impl api::Reader for $name {
            fn read(&mut self, key: api::Key, _: api::T) -> u8 {
                key.0 + $n
            }
        }

        impl api::Store for $name {
            type Reader = Self;
            fn open(&self, _: api::Key) -> Option<Self> {
                Some(Self)
            }
            fn r#type(&self) -> u8 {
                $n
            }
        }

        impl api::Count for $name {
            fn count(&self, _: api::Key) -> api::Result<u8> {
                Ok($n)
            }
        }
    };
}

family!(Disk 1);
family!(Memory 2);

mod elsewhere {
    pub(super) use super::api::Store as Renamed;
}

use elsewhere::Renamed as Alias;

#[enum_form(Alias, self::api::Count)]
enum AnyStore {
    #[cfg(not(test))]
    Cloud(NoSuchType),
    Disk(Disk),
    #[cfg(test)]
    #[cfg(any(unix, not(unix)))]
    Memory(Memory),
}

#[test]
fn a_trait_is_found_under_any_name_whatever_is_shadowed() {
    use api::{Count, Reader};

    let store = AnyStore::from(Memory);
    assert_eq!(store.open(api::Key(0)).unwrap().read(api::Key(5), api::T), 7);
    assert_eq!(store.count(api::Key(0)), Ok(2));
    assert_eq!(api::DynStore::new(AnyStore::from(Disk)).r#type(), 1);
}

#[test]
fn a_trait_may_come_from_another_crate() {
    use products::operator::{self, Operator};

    #[enum_form(products::operator::Operator)]
    enum Mine {
        Add(operator::Add),
        Other(Box<dyn Operator>),
    }

    assert_eq!(Mine::from(operator::Add).apply(2.0, 3.0), Ok(5.0));
    assert_eq!(Mine::Other(Box::new(operator::Multiply)).apply(2.0, 3.0), Ok(6.0));
}

#[test]
fn a_type_that_two_variants_hold_gets_no_from() {
    #[enum_form(api::Count)]
    enum Tiers {
        Hot(Disk),
        Cold(Disk),
        Cache(Memory),
    }

    let tiers = [Tiers::Hot(Disk), Tiers::Cold(Disk), Tiers::from(Memory)];
    assert_eq!(tiers.map(|tier| api::Count::count(&tier, api::Key(0))), [Ok(1), Ok(1), Ok(2)]);
}

mod captures {
    use dispatch_forms::{enum_form, forms};

    /// Each type here has a namesake outside.
    mod api {
        #[derive(Debug, PartialEq)]
        pub(super) struct Error;
        pub(super) struct Memory;
        #[allow(dead_code)]
        pub(super) struct AnyStore;

        #[super::forms]
        pub(super) trait Store<Key> {
            type Error;
            fn get<T: From<u8>>(&self, key: Key) -> Result<T, Self::Error>;
            fn check(&self) -> Error {
                Error
            }
        }

        impl<Key> Store<Key> for Memory {
            type Error = u8;
            fn get<T: From<u8>>(&self, _: Key) -> Result<T, u8> {
                Ok(1.into())
            }
        }
    }

    #[derive(Debug, PartialEq)]
    struct Error(u8);
    struct Memory;

    impl From<u8> for Error {
        fn from(code: u8) -> Self {
            Self(code)
        }
    }

    impl<Key> api::Store<Key> for Memory {
        type Error = u8;
        fn get<T: From<u8>>(&self, _: Key) -> Result<T, u8> {
            Err(2)
        }
    }

    #[enum_form(api::Store<&'static Error, Error = Error>)]
    enum AnyStore<T> {
        Memory,
        Other(T),
    }

    #[test]
    fn a_name_at_the_enum_keeps_its_meaning() {
        use api::Store;

        let (own, other) = (AnyStore::<api::Memory>::Memory, AnyStore::Other(api::Memory));
        assert_eq!([own.get(&Error(0)), other.get(&Error(0))], [Err(Error(2)), Ok(1_u8)]);
        assert_eq!(own.check(), api::Error);
    }

    #[test]
    fn a_wrappers_parameter_hides_no_name_and_comes_before_the_defaults() {
        #[forms]
        trait ErrorType {
            type Error;
        }

        #[forms(dyn = DynBus)]
        trait Bus<Word = u8>: ErrorType {
            fn put(&self, #[cfg(not(test))] span: NoSuchType, word: Word) -> Self::Error;
        }

        impl ErrorType for Memory {
            type Error = Error;
        }

        impl Bus for Memory {
            fn put(&self, word: u8) -> Error {
                Error(word)
            }
        }

        let bus: DynBus<Error> = DynBus::new(Memory);
        assert_eq!(bus.put(3), Error(3));
    }
}

/// One macro writes the same public trait twice, and each needs an exported name of its own.
macro_rules! twice {
    ($($module:ident)*) => {$(
        #[allow(unreachable_pub)]
        mod $module {
            #[dispatch_forms::forms]
            pub trait Twin {
                fn get(&self) -> u8;
            }

            impl Twin for u8 {
                fn get(&self) -> u8 {
                    stringify!($module).len() as u8
                }
            }
        }
    )*};
}

twice!(first second);

#[test]
fn two_modules_may_have_the_same_trait() {
    #[enum_form(first::Twin, second::Twin)]
    enum Both {
        Number(u8),
    }

    assert_eq!((first::Twin::get(&Both::from(0)), second::Twin::get(&Both::from(0))), (5, 6));
}
