//! The count of allocations covers the whole process, so this test has a binary to itself.

use std::{
    alloc::System,
    hint::black_box,
    pin::pin,
    task::{Context, Poll, Waker},
};

use dispatch_forms::{enum_form, forms};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

#[forms(dyn = DynReader)]
trait Reader {
    fn read(&self) -> u64;
}

#[forms(dyn = DynStore)]
trait Store {
    #[forms(dyn = DynReader)]
    type Reader: Reader;

    fn open(&self) -> Option<Self::Reader>;
    async fn size(&self) -> u64;
}

#[enum_form(Store)]
enum AnyStore {
    Small(Number<u8>),
    Large(Number<u64>),
}

#[derive(Clone, Copy)]
struct Number<T>(T);

impl<T: Copy + Into<u64>> Reader for Number<T> {
    fn read(&self) -> u64 {
        self.0.into()
    }
}

impl<T: Copy + Into<u64>> Store for Number<T> {
    type Reader = Self;

    fn open(&self) -> Option<Self> {
        Some(*self)
    }

    async fn size(&self) -> u64 {
        self.read()
    }
}

/// How often a product and a future allocate.
fn allocations(store: &impl Store) -> [usize; 2] {
    let context = || Context::from_waker(Waker::noop());
    let jobs: [&dyn Fn(); 2] =
        [&|| assert_eq!(black_box(store.open()).unwrap().read(), 7), &|| {
            assert_eq!(pin!(store.size()).poll(&mut context()), Poll::Ready(7));
        }];
    // The harness's own thread may allocate during one try, but not during all.
    jobs.map(|job| {
        let count = |_| {
            let region = Region::new(ALLOCATOR);
            job();
            region.change().allocations
        };
        (0..100).map(count).min().unwrap()
    })
}

#[test]
fn the_enum_form_never_allocates_and_the_dyn_form_does_once() {
    assert_eq!(allocations(&AnyStore::from(Number(7_u8))), [0, 0]);
    assert_eq!(allocations(&AnyStore::from(Number(7_u64))), [0, 0]);
    assert_eq!(allocations(&DynStore::new(Number(7_u64))), [1, 1]);
}
