//! One small abstract factory, with its forms written in every way that compiles.

use std::{
    hint::black_box,
    pin::{Pin, pin},
    task::{Context, Poll, Waker},
};

use dispatch_forms::{enum_form, forms};
use enum_dispatch::enum_dispatch;

pub(crate) const ITEMS: usize = 1024;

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

/// A contender's name, and one pass over its items.
pub(crate) type Contender = (&'static str, Box<dyn Fn() -> u64>);

/// Each job, with contenders that agree.
pub(crate) fn jobs() -> Vec<(&'static str, Vec<Contender>)> {
    fn read(reader: &impl Reader) -> u64 {
        reader.read(7)
    }
    fn open(store: &impl Store) -> u64 {
        black_box(store.open(3)).read(7)
    }
    let generated = || items(Generated::A, Generated::B);
    let by_hand = || items(ByHand::A, ByHand::B);
    let erased = || items::<Box<dyn Erased>>(|a| Box::new(a), |b| Box::new(b));
    let jobs = vec![
        (
            "generated/enum call",
            vec![
                pass("generated", generated(), read),
                pass("by hand", by_hand(), read),
                pass("enum_dispatch", items(ByEnumDispatch::A, ByEnumDispatch::B), |r| {
                    r.dispatch(7)
                }),
            ],
        ),
        (
            "generated/enum product",
            vec![pass("generated", generated(), open), pass("by hand", by_hand(), open)],
        ),
        (
            "generated/dyn call",
            vec![
                pass("generated", items(DynReader::new, DynReader::new), read),
                pass("by hand", items::<Box<dyn Reader>>(|a| Box::new(a), |b| Box::new(b)), read),
            ],
        ),
        (
            "generated/dyn product",
            vec![
                pass("generated", items(DynStore::new, DynStore::new), open),
                pass("by hand", erased(), |store| black_box(store.open_boxed(3)).read(7)),
            ],
        ),
        (
            "generated/dyn future",
            vec![
                pass("generated", items(DynFetch::new, DynFetch::new), |f| now(f.fetch(7))),
                pass("by hand", erased(), |f| now(f.fetch_boxed(7))),
                pass("dynosaur", items(Dynosaur::new_box, Dynosaur::new_box), |f| now(f.fetch(7))),
            ],
        ),
    ];
    for (job, contenders) in &jobs {
        assert!(contenders.iter().all(|(_, pass)| pass() == contenders[0].1()), "{job}");
    }
    jobs
}

/// All of one type and then all of the other, so that no wrong guess hides a small difference.
fn items<T>(a: fn(Kind<0>) -> T, b: fn(Kind<1>) -> T) -> Vec<T> {
    (0..ITEMS as u64).map(|n| if n < ITEMS as u64 / 2 { a(Kind(n)) } else { b(Kind(n)) }).collect()
}

fn pass<T: 'static>(
    name: &'static str,
    all: Vec<T>,
    call: impl Fn(&T) -> u64 + 'static,
) -> Contender {
    (name, Box::new(move || all.iter().map(|item| call(black_box(item))).sum()))
}

fn now(future: impl Future<Output = u64>) -> u64 {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => unreachable!("these futures wait for nothing"),
    }
}
