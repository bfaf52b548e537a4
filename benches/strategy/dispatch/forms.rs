//! Every way to hold a sequence of strategies, and to apply them all.

use std::{hint::black_box, rc::Rc, sync::Arc};

use enum_dispatch::enum_dispatch;
use strategy::{Batch, Strategy};

use crate::work::{Op, Work};

/// A strategy's kind and its number.
pub(crate) type Item = (u8, f64);

pub(crate) fn shuffled(len: usize, kinds: u8) -> Vec<Item> {
    let mut rng = support::rng();
    (0..len).map(|_| (rng.u8(..kinds), 1.0 + rng.f64())).collect()
}

/// Applies every strategy once.
pub(crate) type Pass<Input> = Box<dyn Fn(&Input, &mut [f64])>;

/// Each form's name and its pass.
pub(crate) type Forms<Input> = Vec<(&'static str, Pass<Input>)>;

pub(crate) type Dyn<W> = dyn Strategy<<W as Work>::Input, Output = f64> + Send + Sync;

/// Runs `$body` with `$op` bound to a strategy of the item's own type.
macro_rules! with_op {
    ($item:expr, [$($kind:literal)*], |$op:ident| $body:expr) => {
        match $item {
            $(($kind, value) => {
                let $op = Op::<W, $kind>::new(value);
                $body
            })*
            _ => unreachable!("the items were made for this many types"),
        }
    };
}

/// The forms that need no list of their types.
macro_rules! open_forms {
    ($kinds:tt) => {
        pub(crate) fn boxes<W: Work>(items: &[Item]) -> Vec<Box<Dyn<W>>> {
            let boxed = |&item: &Item| with_op!(item, $kinds, |op| Box::new(op) as Box<Dyn<W>>);
            items.iter().map(boxed).collect()
        }

        pub(crate) fn batch<W: Work>(items: &[Item]) -> Batch<W::Input, f64> {
            let mut batch = Batch::new();
            items.iter().for_each(|&item| with_op!(item, $kinds, |op| batch.push(op)));
            batch
        }
    };
}

#[enum_dispatch]
trait Dispatched<W: Work> {
    fn dispatch(&self, input: &W::Input) -> f64;
}

impl<W: Work, const KIND: u8> Dispatched<W> for Op<W, KIND> {
    #[inline]
    fn dispatch(&self, input: &W::Input) -> f64 {
        self.apply(input)
    }
}

// `enum_dispatch` cannot be used inside a declarative macro.
#[enum_dispatch(Dispatched<W>)]
enum Four<W: Work> {
    A(Op<W, 0>),
    B(Op<W, 1>),
    C(Op<W, 2>),
    D(Op<W, 3>),
}

#[enum_dispatch(Dispatched<W>)]
enum Sixteen<W: Work> {
    A(Op<W, 0>),
    B(Op<W, 1>),
    C(Op<W, 2>),
    D(Op<W, 3>),
    E(Op<W, 4>),
    F(Op<W, 5>),
    G(Op<W, 6>),
    H(Op<W, 7>),
    I(Op<W, 8>),
    J(Op<W, 9>),
    K(Op<W, 10>),
    L(Op<W, 11>),
    M(Op<W, 12>),
    N(Op<W, 13>),
    O(Op<W, 14>),
    P(Op<W, 15>),
}

macro_rules! all_forms {
    ($module:ident, $generated:ident: $($variant:ident $kind:literal),*) => {
        pub(crate) mod $module {
            use super::*;

            open_forms!([$($kind)*]);

            pub(crate) enum Any<W> {
                $($variant(Op<W, $kind>),)*
            }

            impl<W: Work> Strategy<W::Input> for Any<W> {
                type Output = f64;

                #[inline]
                fn apply(&self, input: &W::Input) -> f64 {
                    match self {
                        $(Self::$variant(op) => op.apply(input),)*
                    }
                }
            }

            pub(crate) fn enums<W: Work>(items: &[Item]) -> Vec<Any<W>> {
                let variant = |&(kind, value): &Item| match kind {
                    $($kind => Any::$variant(Op::new(value)),)*
                    _ => unreachable!("the items were made for this many types"),
                };
                items.iter().map(variant).collect()
            }

            /// Builds each form, and checks its results.
            pub(crate) fn each<W: Work>(items: &[Item]) -> Forms<W::Input> {
                let mut check = Check::<W>::new(items);
                let of_kind = |kind| items.iter().filter(move |item| item.0 == kind).map(|item| item.1);

                let values = [$(of_kind($kind).collect::<Vec<_>>()),*];
                check.grouped("direct", move |input, mut outputs| {$(
                    let list = &black_box(&values)[$kind];
                    let own = outputs.split_off_mut(..list.len()).unwrap();
                    own.iter_mut().zip(list).for_each(|(out, &v)| *out = W::run($kind, v, input));
                )*});
                $(
                    #[allow(non_snake_case, reason = "each list is named after its variant")]
                    let $variant: Vec<_> = of_kind($kind).map(Op::<W, $kind>::new).collect();
                )*
                check.grouped("static", move |input, mut outputs| {$(
                    apply_all(&$variant, input, outputs.split_off_mut(..$variant.len()).unwrap());
                )*});

                let places = |kind| (0..).zip(items).filter(move |(_, item)| item.0 == kind);
                let indexed = [$(places($kind).map(|(at, item)| (at, item.1)).unzip::<u32, f64, Vec<_>, Vec<_>>()),*];
                check.ordered("by hand", move |input, outputs| {$(
                    let (places, values) = &black_box(&indexed)[$kind];
                    for (&at, &value) in places.iter().zip(values) {
                        outputs[at as usize] = W::run($kind, value, input);
                    }
                )*});

                check.vector("enum", enums::<W>(items));
                let generated: Vec<$generated<W>> =
                    items.iter().map(|&item| with_op!(item, [$($kind)*], |op| op.into())).collect();
                check.ordered("enum_dispatch", move |input, outputs| {
                    let pairs = outputs.iter_mut().zip(black_box(&generated));
                    pairs.for_each(|(out, op)| *out = op.dispatch(input));
                });

                let functions = [$((|v, input| W::run($kind, v, input)) as fn(f64, &W::Input) -> f64),*];
                let calls: Vec<_> = items.iter().map(|&(kind, v)| (functions[kind as usize], v)).collect();
                check.ordered("fn pointer", move |input, outputs| {
                    let pairs = outputs.iter_mut().zip(black_box(&calls));
                    pairs.for_each(|(out, &(function, value))| *out = function(value, input));
                });

                check.vector("Box<dyn>", boxes::<W>(items));
                check.vector("Arc<dyn>", boxes::<W>(items).into_iter().map(Arc::<Dyn<W>>::from).collect());

                let batch = Rc::new(batch::<W>(items));
                let same = Rc::clone(&batch);
                check.ordered("Batch", move |input, out| batch.apply_into(input, out).unwrap());
                check.grouped("Batch by type", move |input, out| same.apply_by_type_into(input, out).unwrap());
                check.forms
            }
        }
    };
}

all_forms!(four, Four: A 0, B 1, C 2, D 3);
all_forms!(sixteen, Sixteen: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11, M 12, N 13, O 14, P 15);

pub(crate) mod hundred {
    use super::*;

    open_forms!([
        0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33
        34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63 64
        65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84 85 86 87 88 89 90 91 92 93 94 95
        96 97 98 99
    ]);
}

/// The one loop behind the static, enum and dyn forms.
pub(crate) fn apply_all<S, Input>(strategies: &[S], input: &Input, outputs: &mut [f64])
where
    S: Strategy<Input, Output = f64>,
{
    outputs.iter_mut().zip(black_box(strategies)).for_each(|(out, op)| *out = op.apply(input));
}

/// Holds each form to the same results before it is measured.
struct Check<W: Work> {
    expected: Vec<f64>,
    forms: Forms<W::Input>,
}

impl<W: Work> Check<W> {
    fn new(items: &[Item]) -> Self {
        let input = W::input();
        let expected = items.iter().map(|&(kind, v)| W::run(kind, v, &input)).collect();
        Self { expected, forms: Vec::new() }
    }

    fn vector(
        &mut self,
        name: &'static str,
        all: Vec<impl Strategy<W::Input, Output = f64> + 'static>,
    ) {
        self.ordered(name, move |input, outputs| apply_all(&all, input, outputs));
    }

    fn ordered(&mut self, name: &'static str, pass: impl Fn(&W::Input, &mut [f64]) + 'static) {
        assert!(self.outputs(&pass) == self.expected, "{name} computes something else");
        self.forms.push((name, Box::new(pass)));
    }

    /// For a form whose results come in another order.
    fn grouped(&mut self, name: &'static str, pass: impl Fn(&W::Input, &mut [f64]) + 'static) {
        let sum = |values: &[f64]| values.iter().map(|v| u128::from(v.to_bits())).sum::<u128>();
        assert_eq!(
            sum(&self.outputs(&pass)),
            sum(&self.expected),
            "{name} computes something else"
        );
        self.forms.push((name, Box::new(pass)));
    }

    fn outputs(&self, pass: &dyn Fn(&W::Input, &mut [f64])) -> Vec<f64> {
        let mut outputs = vec![0.0; self.expected.len()];
        pass(&W::input(), &mut outputs);
        outputs
    }
}
