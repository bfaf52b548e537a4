use std::{
    marker::PhantomPinned,
    pin::{Pin, pin},
    rc::Rc,
    sync::Arc,
};

use dispatch_forms::{enum_form, forms, forward};

#[forms(dyn = DynSource)]
trait Source {
    fn pull(self: Pin<&mut Self>) -> u8;
    fn left(&self) -> u8;
}

struct Countdown(u8);
struct Rooted(PhantomPinned);

impl Source for Countdown {
    fn pull(mut self: Pin<&mut Self>) -> u8 {
        self.0 -= 1;
        self.0
    }
    fn left(&self) -> u8 {
        self.0
    }
}

impl Source for Rooted {
    fn pull(self: Pin<&mut Self>) -> u8 {
        7
    }
    fn left(&self) -> u8 {
        7
    }
}

fn pull<S: Source>(source: S) -> (u8, u8) {
    let mut source = pin!(source);
    (S::pull(source.as_mut()), S::left(&source))
}

#[test]
fn a_pinned_receiver_reaches_the_value() {
    #[enum_form(Source)]
    enum AnySource {
        Countdown(Countdown),
        Rooted(Pin<Box<Rooted>>),
    }

    struct Passed(Countdown);

    #[forward(Self(inner) => inner)]
    impl Source for Passed {}

    assert_eq!(pull::<&mut _>(&mut Countdown(3)), (2, 2));
    assert_eq!(pull(Box::new(Countdown(3))), (2, 2));
    assert_eq!(pull(Passed(Countdown(3))), (2, 2));
    assert_eq!(pull(AnySource::from(Countdown(3))), (2, 2));
    assert_eq!(pull(AnySource::from(Box::pin(Rooted(PhantomPinned)))), (7, 7));
    assert_eq!(pull(DynSource::new(Rooted(PhantomPinned))), (7, 7));
}

#[test]
fn a_product_need_not_be_unpin() {
    #[forms]
    trait Spring {
        fn source(&self) -> impl Source;
    }

    impl Spring for u8 {
        fn source(&self) -> impl Source {
            Rooted(PhantomPinned)
        }
    }

    #[enum_form(Spring)]
    enum AnySpring {
        Plain(u8),
        Boxed(Box<u8>),
    }

    assert_eq!(pull(AnySpring::from(Box::new(0)).source()), (7, 7));
}

#[test]
fn a_counted_receiver_is_the_pointer_that_the_form_holds() {
    #[forms(dyn = DynTask, shared)]
    trait Task: Send + Sync {
        fn address(self: Arc<Self>) -> *const ();
    }

    #[forms]
    trait Local {
        fn owners(self: Rc<Self>) -> usize;
    }

    impl Task for u8 {
        fn address(self: Arc<Self>) -> *const () {
            Arc::as_ptr(&self).cast()
        }
    }

    impl Local for u8 {
        fn owners(self: Rc<Self>) -> usize {
            Rc::strong_count(&self)
        }
    }

    #[enum_form(Task)]
    enum AnyTask {
        Number(Arc<u8>),
        Other(Arc<dyn Task>),
    }

    let (task, wrapper) = (Arc::new(1), DynTask::new(1));
    assert_eq!(Arc::new(AnyTask::Other(task.clone())).address(), task.address());
    assert_eq!(Arc::new(wrapper.clone()).address(), Arc::new(wrapper).address());
    assert_eq!(Local::owners(Rc::new(Rc::new(1))), 2);
}
