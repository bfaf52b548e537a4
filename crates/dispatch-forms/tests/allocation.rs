//! The count of allocations covers the whole process, so this test has a binary to itself.

use std::{alloc::System, hint::black_box};

use dispatch_forms::{enum_form, forms};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use support::now;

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

#[enum_form(Store)]
enum OpenStore {
    Small(Number<u8>),
    Other(DynStore),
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

#[forms(dyn = InlineSmall, inline = 32, inline_futures = 64)]
trait Small {
    fn finish(self) -> u64;
    async fn wait(&self, other: &u64) -> u64;
}

impl<T: Copy> Small for Number<T> {
    fn finish(self) -> u64 {
        7
    }

    async fn wait(&self, other: &u64) -> u64 {
        let held = self.0;
        std::future::ready(()).await;
        black_box(held);
        *other
    }
}

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Aligned(#[allow(dead_code, reason = "it gives the type a size")] u8);

/// How often `job`, which must give 7, allocates.
fn count(job: impl Fn() -> u64) -> usize {
    // The harness's own thread may allocate during one try, but not during all.
    let once = |_| {
        let region = Region::new(ALLOCATOR);
        assert_eq!(job(), 7);
        region.change().allocations
    };
    (0..100).map(once).min().unwrap()
}

/// How often a product and a future allocate.
fn allocations(store: &impl Store) -> [usize; 2] {
    [count(|| black_box(store.open()).unwrap().read()), count(|| now(store.size()))]
}

/// The same for an inline wrapper of `contents`, and for its future.
fn inline_allocations<T: Copy + 'static>(contents: T) -> [usize; 2] {
    let held = InlineSmall::new(Number(contents));
    [count(|| black_box(InlineSmall::new(Number(contents))).finish()), count(|| now(held.wait(&7)))]
}

#[test]
fn only_the_dyn_form_allocates_and_only_for_what_it_does_not_hold_inline() {
    assert_eq!(allocations(&AnyStore::from(Number(7_u8))), [0, 0]);
    assert_eq!(allocations(&AnyStore::from(Number(7_u64))), [0, 0]);
    assert_eq!(allocations(&DynStore::new(Number(7_u64))), [1, 1]);

    // An open enum pays for a box only in its last variant.
    assert_eq!(allocations(&OpenStore::from(Number(7_u8))), [0, 0]);
    assert_eq!(allocations(&OpenStore::from(DynStore::new(Number(7_u32)))), [1, 1]);

    assert_eq!(inline_allocations([0_u8; 8]), [0, 0]);
    assert_eq!(inline_allocations([0_u8; 32]), [0, 0]);
    assert_eq!(inline_allocations([0_u8; 33]), [1, 0]);
    assert_eq!(inline_allocations([0_u8; 65]), [1, 1]);
    assert_eq!(inline_allocations(Aligned(0)), [1, 1]);
}
