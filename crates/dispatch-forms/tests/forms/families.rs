//! Abstract factories as real crates write them.

use std::{future::Ready, pin::Pin, task::Poll};

use async_trait::async_trait;
use dispatch_forms::{enum_form, forms};

use crate::{block_on, sent};

/// The error of the family `N`.
#[derive(Debug, PartialEq)]
struct Fault<const N: u8>;

#[derive(Debug, PartialEq)]
struct AnyFault(u8);

impl<const N: u8> From<Fault<N>> for AnyFault {
    fn from(_: Fault<N>) -> Self {
        Self(N)
    }
}

struct Family<const N: u8>;
struct Link<const N: u8>;

#[forms(dyn = DynConnection)]
trait Connection {
    type Error: std::fmt::Debug;
    fn ping(&self) -> Result<(), Self::Error>;
}

impl<const N: u8> Connection for Link<N> {
    type Error = Fault<N>;
    fn ping(&self) -> Result<(), Fault<N>> {
        Err(Fault)
    }
}

#[test]
fn an_enum_converts_the_error_that_each_family_shares_with_its_products() {
    #[forms]
    trait Database {
        type Error: std::fmt::Debug;
        type Connection: Connection<Error = Self::Error>;
        type Lease<'a>: Connection<Error = Self::Error>
        where
            Self: 'a;
        fn open(&self) -> Result<Self::Connection, Self::Error>;
        fn lease(&self) -> Self::Lease<'_>;
        fn quick(&self) -> impl Connection<Error = Self::Error>;
    }

    #[forms]
    trait Cluster {
        type Error: std::fmt::Debug;
        type Database: Database<Error = Self::Error>;
        fn leader(&self) -> Self::Database;
    }

    impl<const N: u8> Database for Family<N> {
        type Error = Fault<N>;
        type Connection = Link<N>;
        type Lease<'a> = &'a Link<N>;
        fn open(&self) -> Result<Link<N>, Fault<N>> {
            Ok(Link)
        }
        fn lease(&self) -> &Link<N> {
            &Link
        }
        fn quick(&self) -> impl Connection<Error = Fault<N>> {
            Link
        }
    }

    impl<const N: u8> Cluster for Family<N> {
        type Error = Fault<N>;
        type Database = Self;
        fn leader(&self) -> Self {
            Self
        }
    }

    #[enum_form(Database<Error = AnyFault>, Cluster<Error = AnyFault>)]
    enum Either<L, R> {
        Left(L),
        Right(R),
    }

    #[enum_form(Database<Error = AnyFault>)]
    enum Only {
        One(Family<1>),
    }

    fn check(database: &impl Database<Error = AnyFault>, n: u8) {
        assert_eq!(database.open().unwrap().ping(), Err(AnyFault(n)));
        assert_eq!(database.lease().ping(), Err(AnyFault(n)));
        assert_eq!(database.quick().ping(), Err(AnyFault(n)));
    }
    let second = Either::<Family<1>, _>::Right(Family::<2>);
    check(&second, 2);
    check(&second.leader(), 2);
    check(&Either::<_, Family<2>>::Left(Family::<1>), 1);
    check(&Only::from(Family), 1);
}

#[test]
fn a_wrapper_converts_the_error_that_each_family_shares_with_its_products() {
    #[forms(dyn = DynDatabase)]
    trait Database {
        #[forms(into = AnyFault)]
        type Error: std::fmt::Debug;
        #[forms(dyn = DynConnection<Self::Error>)]
        type Connection: Connection<Error = Self::Error>;
        fn open(&self) -> Result<Self::Connection, Self::Error>;
    }

    impl<const N: u8> Database for Family<N> {
        type Error = Fault<N>;
        type Connection = Link<N>;
        fn open(&self) -> Result<Link<N>, Fault<N>> {
            Ok(Link)
        }
    }

    let all = [DynDatabase::new(Family::<1>), DynDatabase::new(Family::<2>)];
    assert_eq!(all.map(|one| one.open().unwrap().ping()), [Err(AnyFault(1)), Err(AnyFault(2))]);
}

#[test]
fn a_supertrait_may_hold_the_error_and_the_product() {
    #[forms]
    trait ErrorType {
        type Error;
    }

    #[forms]
    trait Pin: ErrorType {
        fn set(&mut self) -> Result<(), Self::Error>;
    }

    #[forms]
    trait Pins: ErrorType {
        type Pin: Pin<Error = Self::Error>;
    }

    #[forms]
    trait Port: Pins {
        fn pin(&self) -> Result<Self::Pin, Self::Error>;
    }

    impl<const N: u8> ErrorType for Family<N> {
        type Error = Fault<N>;
    }

    impl<const N: u8> Pin for Family<N> {
        fn set(&mut self) -> Result<(), Fault<N>> {
            Err(Fault)
        }
    }

    impl<const N: u8> Pins for Family<N> {
        type Pin = Self;
    }

    impl<const N: u8> Port for Family<N> {
        fn pin(&self) -> Result<Self, Fault<N>> {
            Ok(Self)
        }
    }

    #[enum_form(ErrorType<Error = AnyFault>, Pins, Port)]
    enum AnyPort {
        One(Family<1>),
        Two(Family<2>),
    }

    assert_eq!(AnyPort::from(Family::<2>).pin().unwrap().set(), Err(AnyFault(2)));
}

#[forms(dyn = DynDigit)]
trait Digit: Send {
    fn get(&self) -> u8;
}

impl<const N: u8> Digit for Link<N> {
    fn get(&self) -> u8 {
        N
    }
}

#[test]
fn a_product_is_reached_in_a_box_a_poll_an_array_and_an_iterator() {
    #[forms(dyn = DynShop)]
    trait Shop {
        #[forms(dyn = DynDigit)]
        type Digit: Digit;
        #[forms(dyn = Box<dyn Iterator<Item = DynDigit>>)]
        type Stock: Iterator<Item = Self::Digit>;

        fn boxed(&self) -> Box<Self::Digit>;
        fn polled(&self) -> Poll<Option<[Self::Digit; 1]>>;
        fn stock(&self) -> Self::Stock;
        fn listed(&self) -> Result<impl Iterator<Item = Self::Digit>, ()>;
        fn erased(&self) -> Box<dyn Iterator<Item = Self::Digit> + '_>;
        async fn fetched(&self) -> impl Iterator<Item = Self::Digit>;
    }

    impl<const N: u8> Shop for Family<N> {
        type Digit = Link<N>;
        type Stock = std::iter::Once<Link<N>>;

        fn boxed(&self) -> Box<Link<N>> {
            Box::new(Link)
        }
        fn polled(&self) -> Poll<Option<[Link<N>; 1]>> {
            Poll::Ready(Some([Link]))
        }
        fn stock(&self) -> Self::Stock {
            std::iter::once(Link)
        }
        fn listed(&self) -> Result<impl Iterator<Item = Link<N>>, ()> {
            Ok(self.stock())
        }
        fn erased(&self) -> Box<dyn Iterator<Item = Link<N>> + '_> {
            Box::new(self.stock())
        }
        async fn fetched(&self) -> impl Iterator<Item = Link<N>> {
            self.stock()
        }
    }

    #[enum_form(Shop)]
    enum AnyShop {
        One(Family<1>),
        Two(Family<2>),
    }

    fn digits(shop: impl Shop) -> Vec<u8> {
        let Poll::Ready(Some(polled)) = shop.polled() else { return Vec::new() };
        let first = [*shop.boxed()].into_iter().chain(polled).chain(shop.stock());
        let all = first.chain(shop.listed().unwrap()).chain(shop.erased());
        all.chain(block_on(shop.fetched())).map(|digit| digit.get()).collect()
    }
    assert_eq!(digits(AnyShop::from(Family::<2>)), [2; 6]);
    assert_eq!(digits(DynShop::new(Family::<1>)), [1; 6]);
}

#[test]
fn async_trait_may_stand_above_or_below() {
    #[async_trait]
    #[forms(dyn = DynAbove)]
    trait Above: Send + Sync {
        #[forms(dyn = DynDigit)]
        type Digit: Digit;
        async fn make(&self, name: &str) -> Option<Self::Digit>;
    }

    #[forms(dyn = DynBelow)]
    #[async_trait]
    trait Below: Send + Sync {
        async fn size(&self, name: &str) -> usize {
            name.len()
        }
    }

    #[async_trait]
    impl<const N: u8> Above for Family<N> {
        type Digit = Link<N>;
        async fn make(&self, _: &str) -> Option<Link<N>> {
            Some(Link)
        }
    }

    impl<const N: u8> Below for Family<N> {}

    #[enum_form(Above, Below)]
    enum Any {
        One(Family<1>),
        Two(Family<2>),
    }

    let any = || Any::from(Family::<2>);
    assert_eq!(block_on(sent(any().make("a"))).unwrap().get(), 2);
    assert_eq!(block_on(sent(DynAbove::new(any()).make("a"))).unwrap().get(), 2);
    assert_eq!(block_on(sent(DynBelow::new(any()).size("abc"))), 3);
}

#[test]
fn a_named_future_yields_the_forms_own_error() {
    #[forms(dyn = DynService)]
    trait Service<Request> {
        #[forms(into = AnyFault)]
        type Error;
        #[forms(dyn = Pin<Box<dyn Future<Output = Result<u8, AnyFault>>>>)]
        type Future: Future<Output = Result<u8, Self::Error>>;
        fn call(&mut self, request: Request) -> Self::Future;
    }

    impl<const N: u8> Service<u8> for Family<N> {
        type Error = Fault<N>;
        type Future = Ready<Result<u8, Fault<N>>>;
        fn call(&mut self, request: u8) -> Self::Future {
            std::future::ready(request.checked_mul(N).ok_or(Fault))
        }
    }

    #[enum_form(Service)]
    enum AnyService {
        One(Family<1>),
        Two(Family<2>),
    }

    assert_eq!(block_on(AnyService::from(Family::<2>).call(4)), Ok(8));
    assert_eq!(block_on(AnyService::from(Family::<2>).call(200)), Err(AnyFault(2)));
    assert_eq!(block_on(DynService::new(Family::<3>).call(200)), Err(AnyFault(3)));
}
