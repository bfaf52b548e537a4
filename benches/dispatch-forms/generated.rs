//! The generated forms, against the same forms by hand and from other crates.

use std::{hint::black_box, pin::Pin};

use dispatch_forms::{enum_form, forms};
use enum_dispatch::enum_dispatch;
use support::{Bench, now};

const ITEMS: usize = 1024;

fn main() {
    support::run(&[compare]);
}

#[forms(dyn = DynReader)]
trait Reader {
    fn read(&self, at: u64) -> u64;
}

#[forms(dyn = DynStore)]
trait Store {
    #[forms(dyn = DynReader)]
    type Reader: Reader;

    fn open(&self, key: u64) -> Self::Reader;
}

#[forms(dyn = DynFetch)]
#[dynosaur::dynosaur(Dynosaur = dyn(box) Fetch, bridge(none))]
trait Fetch {
    async fn fetch(&self, at: u64) -> u64;
}

/// `enum_dispatch` needs a trait of its own, and cannot do `Store`.
#[enum_dispatch]
trait Dispatched {
    fn dispatch(&self, at: u64) -> u64;
}

/// It is a store, a reader and a fetcher, and a different type for each `KIND`.
#[derive(Clone, Copy)]
struct Kind<const KIND: u8>(u64);

impl<const KIND: u8> Reader for Kind<KIND> {
    fn read(&self, at: u64) -> u64 {
        if KIND == 0 { self.0 ^ at } else { self.0.wrapping_mul(at) }
    }
}

impl<const KIND: u8> Dispatched for Kind<KIND> {
    fn dispatch(&self, at: u64) -> u64 {
        self.read(at)
    }
}

impl<const KIND: u8> Store for Kind<KIND> {
    type Reader = Self;

    fn open(&self, key: u64) -> Self {
        Self(self.0 + key + u64::from(KIND))
    }
}

impl<const KIND: u8> Fetch for Kind<KIND> {
    async fn fetch(&self, at: u64) -> u64 {
        self.read(at)
    }
}

#[enum_form(Reader, Store)]
enum Generated {
    A(Kind<0>),
    B(Kind<1>),
}

#[enum_dispatch(Dispatched)]
enum ByEnumDispatch {
    A(Kind<0>),
    B(Kind<1>),
}

enum ByHand {
    A(Kind<0>),
    B(Kind<1>),
}

impl Reader for ByHand {
    fn read(&self, at: u64) -> u64 {
        match self {
            Self::A(reader) => reader.read(at),
            Self::B(reader) => reader.read(at),
        }
    }
}

impl Store for ByHand {
    type Reader = Self;

    fn open(&self, key: u64) -> Self {
        match self {
            Self::A(store) => Self::A(store.open(key)),
            Self::B(store) => Self::B(store.open(key)),
        }
    }
}

/// The dyn form by hand.
trait Erased {
    fn open_boxed(&self, key: u64) -> Box<dyn Reader>;
    fn fetch_boxed(&self, at: u64) -> Pin<Box<dyn Future<Output = u64> + '_>>;
}

impl<T: Store<Reader: 'static> + Fetch> Erased for T {
    fn open_boxed(&self, key: u64) -> Box<dyn Reader> {
        Box::new(self.open(key))
    }

    fn fetch_boxed(&self, at: u64) -> Pin<Box<dyn Future<Output = u64> + '_>> {
        Box::pin(self.fetch(at))
    }
}

fn compare(bench: &mut Bench) {
    fn read(reader: &impl Reader) -> u64 {
        reader.read(7)
    }
    fn open(store: &impl Store) -> u64 {
        black_box(&store.open(3)).read(7)
    }
    let generated = || items(Generated::A, Generated::B);
    let by_hand = || items(ByHand::A, ByHand::B);
    let erased = || items::<Box<dyn Erased>>(|a| Box::new(a), |b| Box::new(b));
    let [reads, opens] =
        [read, open].map(|call: fn(&ByHand) -> u64| by_hand().iter().map(call).sum());
    bench
        .job("generated/enum: a call", ITEMS)
        .with("by hand", pass(by_hand(), read, reads))
        .with("generated", pass(generated(), read, reads))
        .with(
            "enum_dispatch",
            pass(items(ByEnumDispatch::A, ByEnumDispatch::B), |r| r.dispatch(7), reads),
        )
        .run();
    bench
        .job("generated/enum: a product", ITEMS)
        .with("by hand", pass(by_hand(), open, opens))
        .with("generated", pass(generated(), open, opens))
        .run();
    bench
        .job("generated/dyn: a call", ITEMS)
        .with(
            "by hand",
            pass(items::<Box<dyn Reader>>(|a| Box::new(a), |b| Box::new(b)), read, reads),
        )
        .with("generated", pass(items(DynReader::new, DynReader::new), read, reads))
        .run();
    bench
        .job("generated/dyn: a product", ITEMS)
        .with("by hand", pass(erased(), |store| black_box(&store.open_boxed(3)).read(7), opens))
        .with("generated", pass(items(DynStore::new, DynStore::new), open, opens))
        .run();
    bench
        .job("generated/dyn: an async call", ITEMS)
        .with("by hand", pass(erased(), |f| now(f.fetch_boxed(7)), reads))
        .with("generated", pass(items(DynFetch::new, DynFetch::new), |f| now(f.fetch(7)), reads))
        .with(
            "dynosaur",
            pass(items(Dynosaur::new_box, Dynosaur::new_box), |f| now(f.fetch(7)), reads),
        )
        .run();
}

/// All of one type and then all of the other, so that no wrong guess hides a small difference.
fn items<T>(a: fn(Kind<0>) -> T, b: fn(Kind<1>) -> T) -> Vec<T> {
    (0..ITEMS as u64).map(|n| if n < ITEMS as u64 / 2 { a(Kind(n)) } else { b(Kind(n)) }).collect()
}

fn pass<T>(all: Vec<T>, call: impl Fn(&T) -> u64, expected: u64) -> impl Fn() -> u64 {
    let pass = move || all.iter().map(|item| call(black_box(item))).sum();
    assert_eq!(pass(), expected);
    pass
}
