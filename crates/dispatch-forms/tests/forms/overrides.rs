//! The rule: a call through any form reaches the code that a direct call reaches.

use std::{cell::RefCell, panic::Location, rc::Rc, sync::Arc};

use dispatch_forms::{enum_form, forms, forward};

use crate::block_on;

thread_local!(static CALLS: RefCell<Vec<&'static str>> = RefCell::default());

pub(crate) fn record(call: &'static str) {
    CALLS.with_borrow_mut(|calls| calls.push(call));
}

/// What `job` records.
pub(crate) fn calls(job: impl FnOnce()) -> Vec<&'static str> {
    CALLS.take();
    job();
    CALLS.take()
}

/// Each kind of default that takes `&self`. None of them records anything.
#[forms(dyn = DynShared, shared)]
trait Shared {
    fn plain(&self) {}
    fn sized(&self)
    where
        Self: Sized,
    {
    }
    async fn later(&self)
    where
        Self: Sized,
    {
    }
    fn opaque(&self) -> impl Iterator<Item = u8>
    where
        Self: Sized,
    {
        std::iter::empty()
    }
    fn synced(&self)
    where
        Self: Sync,
    {
    }
    fn generic(&self, _: impl ToString)
    where
        Self: Sized,
    {
    }
    #[track_caller]
    fn line(&self) -> u32 {
        0
    }
}

#[forms(dyn = DynOwned)]
trait Owned {
    fn unique(&mut self)
    where
        Self: Sized,
    {
    }
    fn boxed(self: Box<Self>) {}
    fn consumed(self)
    where
        Self: Sized,
    {
    }
}

/// Overrides everything.
struct Recorder;

impl Shared for Recorder {
    fn plain(&self) {
        record("plain");
    }
    fn sized(&self) {
        record("sized");
    }
    async fn later(&self) {
        record("later");
    }
    fn opaque(&self) -> impl Iterator<Item = u8> {
        record("opaque");
        0..0
    }
    fn synced(&self) {
        record("synced");
    }
    fn generic(&self, _: impl ToString) {
        record("generic");
    }
    fn line(&self) -> u32 {
        Location::caller().line()
    }
}

impl Owned for Recorder {
    fn unique(&mut self) {
        record("unique");
    }
    fn boxed(self: Box<Self>) {
        record("boxed");
    }
    fn consumed(self) {
        record("consumed");
    }
}

#[enum_form(Shared, Owned)]
enum AnyRecorder {
    Recorder,
    Boxed(Box<Recorder>),
}

struct Passed<T>(T);

#[forward(Self(inner) => inner)]
impl<T: Shared + Sync> Shared for Passed<T> {}

#[forward(Self(inner) => inner)]
impl<T: Owned> Owned for Passed<T> {}

#[forms]
trait Factory {
    type Product: Shared + Owned + Sync;
    fn make(&self) -> Self::Product;
}

impl Factory for Recorder {
    type Product = Self;
    fn make(&self) -> Self {
        Self
    }
}

#[enum_form(Factory)]
enum AnyFactory {
    Recorder,
    Boxed(Box<Recorder>),
}

fn shared_calls<S: Shared>(form: &S) -> Vec<&'static str> {
    assert_eq!(S::line(form), line!());
    calls(|| {
        S::plain(form);
        S::sized(form);
        block_on(S::later(form));
        drop(S::opaque(form));
        S::generic(form, 7);
    })
}

#[test]
fn each_override_that_borrows_is_reached_through_each_static_and_enum_form() {
    let direct = shared_calls(&Recorder);
    assert_eq!(direct, ["plain", "sized", "later", "opaque", "generic"]);
    assert_eq!(shared_calls(&&Recorder), direct);
    assert_eq!(shared_calls(&&mut Recorder), direct);
    assert_eq!(shared_calls(&Box::new(Recorder)), direct);
    assert_eq!(shared_calls(&Rc::new(Recorder)), direct);
    assert_eq!(shared_calls(&Arc::new(&Recorder)), direct);
    assert_eq!(shared_calls(&AnyRecorder::Recorder), direct);
    assert_eq!(shared_calls(&AnyRecorder::from(Box::new(Recorder))), direct);
    assert_eq!(shared_calls(&Passed(Recorder)), direct);
    assert_eq!(shared_calls(&AnyFactory::from(Box::new(Recorder)).make()), direct);
}

#[test]
fn a_wrapper_reaches_each_override_but_a_generic_one() {
    assert_eq!(shared_calls(&DynShared::new(Recorder)), ["plain", "sized", "later", "opaque"]);
}

#[test]
fn a_method_that_asks_more_of_self_is_reached() {
    fn synced<S: Shared + Sync>(form: &S) -> Vec<&'static str> {
        calls(|| S::synced(form))
    }
    assert_eq!(synced(&Arc::new(Recorder)), ["synced"]);
    assert_eq!(synced(&Passed(AnyRecorder::Recorder)), ["synced"]);
    assert_eq!(synced(&AnyFactory::Recorder.make()), ["synced"]);
}

#[test]
fn each_override_that_changes_or_consumes_is_reached_through_each_owning_form() {
    fn check<O: Owned>(make: impl Fn() -> O) {
        let all = calls(|| {
            O::unique(&mut make());
            O::boxed(Box::new(make()));
            O::consumed(make());
        });
        assert_eq!(all, ["unique", "boxed", "consumed"]);
    }
    check(|| Recorder);
    check(|| Box::new(Recorder));
    check(|| AnyRecorder::Recorder);
    check(|| Passed(Recorder));
    check(|| AnyFactory::Recorder.make());
    check(|| DynOwned::new(Recorder));
}

#[test]
fn a_closure_over_references_reaches_the_override() {
    let is_kept = |one: &&Recorder| calls(|| one.sized()) == ["sized"];
    assert_eq!([Recorder].iter().filter(is_kept).count(), 1);
}

#[test]
fn an_implementation_that_alone_tracks_its_caller_sees_it_through_pointers_and_enums() {
    #[forms]
    trait Log {
        fn line(&self) -> u32;
    }

    impl Log for Recorder {
        #[track_caller]
        fn line(&self) -> u32 {
            Location::caller().line()
        }
    }

    #[enum_form(Log)]
    enum AnyLog {
        Recorder,
    }

    assert_eq!(Log::line(&Box::new(AnyLog::Recorder)), line!());
}

#[test]
fn a_skipped_method_runs_its_default_in_every_form() {
    #[forms]
    trait Tally {
        fn next(&mut self) -> u8;
        #[forms(skip)]
        fn two(mut self) -> [u8; 2]
        where
            Self: Sized,
        {
            [self.next(), self.next()]
        }
    }

    impl Tally for u8 {
        fn next(&mut self) -> u8 {
            *self += 1;
            *self
        }
    }

    let mut tally = 0;
    assert_eq!([Tally::two(&mut tally), Tally::two(&mut tally)], [[1, 2], [3, 4]]);
}

#[test]
fn forward_fills_in_a_method_that_a_condition_turns_off() {
    struct Quiet(Recorder);

    #[forward(Self(inner) => inner)]
    impl Shared for Quiet {
        #[cfg(not(test))]
        fn plain(&self) {}
    }

    assert_eq!(calls(|| Quiet(Recorder).plain()), ["plain"]);
}

#[test]
fn an_adapter_wraps_the_form_itself() {
    struct Twice<T>(T);

    #[forms]
    trait Number {
        fn get(&self) -> u8;
        fn twice(self) -> Twice<Self>
        where
            Self: Sized,
        {
            Twice(self)
        }
    }

    impl Number for u8 {
        fn get(&self) -> u8 {
            *self
        }
    }

    #[enum_form(Number)]
    enum AnyNumber {
        Byte(u8),
    }

    assert_eq!((Number::twice(&4).0.get(), AnyNumber::from(5).twice().0.get()), (4, 5));
}
