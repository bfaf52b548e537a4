//! A call that does real work: it counts the different words in a line of text.

use std::{collections::BTreeSet, hint::black_box};

use dispatch_forms::{enum_form, forms};
use support::Bench;

const LINE: &str = "green tea with a little sugar and no ice, and black tea with no sugar";

#[forms]
trait Measure {
    fn of(&self, text: &str) -> usize;
}

#[enum_form(Measure)]
enum AnyMeasure {
    Words(Words),
    Letters(Letters),
}

pub(crate) fn count_words(bench: &mut Bench) {
    fn client(measure: &impl Measure) -> usize {
        black_box(measure).of(black_box(LINE))
    }
    let (chosen, boxed) = (AnyMeasure::Words(Words), Box::new(Words) as Box<dyn Measure>);
    assert_eq!([client(&Words), client(&chosen), client(&boxed)], [10; 3]);
    assert_eq!(client(&AnyMeasure::Letters(Letters)), 54);
    bench
        .job("situations/a call that does real work", 1)
        .with("static", || client(&Words))
        .with("enum", || client(&chosen))
        .with("dyn", || client(&boxed))
        .run();
}

struct Words;

impl Measure for Words {
    fn of(&self, text: &str) -> usize {
        BTreeSet::from_iter(text.split_whitespace()).len()
    }
}

struct Letters;

impl Measure for Letters {
    fn of(&self, text: &str) -> usize {
        text.chars().filter(|letter| letter.is_alphabetic()).count()
    }
}
