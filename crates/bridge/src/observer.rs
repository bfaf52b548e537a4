//! How an adapter tells its views, and anyone else, that its rows have changed.

use std::{
    cell::{Cell, RefCell},
    fmt,
    rc::{Rc, Weak},
};

/// What happened to an adapter's rows. Each kind allows all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Change {
    /// Rows that were loading have arrived, or failed. No other row differs.
    Loaded,
    /// Rows were added at the end.
    Appended,
    /// Anything may differ. This is always a safe thing to say.
    Changed,
    /// The data is unusable. Views show no rows until more are appended or changed.
    Invalidated,
}

/// Those who listen to one adapter. A clone is another handle to the same listeners.
#[derive(Clone, Default)]
pub struct Observers(Rc<List>);

type List = RefCell<Vec<(Rc<()>, Rc<dyn Fn(Change)>)>>;

impl Observers {
    /// Calls `observer` with each change, until the subscription is dropped.
    pub fn subscribe(&self, observer: impl Fn(Change) + 'static) -> Subscription {
        let key = Rc::new(());
        self.0.borrow_mut().push((Rc::clone(&key), Rc::new(observer)));
        Subscription { list: Rc::downgrade(&self.0), key }
    }

    /// Tells every observer, newest first. They may read and edit the adapter, subscribe and
    /// unsubscribe. One that joins meanwhile hears from the next change on; one that leaves hears
    /// no more.
    pub fn notify(&self, change: Change) {
        let listeners = self.0.borrow().clone();
        for (key, observer) in listeners.iter().rev() {
            if self.0.borrow().iter().any(|(live, _)| Rc::ptr_eq(live, key)) {
                observer(change);
            }
        }
    }
}

impl fmt::Debug for Observers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Observers").field(&self.0.borrow().len()).finish()
    }
}

/// Keeps an observer subscribed.
#[derive(Debug)]
#[must_use = "dropping it unsubscribes the observer"]
pub struct Subscription {
    list: Weak<List>,
    key: Rc<()>,
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let Some(list) = self.list.upgrade() else { return };
        let at = list.borrow().iter().position(|(key, _)| Rc::ptr_eq(key, &self.key));
        // The observer may own subscriptions too, so it is dropped only once the list is free.
        let removed = at.map(|at| list.borrow_mut().remove(at));
        drop(removed);
    }
}

/// An observer that only takes note, so that a thousand edits cost one repair.
#[derive(Debug)]
pub(crate) struct Watch {
    notes: Rc<Notes>,
    _subscription: Option<Subscription>,
}

#[derive(Debug, Default)]
struct Notes {
    greatest: Cell<Option<Change>>,
    invalid: Cell<bool>,
}

impl Watch {
    /// Watches `observers`, and calls `then` once each change is noted.
    pub(crate) fn new(observers: Option<&Observers>, then: impl Fn(Change) + 'static) -> Self {
        let notes = Rc::new(Notes::default());
        let noted = Rc::clone(&notes);
        let observer = move |change| {
            noted.greatest.set(noted.greatest.get().max(Some(change)));
            if change != Change::Loaded {
                noted.invalid.set(change == Change::Invalidated);
            }
            then(change);
        };
        Self { notes, _subscription: observers.map(|observers| observers.subscribe(observer)) }
    }

    /// The greatest change since the last call.
    #[inline]
    pub(crate) fn take(&self) -> Option<Change> {
        self.notes.greatest.take()
    }

    #[inline]
    pub(crate) fn is_invalid(&self) -> bool {
        self.notes.invalid.get()
    }
}
