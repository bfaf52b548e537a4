use std::{fmt::Debug, io, rc::Rc, sync::Arc};

use dispatch_forms::{enum_form, forms};

#[forms]
trait Measure {
    type Unit: Debug;
    fn size(&self) -> usize;
    fn is_empty(&self) -> bool
    where
        Self: Sized,
    {
        self.size() == 0
    }
}

impl Measure for u8 {
    type Unit = ();
    fn size(&self) -> usize {
        usize::from(*self)
    }
}

impl Measure for str {
    type Unit = char;
    fn size(&self) -> usize {
        self.len()
    }
}

impl<T: Debug> Measure for [T] {
    type Unit = T;
    fn size(&self) -> usize {
        self.len()
    }
}

#[test]
fn pointers_to_unsized_types_have_a_trait_with_a_sized_default() {
    fn size(measured: impl Measure) -> (usize, bool) {
        (measured.size(), measured.is_empty())
    }
    assert_eq!(size("ab"), (2, false));
    assert_eq!(size(Rc::<[u8]>::from([])), (0, true));
    assert_eq!(size(&1_u8 as &dyn Measure<Unit = ()>), (1, false));
    assert_eq!(size(Box::new(2_u8) as Box<dyn Measure<Unit = ()> + Send>), (2, false));
    assert_eq!(size(Arc::new(0_u8) as Arc<dyn Measure<Unit = ()> + Send + Sync>), (0, true));
}

#[test]
fn a_box_of_a_dyn_trait_with_a_sized_default_has_its_supertraits_types() {
    #[forms]
    trait Fallible {
        type Error;
    }

    #[forms]
    trait Probe: Fallible + Debug {
        fn read(&self) -> Result<u8, Self::Error>;
        fn works(&self) -> bool
        where
            Self: Sized,
        {
            self.read().is_ok()
        }
    }

    impl Fallible for u8 {
        type Error = ();
    }

    impl Probe for u8 {
        fn read(&self) -> Result<u8, ()> {
            Ok(*self)
        }
    }

    assert!(Probe::works(&(Box::new(1_u8) as Box<dyn Probe<Error = ()>>)));
}

#[test]
fn a_trait_with_a_blanket_impl_takes_no_pointers() {
    #[forms(dyn = DynSink, pointers = [])]
    trait Sink {
        fn put(&mut self, byte: u8) -> usize;
    }

    impl<W: io::Write> Sink for W {
        fn put(&mut self, byte: u8) -> usize {
            self.write(&[byte]).unwrap()
        }
    }

    #[enum_form(Sink)]
    enum AnySink {
        Memory(Vec<u8>),
        Other(DynSink),
    }

    assert_eq!(AnySink::from(DynSink::new(Vec::new())).put(7), 1);
}

#[test]
fn a_trait_may_choose_its_pointers_and_write_the_others_itself() {
    #[forms(pointers = [&, &mut, Rc])]
    trait Shape {
        fn area(&self) -> u8;
    }

    impl Shape for u8 {
        fn area(&self) -> u8 {
            *self
        }
    }

    impl Shape for Box<dyn Shape> {
        fn area(&self) -> u8 {
            (**self).area() + 100
        }
    }

    assert_eq!(Shape::area(&Rc::new(&(Box::new(1_u8) as Box<dyn Shape>))), 101);
}

#[test]
fn a_trait_with_no_pointers_can_still_be_a_product() {
    #[forms(pointers = [], product)]
    trait Shape {
        fn area(&self) -> u8;
    }

    #[forms]
    trait Kit {
        type Shape: Shape;
        fn shape(&self) -> Self::Shape;
    }

    impl Shape for u8 {
        fn area(&self) -> u8 {
            *self
        }
    }

    impl Kit for u8 {
        type Shape = u8;
        fn shape(&self) -> u8 {
            *self
        }
    }

    #[enum_form(Kit)]
    enum AnyKit {
        Plain(u8),
        Boxed(Box<u8>),
    }

    assert_eq!(AnyKit::from(Box::new(3)).shape().area(), 3);
}

#[test]
fn the_type_of_any_supertrait_is_the_pointees() {
    #[forms]
    trait Named {}

    #[forms]
    trait Fallible {
        type Error;
    }

    #[forms]
    trait Switch<Level = bool>: Named + Fallible + Send {
        fn set(&mut self, level: Level) -> Result<(), Self::Error>;
    }

    impl Named for u8 {}

    impl Fallible for u8 {
        type Error = u8;
    }

    impl Switch for u8 {
        fn set(&mut self, _: bool) -> Result<(), u8> {
            Err(*self)
        }
    }

    assert_eq!(Switch::set(&mut Box::new(4), true), Err(4));
}

#[test]
fn a_generic_associated_type_keeps_its_conditions() {
    #[forms]
    trait Lender {
        type Loan<'a, T>
        where
            T: From<u8> + 'a,
            Self: 'a;
        fn lend<'a, T: From<u8> + 'a>(&'a self) -> Self::Loan<'a, T>;
    }

    impl Lender for u8 {
        type Loan<'a, T: From<u8> + 'a> = T;
        fn lend<'a, T: From<u8> + 'a>(&'a self) -> T {
            T::from(*self)
        }
    }

    assert_eq!(<Rc<u8> as Lender>::lend::<u64>(&Rc::new(5)), 5);
}
