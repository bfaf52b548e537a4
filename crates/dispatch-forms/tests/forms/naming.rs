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
