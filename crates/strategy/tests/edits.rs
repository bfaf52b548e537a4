//! A `Batch` that is edited, against a vector of boxes that is edited alike.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::{
    collection, prop_oneof, proptest,
    strategy::{Just, Strategy as _},
    test_runner::{Config, RngSeed},
};
use strategy::{Batch, Error, Strategy, boxed, from_fn};

/// Its output tells its type, which one of them it is, and its input.
struct Tag<const KIND: u8>(u32);

type Output = (u8, u32, u8);

impl<const KIND: u8> Strategy<u8> for Tag<KIND> {
    type Output = Output;

    fn apply(&self, input: &u8) -> Output {
        (KIND, self.0, *input)
    }
}

/// A place is a share of the length, in 64ths, and may be past the end.
#[derive(Clone, Debug)]
enum Edit {
    Push { count: usize, kinds: u8 },
    Insert { place: usize, kind: u8 },
    Remove { place: usize },
    Pop,
    Truncate { place: usize },
    DropEvery(u32),
    DropKind(u8),
}

#[derive(Default)]
struct Both {
    batch: Batch<u8, Output>,
    boxes: Vec<Box<dyn Strategy<u8, Output = Output>>>,
    made: u32,
}

impl Both {
    fn add(&mut self, index: Option<usize>, kind: u8) {
        [
            Self::add_as::<0>,
            Self::add_as::<1>,
            Self::add_as::<2>,
            Self::add_as::<3>,
            Self::add_as::<4>,
        ][usize::from(kind)](self, index);
    }

    fn add_as<const KIND: u8>(&mut self, index: Option<usize>) {
        self.made += 1;
        let (tag, len) = (|| Tag::<KIND>(self.made), self.boxes.len());
        match index {
            Some(index) if index > len => {
                return assert_eq!(
                    self.batch.insert(index, tag()),
                    Err(Error::Index { index, len })
                );
            }
            Some(index) => self.batch.insert(index, tag()).unwrap(),
            None => self.batch.push(tag()),
        }
        self.boxes.insert(index.unwrap_or(len), Box::new(tag()));
    }

    fn retain(&mut self, keep: impl Fn(Output) -> bool) {
        self.batch.retain(|strategy| keep(strategy.apply(&0)));
        self.boxes.retain(|strategy| keep(strategy.apply(&0)));
    }

    fn edit(&mut self, edit: &Edit) {
        let len = self.boxes.len();
        let at = |place: usize| if place <= 64 { len * place / 64 } else { len + place - 64 };
        match *edit {
            Edit::Push { count, kinds } => {
                let mut rng = fastrand::Rng::with_seed(self.made.into());
                (0..count).for_each(|_| self.add(None, rng.u8(..kinds)));
            }
            Edit::Insert { place, kind } => self.add(Some(at(place)), kind),
            Edit::Remove { place } => {
                let index = at(place);
                let expected = (index < len).then(|| self.boxes.remove(index).apply(&0));
                let removed = self.batch.remove(index).map(|strategy| strategy.apply(&0));
                assert_eq!(removed, expected.ok_or(Error::Index { index, len }));
            }
            Edit::Pop => {
                let popped = self.batch.pop().map(|strategy| strategy.apply(&0));
                assert_eq!(popped, self.boxes.pop().map(|strategy| strategy.apply(&0)));
            }
            Edit::Truncate { place } => {
                self.batch.truncate(at(place));
                self.boxes.truncate(at(place));
            }
            Edit::DropEvery(nth) => self.retain(|(_, number, _)| number % nth != 0),
            Edit::DropKind(dropped) => self.retain(|(kind, ..)| kind != dropped),
        }
    }

    fn check(&self) {
        let mut expected = Vec::from_iter(self.boxes.iter().map(|strategy| strategy.apply(&1)));
        let mut outputs = vec![(9, 9, 9); expected.len()];
        self.batch.apply_into(&1, &mut outputs).unwrap();
        assert!(outputs == expected, "in order");
        assert!(self.batch.iter().map(|each| each.apply(&1)).eq(expected.iter().copied()));
        assert!([0, 1, 1 << 16].iter().all(|past| self.batch.get(expected.len() + past).is_none()));

        let mut rows = vec![(9, 9, 9); expected.len() * 2];
        self.batch.apply_many_into(&[1, 2], &mut rows).unwrap();
        assert!(rows.into_iter().eq(self.boxes.iter().flat_map(|s| [s.apply(&1), s.apply(&2)])));

        let first = [0, 1, 2, 3, 4].map(|kind| expected.iter().position(|tag| tag.0 == kind));
        expected.sort_by_key(|tag| first[usize::from(tag.0)]);
        self.batch.apply_by_type_into(&1, &mut outputs).unwrap();
        assert!(outputs == expected, "by type");
        let is_next = |at: usize, output| at + usize::from(expected[at] == output);
        assert_eq!(self.batch.fold(&1, 0, is_next), expected.len());
    }
}

fn edits() -> impl proptest::strategy::Strategy<Value = Edit> {
    // Some counts end a block exactly, or just short of it, or just past it.
    let count = prop_oneof![0..6_usize, 2046..2051_usize, 0..5000_usize];
    prop_oneof![
        3 => (count, 1..=5_u8).prop_map(|(count, kinds)| Edit::Push { count, kinds }),
        3 => (0..66_usize, 0..5_u8).prop_map(|(place, kind)| Edit::Insert { place, kind }),
        3 => (0..66_usize).prop_map(|place| Edit::Remove { place }),
        2 => Just(Edit::Pop),
        1 => (0..66_usize).prop_map(|place| Edit::Truncate { place }),
        1 => (1..9_u32).prop_map(Edit::DropEvery),
        1 => (0..5_u8).prop_map(Edit::DropKind),
    ]
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(5), ..<_>::default() })]

    #[test]
    fn any_edits_agree_with_a_vector_of_boxes(edits in collection::vec(edits(), 0..16)) {
        let mut both = Both::default();
        for edit in &edits {
            both.edit(edit);
            both.check();
        }
    }
}

#[test]
fn edits_agree_in_the_long_blocks_of_a_large_batch() {
    let mut both = Both::default();
    both.edit(&Edit::Push { count: 6 << 15, kinds: 4 });
    for edit in [Edit::Pop, Edit::Remove { place: 40 }, Edit::Insert { place: 50, kind: 4 }] {
        both.edit(&edit);
    }
    both.check();
}

#[test]
fn many_inputs_fill_a_row_for_each_strategy_across_blocks_of_inputs() {
    let mut batch = Batch::new();
    for n in 1..=3 {
        batch.push(from_fn(move |input: &u64| input * n));
        batch.push(from_fn(move |input: &u64| input + n));
    }
    for count in [0, 1, 4095, 4096, 4097, 10_000] {
        let (inputs, mut outputs) = (Vec::from_iter(0..count), vec![0; 6 * count as usize]);
        batch.apply_many_into(&inputs, &mut outputs).unwrap();
        let rows = batch.iter().flat_map(|each| inputs.iter().map(move |input| each.apply(input)));
        assert!(outputs.into_iter().eq(rows), "{count} inputs");
    }
}

#[test]
fn rows_of_the_wrong_shape_are_refused_untouched() {
    let batch = Batch::from_iter([from_fn(|(): &()| 1); 2]);
    let mut outputs = [7; 5];
    let error = batch.apply_many_into(&[(); 3], &mut outputs).unwrap_err();
    assert_eq!(error, Error::Shape { strategies: 2, inputs: 3, outputs: 5 });
    assert_eq!(
        error.to_string(),
        "2 strategies on 3 inputs need 6 places, but the output slice has 5"
    );
    assert_eq!(outputs, [7; 5]);
    // The product overflows to nothing.
    assert!(batch.apply_many_into(&[(); usize::MAX / 2 + 1], &mut []).is_err());
}

#[test]
fn inputs_and_outputs_may_borrow() {
    struct Trim;

    impl<'a> Strategy<&'a str> for Trim {
        type Output = &'a str;

        fn apply(&self, text: &&'a str) -> &'a str {
            text.trim()
        }
    }
    let (text, mut outputs) = (String::from(" tea "), [""]);
    Batch::from_iter([Trim]).apply_many_into(&[text.as_str()], &mut outputs).unwrap();
    assert_eq!(outputs, ["tea"]);
}

#[test]
fn a_strategy_that_is_boxed_or_taken_out_rejoins_its_type() {
    let mut batch = Batch::from_iter([boxed(Tag::<0>(1)), boxed(Tag::<1>(2)), boxed(Tag::<0>(3))]);
    let (first, last) = (batch.remove(0).unwrap(), batch.pop().unwrap());
    batch.push(first);
    batch.insert(0, last).unwrap();
    assert_eq!(batch.insert(9, boxed(Tag::<2>(4))), Err(Error::Index { index: 9, len: 3 }));

    let mut outputs = [(9, 9, 9); 3];
    batch.apply_by_type_into(&0, &mut outputs).unwrap();
    assert_eq!((batch.types(), outputs), (2, [(0, 3, 0), (0, 1, 0), (1, 2, 0)]));
}

#[test]
fn a_drop_that_panics_leaves_only_the_strategies_that_were_kept() {
    struct Bomb;

    impl Strategy<u8> for Bomb {
        type Output = Output;

        fn apply(&self, _: &u8) -> Output {
            (9, 9, 9)
        }
    }

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("dropped");
        }
    }

    let edits: [fn(&mut Batch<u8, Output>); 3] =
        [|batch| batch.truncate(0), |batch| batch.retain(|_| false), Batch::clear];
    for edit in edits {
        let mut batch = Batch::new();
        batch.push(Bomb);
        batch.push(Tag::<0>(1));
        assert!(catch_unwind(AssertUnwindSafe(|| edit(&mut batch))).is_err());

        batch.push(Tag::<0>(2));
        assert_eq!(batch.fold(&0, Vec::new(), |all, one| [all, vec![one]].concat()), [(0, 2, 0)]);
    }
}
