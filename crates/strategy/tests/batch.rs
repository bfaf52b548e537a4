//! `Batch` against a plain vector of boxes.

use std::iter::repeat_n;

use proptest::{
    collection, proptest,
    test_runner::{Config as ProptestConfig, RngSeed},
};
use strategy::{Batch, Error, Strategy, from_fn};

/// A type for each `KIND`. Its output tells which strategy made it, and from what.
struct Tag<const KIND: u64, Output>(u32, fn(u64) -> Output);

impl<const KIND: u64, Output> Strategy<str> for Tag<KIND, Output> {
    type Output = Output;

    fn apply(&self, input: &str) -> Output {
        self.1(KIND << 48 | (input.len() as u64) << 32 | u64::from(self.0))
    }
}

type Boxed<Output> = Box<dyn Strategy<str, Output = Output>>;

fn agrees_with_boxes<Output>(kinds: &[u64], wrap: fn(u64) -> Output)
where
    Output: Clone + PartialEq + std::fmt::Debug + 'static,
{
    let mut batch = Batch::<str, Output>::new();
    let mut boxes: Vec<(u64, Boxed<Output>)> = Vec::new();
    for (index, &kind) in (0..).zip(kinds) {
        macro_rules! push {
            ($($kind:literal)*) => {
                match kind {
                    $($kind => {
                        batch.push(Tag::<$kind, _>(index, wrap));
                        boxes.push((kind, Box::new(Tag::<$kind, _>(index, wrap))));
                    })*
                    _ => unreachable!(),
                }
            };
        }
        push!(0 1 2 3 4);
    }
    let expected = |boxes: &[(u64, Boxed<Output>)]| -> Vec<Output> {
        boxes.iter().map(|(_, strategy)| strategy.apply("abc")).collect()
    };
    let mut outputs = vec![wrap(0); batch.len()];
    batch.apply_into("abc", &mut outputs).unwrap();
    assert_eq!(outputs, expected(&boxes));

    let first_pushed = [0, 1, 2, 3, 4].map(|kind| kinds.iter().position(|&first| first == kind));
    boxes.sort_by_key(|&(kind, _)| first_pushed[kind as usize]);
    batch.apply_by_type_into("abc", &mut outputs).unwrap();
    assert_eq!(outputs, expected(&boxes));
    let folded = batch.fold("abc", Vec::new(), |mut all, output| {
        all.push(output);
        all
    });
    assert_eq!(folded, outputs);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), ..<_>::default() })]

    #[test]
    fn every_order_and_output_agrees_with_boxes(
        mut kinds in collection::vec(0..5_u64, 0..300),
        sorted: bool,
    ) {
        if sorted {
            kinds.sort_unstable();
        }
        agrees_with_boxes(&kinds, |tag| tag);
        agrees_with_boxes(&kinds, |tag| tag.to_string());
        agrees_with_boxes(&kinds, |tag| [tag; 16]);
    }
}

#[test]
fn strategies_of_one_type_may_stand_far_apart() {
    let mut kinds = Vec::new();
    for (gap, together) in [(70_000, 1), (65_535, 9), (65_536, 17), (65_537, 1)] {
        kinds.extend(repeat_n(0, gap - 1).chain(repeat_n(1, together)));
    }
    agrees_with_boxes(&kinds, |tag| tag);
}

#[test]
fn a_slice_of_the_wrong_length_is_refused_untouched() {
    let mut batch = Batch::<u8, u8>::new();
    batch.extend([from_fn(|n: &u8| n + 1); 2]);
    for outputs in [0, 1, 3] {
        let mut slice = vec![7; outputs];
        let refusal = Err(Error::Length { strategies: 2, outputs });
        assert_eq!(batch.apply_into(&0, &mut slice), refusal);
        assert_eq!(batch.apply_by_type_into(&0, &mut slice), refusal);
        assert_eq!(slice, vec![7; outputs]);
    }
}

#[test]
fn the_order_of_types_counts_only_what_is_held() {
    let (one, two) = (from_fn(|(): &()| 1), from_fn(|(): &()| 2));
    let mut batch = Batch::new();
    batch.push(one);
    batch.clear();
    assert!(batch.is_empty());
    batch.extend([one; 0]);
    batch.push(two);
    batch.push(one);
    // Sharing it with another thread needs `Send + Sync`.
    let digits = std::thread::scope(|s| s.spawn(|| batch.fold(&(), 0, |n, d| n * 10 + d)).join());
    assert_eq!(digits.unwrap(), 21);
}

#[test]
fn hundreds_of_types_keep_their_places() {
    struct Pair<const A: u32, const B: u32>;

    impl<const A: u32, const B: u32> Strategy<()> for Pair<A, B> {
        type Output = u32;

        fn apply(&self, (): &()) -> u32 {
            A * 17 + B
        }
    }
    let mut batch = Batch::new();
    macro_rules! push {
        ([$($a:literal)*] $all:tt) => { $(push!($a $all);)* };
        ($a:literal [$($b:literal)*]) => { $(batch.push(Pair::<$a, $b>);)* };
    }
    for _ in 0..2 {
        push!([0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16]);
    }
    let mut outputs = vec![0; batch.len()];
    batch.apply_into(&(), &mut outputs).unwrap();
    assert!(outputs.into_iter().eq((0..272).chain(0..272)));
}

#[test]
fn many_inputs_may_be_texts_or_slices() {
    let mut texts = Batch::<str, usize>::new();
    texts.push(strategy::from_fn(str::len));
    texts.push(strategy::from_fn(|text: &str| text.matches('1').count()));
    let inputs = Vec::from_iter((0..600).map(|n| n.to_string()));
    let mut rows = vec![0; 1200];
    texts.apply_many_into(&inputs, &mut rows).unwrap();
    let expected = texts.iter().flat_map(|one| inputs.iter().map(|text| one.apply(text)));
    assert!(rows.iter().copied().eq(expected));
    texts.apply_many_into(&["11", "abc"], &mut rows[..4]).unwrap();
    assert_eq!(rows[..4], [2, 3, 2, 0]);

    let sums =
        Batch::from_iter([strategy::from_fn(|numbers: &[usize]| numbers.iter().sum::<usize>())]);
    sums.apply_many_into(&[vec![1, 2], vec![]], &mut rows[..2]).unwrap();
    assert_eq!(rows[..2], [3, 0]);
}

#[test]
fn the_inputs_and_the_batch_tell_each_other_their_type() {
    Batch::new().apply_many_into(&[1_u8], &mut [0_u8; 0]).unwrap();
    Batch::<u8, u8>::new().apply_many_into(&[], &mut []).unwrap();
}
