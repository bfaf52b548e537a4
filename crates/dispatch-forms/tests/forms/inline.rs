//! Wrappers that hold small contents and futures themselves. `allocation.rs` counts the boxes.

use std::{
    any::Any,
    cell::Cell,
    future::{pending, poll_fn},
    panic::{AssertUnwindSafe, catch_unwind},
    pin::{Pin, pin},
    rc::Rc,
    task::{Context, Poll, Waker},
};

use dispatch_forms::forms;

use crate::{block_on, sent};

#[forms(dyn = DynCounter, inline = 32, inline_futures = 64)]
trait Counter: Any + Clone {
    fn bump(&self) -> u8;
    fn label(&mut self, other: &str) -> &mut u8;
    fn pinned(self: Pin<&mut Self>) -> u8;
    fn finish(self) -> u8;
    fn finish_boxed(self: Box<Self>) -> u8;
    fn fail(self);
    async fn wait(&self, token: Rc<()>);
    async fn echo(&self, text: &str) -> String;
}

/// `Padding` decides whether it, and its future, fit inline. `alive` counts the copies.
#[derive(Clone)]
struct Probe<Padding> {
    count: Cell<u8>,
    alive: Rc<()>,
    padding: Padding,
}

#[derive(Clone, Default)]
#[repr(align(64))]
struct Aligned;

impl<Padding: Clone + Unpin + 'static> Counter for Probe<Padding> {
    fn bump(&self) -> u8 {
        assert!((&raw const *self).is_aligned());
        self.count.update(|count| count + 1);
        self.count.get()
    }

    fn label(&mut self, _: &str) -> &mut u8 {
        self.count.get_mut()
    }

    fn pinned(self: Pin<&mut Self>) -> u8 {
        self.count.get()
    }

    fn finish(self) -> u8 {
        self.count.get()
    }

    fn finish_boxed(self: Box<Self>) -> u8 {
        self.count.get()
    }

    fn fail(self) {
        panic!("{} are alive", Rc::strong_count(&self.alive));
    }

    async fn wait(&self, token: Rc<()>) {
        let held = (self.padding.clone(), token);
        pending::<()>().await;
        drop(held);
    }

    async fn echo(&self, text: &str) -> String {
        // The future points into itself while it waits.
        let (own, mut has_waited) = ([text], false);
        let borrowed = &own;
        poll_fn(|_| {
            if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        borrowed[0].to_owned()
    }
}

/// Runs `check` on contents that fit, that are too large, and that are too strictly aligned. Then
/// each must have been dropped exactly once.
fn for_each_size(check: impl Fn(DynCounter)) {
    fn probe<Padding: Clone + Unpin + 'static>(padding: Padding, alive: &Rc<()>) -> DynCounter {
        DynCounter::new(Probe { count: Cell::new(0), alive: alive.clone(), padding })
    }
    let alive = Rc::new(());
    [probe((), &alive), probe([0_u64; 40], &alive), probe(Aligned, &alive)]
        .into_iter()
        .for_each(check);
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn each_receiver_reaches_the_contents_wherever_the_wrapper_has_moved() {
    for_each_size(|counter| {
        assert_eq!(counter.bump(), 1);
        let mut moved = vec![counter].remove(0);
        *moved.label("other") += 10;
        assert_eq!((moved.bump(), Pin::new(&mut moved).pinned()), (12, 12));
        assert_eq!(DynCounter::finish_boxed(Box::new(moved.clone())), 12);
        assert_eq!(moved.finish(), 12);
    });
}

#[test]
fn a_panic_in_a_method_that_consumes_the_contents_drops_them_once() {
    for_each_size(|counter| assert!(catch_unwind(AssertUnwindSafe(|| counter.fail())).is_err()));
}

#[test]
fn a_panic_while_dropping_the_contents_drops_their_fields_once() {
    #[derive(Clone)]
    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("dropped");
        }
    }

    let alive = Rc::new(());
    let counter =
        DynCounter::new(Probe { count: Cell::new(0), alive: alive.clone(), padding: Bomb });
    assert!(catch_unwind(AssertUnwindSafe(|| drop(counter))).is_err());
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_cancelled_future_drops_what_it_holds() {
    for_each_size(|counter| {
        let token = Rc::new(());
        drop(counter.wait(token.clone()));
        {
            let waiting = pin!(counter.wait(token.clone()));
            assert!(waiting.poll(&mut Context::from_waker(Waker::noop())).is_pending());
            assert_eq!(Rc::strong_count(&token), 2);
        }
        assert_eq!(Rc::strong_count(&token), 1);
    });
}

#[test]
fn a_future_may_borrow_its_arguments_and_itself() {
    for_each_size(|counter| assert_eq!(block_on(counter.echo(&String::from("a"))), "a"));
}

#[test]
fn inline_contents_can_be_downcast() {
    let mut counter =
        DynCounter::new(Probe { count: Cell::new(4), alive: Rc::new(()), padding: () });
    counter.downcast_mut::<Probe<()>>().unwrap().count.set(5);
    assert_eq!(counter.downcast_ref::<Probe<()>>().unwrap().count.get(), 5);
    assert!(counter.downcast_ref::<Probe<u8>>().is_none());
}

#[test]
fn a_wrapper_and_its_futures_are_as_sendable_as_the_trait_says() {
    const BYTES: usize = 16;

    #[forms(dyn = DynClock, inline = BYTES, inline_futures = 2 * BYTES)]
    trait Clock<Unit>: Send + Sync {
        fn now(&self) -> impl Future<Output = Unit> + Send;
        fn unpinned(&self) -> impl Future<Output = u8> + Unpin;
    }

    #[forms(dyn = DynView<'a>, inline_futures = 32)]
    trait View {
        async fn first(&self) -> u8;
    }

    impl Clock<u8> for u8 {
        async fn now(&self) -> u8 {
            *self
        }
        fn unpinned(&self) -> impl Future<Output = u8> + Unpin {
            std::future::ready(*self)
        }
    }

    impl View for &[u8] {
        async fn first(&self) -> u8 {
            self[0]
        }
    }

    let clock = sent(DynClock::new(3));
    assert_eq!((block_on(sent(sent(&clock).now())), block_on(&mut clock.unpinned())), (3, 3));
    assert_eq!(block_on(DynView::new(&[7, 8][..]).first()), 7);
    assert_eq!(size_of_val(&clock), BYTES + 4 * size_of::<usize>());
}
