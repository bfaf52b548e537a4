//! How an adapter tells its views, and anyone else, that its rows have changed.

use std::{
    cell::{Cell, RefCell},
    fmt,
    rc::{Rc, Weak},
};

use crate::{
    adapter::Adapter,
    edit::{Changes, Edit},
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
pub struct Observers(Rc<Lists>);

#[derive(Default)]
struct Lists {
    observers: List,
    watches: RefCell<Vec<Weak<Notes>>>,
}

type List = RefCell<Vec<(Rc<()>, Rc<dyn Fn(Change, &[Edit])>)>>;

impl Observers {
    /// Calls `observer` with each change, until the subscription is dropped.
    pub fn subscribe(&self, observer: impl Fn(Change) + 'static) -> Subscription {
        self.subscribe_to_edits(move |change, _| observer(change))
    }

    /// Also gives `observer` the edits that a change consists of, or none if they are not known.
    /// [`Filter`](crate::Filter) and [`Headed`](crate::Headed) work theirs out only when they are
    /// next read, so those reach views but not observers.
    pub fn subscribe_to_edits(&self, observer: impl Fn(Change, &[Edit]) + 'static) -> Subscription {
        let key = Rc::new(());
        self.0.observers.borrow_mut().push((Rc::clone(&key), Rc::new(observer)));
        Subscription { lists: Rc::downgrade(&self.0), key }
    }

    /// Tells every observer, newest first. They may read and edit the adapter, subscribe and
    /// unsubscribe. One that joins meanwhile hears from the next change on; one that leaves hears
    /// no more.
    pub fn notify(&self, change: Change) {
        self.announce(change, &[]);
    }

    /// Notifies of a [`Change::Changed`] that consists of these `edits`, in order. Views and
    /// filters then look at those rows only, if the adapter [says so](Adapter::reports_edits).
    pub fn notify_edits(&self, edits: &[Edit]) {
        if !edits.is_empty() {
            self.announce(Change::Changed, edits);
        }
    }

    /// Watches come first, so that an observer which edits the adapter cannot disorder them.
    pub(crate) fn announce(&self, change: Change, edits: &[Edit]) {
        self.record(change, edits);
        self.tell(change, edits);
    }

    /// Notes a change for each [`Watch`], and runs none of the program's code.
    pub(crate) fn record(&self, change: Change, edits: &[Edit]) {
        self.0
            .watches
            .borrow_mut()
            .retain(|notes| notes.upgrade().inspect(|notes| notes.add(change, edits)).is_some());
    }

    pub(crate) fn record_if(&self, has_happened: bool, change: Change, edits: &[Edit]) {
        if has_happened {
            self.record(change, edits);
        }
    }

    /// Records all that `source` has heard, for rows that have `above` others above them here.
    pub(crate) fn relay(&self, source: &Watch, changes: &Changes, above: usize) {
        let Some(greatest) = changes.greatest else { return };
        let edits: Vec<_> = changes.edits.iter().map(|edit| edit.below(above)).collect();
        self.record_if(!edits.is_empty(), greatest.min(Change::Changed), &edits);
        let vague = changes.vague.map(|vague| vague.min(Change::Changed));
        let vague = if source.is_invalid() { Some(Change::Invalidated) } else { vague };
        vague.inspect(|&vague| self.record(vague, &[]));
    }

    /// Calls the observers, and leaves the watches to [`record`](Self::record).
    pub(crate) fn tell(&self, change: Change, edits: &[Edit]) {
        let listeners = self.0.observers.borrow().clone();
        for (key, observer) in listeners.iter().rev() {
            if self.0.observers.borrow().iter().any(|(live, _)| Rc::ptr_eq(live, key)) {
                observer(change, edits);
            }
        }
    }
}

impl fmt::Debug for Observers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Observers").field(&self.0.observers.borrow().len()).finish()
    }
}

/// Keeps an observer subscribed.
#[derive(Debug)]
#[must_use = "dropping it unsubscribes the observer"]
pub struct Subscription {
    lists: Weak<Lists>,
    key: Rc<()>,
}

impl Drop for Subscription {
    fn drop(&mut self) {
        let Some(lists) = self.lists.upgrade() else { return };
        let list = &lists.observers;
        let at = list.borrow().iter().position(|(key, _)| Rc::ptr_eq(key, &self.key));
        // The observer may own subscriptions too, so it is dropped only once the list is free.
        let removed = at.map(|at| list.borrow_mut().remove(at));
        drop(removed);
    }
}

/// Takes note of changes, so that a thousand edits cost one repair.
///
/// A filter records its edits when it is read, so ask an adapter for its length before asking this.
#[derive(Debug)]
pub(crate) struct Watch(Rc<Notes>);

#[derive(Debug, Default)]
struct Notes {
    changes: RefCell<Changes>,
    invalid: Cell<bool>,
    takes_edits: bool,
}

impl Watch {
    pub(crate) fn new(adapter: &impl Adapter) -> Self {
        // A filter may have edits to record, and those are already past.
        adapter.len();
        let notes = Rc::new(Notes { takes_edits: adapter.reports_edits(), ..Notes::default() });
        if let Some(observers) = adapter.observers() {
            let mut watches = observers.0.watches.borrow_mut();
            watches.retain(|notes| notes.strong_count() > 0);
            watches.push(Rc::downgrade(&notes));
        }
        Self(notes)
    }

    /// What has happened since the last call, if anything has.
    #[inline]
    pub(crate) fn take(&self) -> Option<Changes> {
        let has_news = self.0.changes.borrow().greatest.is_some();
        has_news.then(|| self.0.changes.take())
    }

    #[inline]
    pub(crate) fn is_invalid(&self) -> bool {
        self.0.invalid.get()
    }
}

impl Notes {
    fn add(&self, change: Change, edits: &[Edit]) {
        self.changes.borrow_mut().add(change, if self.takes_edits { edits } else { &[] });
        if change != Change::Loaded {
            self.invalid.set(change == Change::Invalidated);
        }
    }
}
