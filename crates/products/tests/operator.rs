//! Results as a calculator shows them, and arithmetic with no answer.

use products::operator::{AnyOperator::*, Error, Operator};
use proptest::{prelude::*, test_runner::RngSeed};

#[test]
fn decimal_results_carry_no_binary_noise() {
    for (a, operator, b, expected) in [
        (0.1, Add, 0.2, "0.3"),
        (3.6, Multiply, 4.8, "17.28"),
        (100.1, Subtract, 100.0, "0.1"),
        (0.3, Divide, 0.1, "3"),
        (1.0, Divide, 3.0, "0.3333333333333333"),
        (-1.0, Multiply, 0.0, "0"),
        (9007199254740990.0, Add, 1.0, "9007199254740991"),
    ] {
        assert_eq!(operator.apply_decimal(a, b).unwrap().to_string(), expected);
    }
}

#[test]
fn no_answer_is_an_error() {
    for (a, operator, b, expected) in [
        (1.0, Divide, 0.0, Error::DivisionByZero(1.0)),
        (0.0, Divide, -0.0, Error::DivisionByZero(0.0)),
        (1.0, Divide, f64::INFINITY, Error::NotFinite(f64::INFINITY)),
        (f64::INFINITY, Multiply, 0.0, Error::NotFinite(f64::INFINITY)),
        (1e308, Multiply, 10.0, Error::Overflow { a: 1e308, symbol: '*', b: 10.0 }),
    ] {
        assert_eq!(operator.apply(a, b), Err(expected));
    }
    assert!(matches!(Add.apply(f64::NAN, 1.0), Err(Error::NotFinite(x)) if x.is_nan()));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sums_of_money_are_exact(a in -999_999i64..999_999, b in -999_999i64..999_999) {
        let (x, y) = (a as f64 / 100.0, b as f64 / 100.0);
        prop_assert_eq!(Add.apply_decimal(x, y)?, (a + b) as f64 / 100.0);
        prop_assert_eq!(Subtract.apply_decimal(x, y)?, (a - b) as f64 / 100.0);
        prop_assert_eq!(Multiply.apply_decimal(x, y)?, (a * b) as f64 / 10_000.0);
    }
}
