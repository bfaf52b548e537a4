//! What `inline` and `inline_futures` save and cost, beside the other ways to call an `async fn`
//! through `dyn`.

use std::{hint::black_box, mem::MaybeUninit};

use dispatch_forms::forms;
use dynify::Dynify;
use support::{Bench, now};

fn main() {
    support::run(&[products, futures]);
}

#[forms(dyn = BoxedReader)]
trait Reader {
    fn read(&self) -> u64;
}

#[forms(foreign = crate::Reader, dyn = InlineReader, inline = 32)]
trait Inlined {
    fn read(&self) -> u64;
}

/// It has `WORDS` of eight bytes.
#[derive(Clone, Copy)]
struct Block<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Reader for Block<WORDS> {
    fn read(&self) -> u64 {
        self.0[0] + self.0[WORDS - 1]
    }
}

fn products(bench: &mut Bench) {
    fn make<B: Copy, R: Reader>(block: B, wrap: fn(B) -> R) -> impl Fn() -> u64 {
        // Through a pointer that the compiler cannot see, as a factory's virtual call is.
        let pass = move || black_box(&black_box(wrap)(black_box(block))).read();
        assert_eq!(pass(), 2);
        pass
    }
    fn call<R: Reader>(wrap: fn(Block<3>) -> R) -> impl Fn() -> u64 {
        let all = Vec::from_iter((0..1024).map(|_| wrap(Block([1; 3]))));
        let pass = move || black_box(&all).iter().map(R::read).sum();
        assert_eq!(pass(), 2048);
        pass
    }
    bench
        .job("inline/make, call and drop 24 bytes", 1)
        .with("boxed", make(Block([1; 3]), BoxedReader::new))
        .with("inline", make(Block([1; 3]), InlineReader::new))
        .run();
    bench
        .job("inline/the same with 64 bytes, which do not fit", 1)
        .with("boxed", make(Block([1; 8]), BoxedReader::new))
        .with("inline", make(Block([1; 8]), InlineReader::new))
        .run();
    bench
        .job("inline/a call on one of 1,024 in a vector", 1024)
        .with("boxed", call(BoxedReader::new))
        .with("inline", call(InlineReader::new))
        .run();
}

#[forms(dyn = BoxedFetch)]
#[dynosaur::dynosaur(Dynosaur = dyn(box) Fetch, bridge(none))]
trait Fetch {
    async fn fetch(&self, at: u64) -> u64;
}

#[forms(foreign = crate::Fetch, dyn = InlineFetch, inline_futures = 128)]
trait InlinedFetch {
    async fn fetch(&self, at: u64) -> u64;
}

#[async_trait::async_trait]
trait ByAsyncTrait {
    async fn fetch_boxed(&self, at: u64) -> u64;
}

#[dynify::dynify(ByDynify)]
trait Dynified {
    async fn fetch_in_place(&self, at: u64) -> u64;
}

impl Fetch for u64 {
    async fn fetch(&self, at: u64) -> u64 {
        self ^ at
    }
}

#[async_trait::async_trait]
impl ByAsyncTrait for u64 {
    async fn fetch_boxed(&self, at: u64) -> u64 {
        self ^ at
    }
}

impl Dynified for u64 {
    async fn fetch_in_place(&self, at: u64) -> u64 {
        self ^ at
    }
}

fn futures(bench: &mut Bench) {
    const CALLS: usize = 1024;

    // Each call is awaited inside a running task, as it is in a program.
    macro_rules! task {
        ($held:ident = $value:expr, $at:ident => $awaited:expr) => {{
            let held = $value;
            let pass = move || {
                now(async {
                    let mut sum = 0;
                    for _ in 0..CALLS {
                        let ($held, $at) = (black_box(&held), black_box(3));
                        sum += $awaited;
                    }
                    sum
                })
            };
            assert_eq!(pass(), 4 * CALLS as u64);
            pass
        }};
    }
    let in_place = task!(held = &7_u64 as &dyn ByDynify, at => {
        let (mut stack, mut heap) = ([MaybeUninit::<u8>::uninit(); 128], Vec::<MaybeUninit<u8>>::new());
        held.fetch_in_place(at).init2(&mut stack, &mut heap).await
    });
    bench
        .job("inline-futures/call, await and drop", CALLS)
        .with("dynosaur", task!(held = Dynosaur::new_box(7), at => held.fetch(at).await))
        .with(
            "async-trait",
            task!(held = &7_u64 as &dyn ByAsyncTrait, at => held.fetch_boxed(at).await),
        )
        .with("dynify", in_place)
        .with("boxed", task!(held = BoxedFetch::new(7), at => held.fetch(at).await))
        .with("inline", task!(held = InlineFetch::new(7), at => held.fetch(at).await))
        .run();
}
