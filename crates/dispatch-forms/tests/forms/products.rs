use std::{io, sync::Arc};

use dispatch_forms::{enum_form, forms};

use crate::sent;

#[forms(dyn = DynReader)]
trait Reader: Send {
    fn read(&mut self) -> u32;
}

#[forms(dyn = DynTable)]
trait Table: Send {
    #[forms(dyn = DynReader)]
    type Reader: Reader;
    #[forms(dyn = DynTable)]
    type Part: Table;

    fn scan(&self) -> Self::Reader;
    fn part(&self) -> Self::Part;
}

#[forms(dyn = DynStore)]
trait Store: Send + Sync {
    #[forms(dyn = DynReader)]
    type Reader: Reader;
    #[forms(dyn = DynTable)]
    type Table: Table;

    fn open(&self) -> Self::Reader;
    fn find(&self, key: &str) -> Option<Self::Reader>;
    fn try_open(&self) -> io::Result<<Self as Store>::Reader>;
    #[allow(clippy::type_complexity, reason = "the nesting is what is tested")]
    fn all(&self) -> Result<Vec<(u8, Option<Self::Reader>)>, String>;
    fn both(&self) -> (Self::Table, Self::Reader);
}

/// A family whose products all read `N`.
struct Family<const N: u32>;
struct Digit<const N: u32>;
struct Sheet<const N: u32>(u32);

impl<const N: u32> Reader for Digit<N> {
    fn read(&mut self) -> u32 {
        N
    }
}

impl Reader for u32 {
    fn read(&mut self) -> u32 {
        *self
    }
}

impl<const N: u32> Table for Sheet<N> {
    type Reader = u32;
    type Part = Self;

    fn scan(&self) -> u32 {
        self.0
    }

    fn part(&self) -> Self {
        Self(self.0 * 10)
    }
}

impl<const N: u32> Store for Family<N> {
    type Reader = Digit<N>;
    type Table = Sheet<N>;

    fn open(&self) -> Digit<N> {
        Digit
    }

    fn find(&self, key: &str) -> Option<Digit<N>> {
        (key == "here").then_some(Digit)
    }

    fn try_open(&self) -> io::Result<Digit<N>> {
        Ok(Digit)
    }

    fn all(&self) -> Result<Vec<(u8, Option<Digit<N>>)>, String> {
        Ok(vec![(0, None), (1, Some(Digit))])
    }

    fn both(&self) -> (Sheet<N>, Digit<N>) {
        (Sheet(N), Digit)
    }
}

fn check(store: impl Store, n: u32) {
    assert_eq!(sent(store.open()).read(), n);
    assert_eq!(store.find("here").unwrap().read(), n);
    assert!(store.find("gone").is_none());
    assert_eq!(store.try_open().unwrap().read(), n);
    let all = store.all().unwrap().into_iter().map(|(i, found)| (i, found.map(|mut r| r.read())));
    assert_eq!(all.collect::<Vec<_>>(), [(0, None), (1, Some(n))]);
    let (table, mut reader) = store.both();
    assert_eq!((table.part().part().scan().read(), reader.read()), (n * 100, n));
}

#[enum_form(Store)]
enum AnyStore {
    One(Family<1>),
    Two(Family<2>),
    Boxed(DynStore),
}

#[test]
fn products_are_wrapped_wherever_a_result_holds_them() {
    check(Arc::new(Family::<1>), 1);
    check(AnyStore::from(Family::<1>), 1);
    check(AnyStore::from(Family::<2>), 2);
    check(DynStore::new(Family::<3>), 3);
    check(AnyStore::from(DynStore::new(AnyStore::from(Family::<2>))), 2);
}

#[test]
fn an_enum_of_products_is_no_larger_than_one_written_by_hand() {
    #[enum_form(Store)]
    enum Small {
        One(Family<1>),
        Two(Family<2>),
    }

    assert_eq!(size_of::<<Small as Store>::Reader>(), 1);
    assert_eq!(size_of::<Option<<Small as Store>::Reader>>(), 1);
    assert_eq!(size_of::<<Small as Store>::Table>(), 8);
}

#[test]
fn an_enum_may_have_one_variant_or_very_many() {
    macro_rules! check_enum {
        ($($variant:ident $n:literal)*) => {{
            #[enum_form(Store)]
            enum Many { $($variant(Family<$n>),)* }
            $(check(Many::from(Family::<$n>), $n);)*
        }};
    }
    check_enum!(A 1);
    check_enum!(A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8);
    check_enum!(A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9);
    check_enum!(A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15 P 16 Q 17);
}

#[test]
fn products_may_make_each_other() {
    #[forms(dyn = DynHen)]
    trait Hen {
        #[forms(dyn = DynEgg)]
        type Egg: Egg;
        fn lay(&self) -> Self::Egg;
    }

    #[forms(dyn = DynEgg)]
    trait Egg {
        #[forms(dyn = DynHen)]
        type Hen: Hen;
        fn hatch(self) -> (Self::Hen, u32);
    }

    impl<const N: u32> Hen for Family<N> {
        type Egg = Digit<N>;
        fn lay(&self) -> Digit<N> {
            Digit
        }
    }

    impl<const N: u32> Egg for Digit<N> {
        type Hen = Family<N>;
        fn hatch(self) -> (Family<N>, u32) {
            (Family, N)
        }
    }

    #[enum_form(Hen)]
    enum AnyHen {
        One(Family<1>),
        Two(Family<2>),
    }

    assert_eq!(AnyHen::from(Family::<2>).lay().hatch().0.lay().hatch().1, 2);
    assert_eq!(DynHen::new(AnyHen::from(Family::<1>)).lay().hatch().0.lay().hatch().1, 1);
}

#[test]
fn a_product_may_be_a_standard_reader_or_iterator() {
    #[forms(dyn = DynSource)]
    trait Source {
        #[forms(dyn = Box<dyn io::Read + Send>)]
        type Bytes: io::Read;
        #[forms(dyn = Box<dyn Iterator<Item = u32>>)]
        type Numbers: Iterator<Item = u32>;
        fn parts(&self) -> (Self::Bytes, Self::Numbers);
    }

    impl Source for Family<1> {
        type Bytes = &'static [u8];
        type Numbers = std::ops::Range<u32>;
        fn parts(&self) -> (Self::Bytes, Self::Numbers) {
            (b"one", 1..4)
        }
    }

    impl Source for Family<2> {
        type Bytes = io::Empty;
        type Numbers = std::iter::Once<u32>;
        fn parts(&self) -> (Self::Bytes, Self::Numbers) {
            (io::empty(), std::iter::once(2))
        }
    }

    #[enum_form(Source)]
    enum AnySource {
        One(Family<1>),
        Two(Family<2>),
    }

    fn read(source: impl Source) -> (String, u32) {
        let (bytes, numbers) = source.parts();
        (io::read_to_string(bytes).unwrap(), numbers.sum())
    }
    assert_eq!(read(AnySource::from(Family::<1>)), ("one".into(), 6));
    assert_eq!(read(DynSource::new(Family::<2>)), (String::new(), 2));
}

#[test]
fn a_product_may_borrow_from_an_enum_of_factories() {
    #[forms]
    trait Lender {
        type Reader<'a>: Reader
        where
            Self: 'a;
        fn lend(&mut self) -> Self::Reader<'_>;
    }

    impl<R: Reader> Lender for (R,) {
        type Reader<'a>
            = &'a mut R
        where
            Self: 'a;
        fn lend(&mut self) -> &mut R {
            &mut self.0
        }
    }

    #[enum_form(Lender)]
    enum AnyLender {
        Number((u32,)),
        Digit((Digit<5>,)),
    }

    assert_eq!(Box::new(AnyLender::from((7,))).lend().read(), 7);
    assert_eq!(AnyLender::from((Digit,)).lend().read(), 5);
}
