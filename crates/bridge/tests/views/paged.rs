use std::{num::NonZeroUsize, ops::Range};

use bridge::{Adapter, Filter, Input::*, ListView, PageSource, Paged, Position, RowId};

use crate::support::{Drive, Plain, Remote};

fn paged(source: impl PageSource<Item = i64>, size: usize, pages: usize) -> Paged<i64, Plain> {
    let [size, pages] = [size, pages].map(|n| NonZeroUsize::new(n).unwrap());
    Paged::new(source, Plain).page_size(size).cached_pages(pages)
}

#[test]
fn only_what_is_shown_is_fetched_and_old_pages_are_dropped() {
    let remote = Remote::new(0..100_000);
    let mut list = ListView::new(paged(remote.clone(), 10, 2));
    let stalled = remote.0.lock().unwrap();
    assert_eq!(list.frame(9, 1), ">loading…");
    assert!(list.selected().is_some() && list.selected_item().is_none());
    drop(stalled);
    assert_eq!(list.settle(9, 2), ">0|1");

    assert_eq!(list.press(&[End]).settle(9, 2), "99998|>99999");
    list.select(Position::new(500));
    assert_eq!(list.settle(9, 2), ">500|501");
    assert_eq!(remote.with(|server| server.fetched.clone()), [0..10, 99_990..100_000, 500..510]);
    assert_eq!(list.id_at(Position::new(0)), None);

    remote.with(|server| server.rows.reverse());
    list.adapter().refresh();
    assert_eq!(list.settle(9, 2), ">500|499");
    assert!(remote.with(|server| server.fetched.len()) <= 6);
}

#[test]
fn a_cache_smaller_than_the_screen_still_fills_it() {
    let mut list = ListView::new(paged(Remote::new(0..100), 1, 1));
    let expected: Vec<_> = (0..40).map(|n| n.to_string()).collect();
    assert_eq!(list.settle(9, 40), format!(">{}", expected.join("|")));
}

#[test]
fn a_failure_is_shown_until_it_is_retried_even_through_a_filter() {
    let remote = Remote::new(0..6);
    remote.with(|server| server.broken_from = Some(4));
    let filter = Filter::new(paged(remote.clone(), 2, 1));
    filter.set(|number| number % 2 == 1);
    let mut list = ListView::new(&filter);
    assert!(list.settle(40, 3).ends_with("1|3|cannot load: offline (Enter retries)"));
    assert!(filter.source().error().is_some());

    remote.with(|server| server.broken_from = None);
    assert!(list.settle(40, 3).contains("offline"));
    assert_eq!(list.press(&[End, Activate]).settle(40, 3), "1|3|>5");
    assert_eq!(filter.source().error(), None);
}

#[test]
fn a_source_that_shrinks_unannounced_is_counted_again_on_retry() {
    let remote = Remote::new(0..20);
    let mut list = ListView::new(paged(remote.clone(), 10, 4));
    list.settle(60, 1);
    remote.with(|server| server.rows.truncate(15));
    assert!(list.press(&[End]).settle(60, 1).contains("asked for 10 rows and got 5"));
    assert_eq!(list.press(&[Activate]).settle(60, 1), ">14");
}

/// Panics when first counted, and cannot say where an id is.
struct Fragile(bool, Remote);

impl PageSource for Fragile {
    type Item = i64;
    type Error = &'static str;

    fn count(&mut self) -> Result<usize, &'static str> {
        assert!(std::mem::replace(&mut self.0, true), "as planned");
        self.1.count()
    }

    fn fetch(&mut self, rows: Range<usize>) -> Result<Vec<(RowId, i64)>, &'static str> {
        self.1.fetch(rows)
    }
}

#[test]
fn a_source_may_panic_and_need_not_know_where_an_id_is() {
    let remote = Remote::new(0..3000);
    let mut list = ListView::new(paged(Fragile(false, remote.clone()), 10, 4));
    assert_eq!(list.settle(60, 1), ">cannot load: the source panicked (Enter retries)");
    list.adapter().retry();
    assert_eq!(list.settle(60, 1), ">0");
    remote.with(|server| server.rows.reverse());
    list.adapter().refresh();
    assert_eq!((list.settle(60, 1).as_str(), list.place()), (">0", Some(2999)));
}
