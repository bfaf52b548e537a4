use std::{fmt::Debug, num::ParseIntError, str::ParseBoolError};

use dispatch_forms::{enum_form, forms};

type Boxed = Box<dyn std::error::Error>;

struct Number;
struct Hex;
struct Flag;

#[forms(dyn = DynParse)]
trait Parse {
    type Error: std::error::Error;
    fn parse(&self, text: &str) -> Result<u8, Self::Error>;
}

impl Parse for Number {
    type Error = ParseIntError;
    fn parse(&self, text: &str) -> Result<u8, ParseIntError> {
        text.parse()
    }
}

impl Parse for Hex {
    type Error = ParseIntError;
    fn parse(&self, text: &str) -> Result<u8, ParseIntError> {
        u8::from_str_radix(text, 16)
    }
}

#[test]
fn a_type_that_is_the_same_for_all_stays_that_type() {
    #[enum_form(Parse)]
    enum AnyParse {
        Number,
        // This name must not be taken for the associated type.
        Error(Hex),
    }

    let boxed: [DynParse<ParseIntError>; 2] = [DynParse::new(Number), DynParse::new(Hex)];
    assert_eq!(boxed.map(|parser| parser.parse("10")), [Ok(10), Ok(16)]);
    assert_eq!(AnyParse::from(Hex).parse("10"), Ok(16));
    assert_eq!(AnyParse::Number.parse("x"), "x".parse());
}

#[forms(dyn = DynCheck)]
trait Check {
    type Error: Into<Boxed>;
    #[forms(into = u64)]
    type Size;
    fn check(&self, text: &str) -> Result<Self::Size, Self::Error>;
}

impl Check for Number {
    type Error = ParseIntError;
    type Size = u8;
    fn check(&self, text: &str) -> Result<u8, ParseIntError> {
        text.parse()
    }
}

impl Check for Flag {
    type Error = ParseBoolError;
    type Size = bool;
    fn check(&self, text: &str) -> Result<bool, ParseBoolError> {
        text.parse()
    }
}

#[test]
fn types_that_differ_are_converted_into_one() {
    #[enum_form(Check)]
    enum AnyCheck {
        Number,
        Flag,
    }

    assert_eq!(AnyCheck::Number.check("7").unwrap(), 7_u64);
    assert!(AnyCheck::Flag.check("7").unwrap_err().is::<ParseBoolError>());
    assert_eq!(DynCheck::new(Flag).check("true").unwrap(), 1_u64);
    assert!(DynCheck::new(Number).check("x").unwrap_err().is::<ParseIntError>());
}

#[test]
fn an_enum_can_choose_the_type_to_convert_into() {
    #[derive(Debug, PartialEq)]
    struct Bad;

    impl From<u8> for Bad {
        fn from(_: u8) -> Self {
            Self
        }
    }

    #[forms(dyn = DynFail<Error = Bad>)]
    trait Fail {
        type Error: Debug;
        fn fail(&self) -> Result<(), Self::Error>;
    }

    impl Fail for Number {
        type Error = u8;
        fn fail(&self) -> Result<(), u8> {
            Err(1)
        }
    }

    impl Fail for Flag {
        type Error = Bad;
        fn fail(&self) -> Result<(), Bad> {
            Err(Bad)
        }
    }

    #[enum_form(Fail<Error = Bad>)]
    enum AnyFail {
        Number,
        Flag,
    }

    assert_eq!([AnyFail::Number, AnyFail::Flag].map(|one| one.fail()), [Err(Bad), Err(Bad)]);
    assert_eq!(DynFail::new(AnyFail::Number).fail(), Err(Bad));
}

#[test]
fn a_product_may_share_a_type_with_its_factory() {
    #[forms(dyn = DynGrammar)]
    trait Grammar {
        type Error: std::error::Error;
        #[forms(dyn = DynParse<Self::Error>)]
        type Parser: Parse<Error = Self::Error>;
        fn parser(&self) -> Result<Self::Parser, Self::Error>;
    }

    impl<P: Parse> Grammar for fn() -> P {
        type Error = P::Error;
        type Parser = P;
        fn parser(&self) -> Result<P, P::Error> {
            Ok(self())
        }
    }

    #[enum_form(Grammar)]
    enum AnyGrammar {
        Number(fn() -> Number),
        Hex(fn() -> Hex),
    }

    assert_eq!(AnyGrammar::Number(|| Number).parser().unwrap().parse("11"), Ok(11));
    assert_eq!(DynGrammar::new(AnyGrammar::Hex(|| Hex)).parser().unwrap().parse("11"), Ok(17));
}

#[forms(dyn = DynMeasure)]
trait Measure<'unit, T: ?Sized, Out = usize>
where
    T: Debug,
{
    fn measure(&self, value: &T, unit: &'unit str) -> (Out, &'unit str);
}

impl<'unit, T: ?Sized + Debug> Measure<'unit, T> for Number {
    fn measure(&self, value: &T, unit: &'unit str) -> (usize, &'unit str) {
        (format!("{value:?}").len(), unit)
    }
}

impl<'unit> Measure<'unit, str> for Flag {
    fn measure(&self, value: &str, unit: &'unit str) -> (usize, &'unit str) {
        (value.len(), unit)
    }
}

#[test]
fn a_generic_trait_has_its_forms_for_all_arguments_or_for_one() {
    #[enum_form(Measure)]
    enum ForAll {
        Number,
        Flag,
    }

    #[enum_form(Measure<'static, str>)]
    enum ForText {
        Number,
        Flag,
    }

    assert_eq!([ForAll::Number, ForAll::Flag].map(|one| one.measure("ab", "m").0), [4, 2]);
    assert_eq!([ForText::Number, ForText::Flag].map(|one| one.measure("ab", "m").0), [4, 2]);
    let boxed: DynMeasure<'_, [u8]> = DynMeasure::new(Box::new(Number));
    assert_eq!(boxed.measure(&[1, 2], "m"), (6, "m"));
}

#[test]
fn a_type_that_a_method_takes_back_is_the_same_for_all() {
    #[forms]
    trait Canvas {
        type Colour: std::ops::Not<Output = Self::Colour>;
        fn invert(&self, colour: Self::Colour) -> Self::Colour {
            !colour
        }
    }

    impl Canvas for Number {
        type Colour = u8;
    }

    impl Canvas for Hex {
        type Colour = u8;
    }

    #[enum_form(Canvas)]
    enum AnyCanvas {
        Number,
        Hex,
    }

    assert_eq!([AnyCanvas::Number, AnyCanvas::Hex].map(|one| one.invert(0)), [255; 2]);
}
