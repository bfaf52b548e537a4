//! A store makes a reader of 24 bytes, which is called once and dropped.

use std::hint::black_box;

use dispatch_forms::{enum_form, forms};
use support::Bench;

#[forms(dyn = DynReader)]
trait Reader {
    fn remaining(&self) -> u64;
}

#[forms(dyn = DynStore)]
trait Store {
    #[forms(dyn = DynReader)]
    type Reader: Reader;

    fn open(&self, key: u64) -> Self::Reader;
}

#[enum_form(Store)]
enum AnyStore {
    Disk(Disk),
    Memory(Memory),
}

/// An enum that other crates can add to.
#[enum_form(Store)]
enum OpenStore {
    Disk(Disk),
    Memory(Memory),
    Other(DynStore),
}

// A trait has one wrapper, so the inline ones come from a second declaration of the two traits.
mod inline {
    use dispatch_forms::forms;

    #[forms(foreign = super::Reader, dyn = InlineReader, inline = 32)]
    pub(super) trait Reader {
        fn remaining(&self) -> u64;
    }

    #[forms(foreign = super::Store, dyn = InlineStore)]
    pub(super) trait Store {
        #[forms(dyn = InlineReader)]
        type Reader: super::Reader;

        fn open(&self, key: u64) -> Self::Reader;
    }
}

pub(crate) fn make(bench: &mut Bench) {
    fn client(store: &impl Store) -> u64 {
        // The reader must really be made, as it is when a program keeps it or passes it on.
        let reader = black_box(store).open(black_box(3));
        black_box(&reader).remaining()
    }
    let (fixed, chosen, boxed) = (Disk(512), AnyStore::Disk(Disk(512)), DynStore::new(Disk(512)));
    let (open, inline) = (OpenStore::Disk(Disk(512)), inline::InlineStore::new(Disk(512)));
    let all = [client(&fixed), client(&chosen), client(&boxed), client(&open), client(&inline)];
    assert_eq!(all, [512; 5]);
    assert_eq!(client(&OpenStore::from(DynStore::new(OpenStore::from(Memory(8))))), 5);
    assert_eq!(client(&AnyStore::Memory(Memory(8))), 5);
    bench
        .job("situations/making a small product", 1)
        .with("static", || client(&fixed))
        .with("enum", || client(&chosen))
        .with("dyn", || client(&boxed))
        .with("open enum", || client(&open))
        .with("inline dyn", || client(&inline))
        .run();
}

/// Blocks of this many bytes.
struct Disk(u64);

struct Block {
    start: u64,
    end: u64,
    read: u64,
}

impl Store for Disk {
    type Reader = Block;

    fn open(&self, key: u64) -> Block {
        Block { start: key * self.0, end: (key + 1) * self.0, read: 0 }
    }
}

impl Reader for Block {
    fn remaining(&self) -> u64 {
        self.end - self.start - self.read
    }
}

/// This many bytes.
struct Memory(u64);

struct Tail(u64);

impl Store for Memory {
    type Reader = Tail;

    fn open(&self, key: u64) -> Tail {
        Tail(self.0 - key)
    }
}

impl Reader for Tail {
    fn remaining(&self) -> u64 {
        self.0
    }
}
