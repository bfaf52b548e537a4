//! Data that moves while it is being read.

use std::{thread, time::Duration};

use bridge::{
    Adapter, Displayed, Edit, Filter, Input::*, ListLayout, ListView, Observers, Paged, Position,
    Transcript, VecAdapter,
};
use ratatui::layout::Position as Point;

use crate::support::{Drive, Plain, Remote, at};

fn numbers(len: usize) -> VecAdapter<usize, Displayed> {
    VecAdapter::new(0..len, Displayed)
}

fn transcript<A: Adapter>(adapter: A) -> ListView<A> {
    ListView::with_layout(adapter, ListLayout::default().transcript(Transcript::Normal))
        .stack_from_bottom(true)
}

/// Keeps the multiples of `step`, and takes several turns for a few thousand rows.
fn slowly(step: usize) -> impl Fn(&usize) -> bool {
    move |number| {
        thread::sleep(Duration::from_millis(if number % 1000 == 2 { 6 } else { 0 }));
        number % step == 0
    }
}

#[test]
fn a_filter_finishes_although_its_source_is_edited_in_every_frame() {
    let log = Filter::new(numbers(5000));
    let mut list = transcript(&log);
    log.set(slowly(100));
    for number in 5000..5300 {
        log.source().push(number);
        log.source().remove(at(0)).unwrap();
        list.frame(9, 2);
    }
    assert_eq!((list.settle(9, 2).replace('>', ""), list.count()), ("5100|5200".to_owned(), 50));
}

#[test]
fn a_reader_keeps_their_place_through_edits_and_filters() {
    // The selection is either on the row being read, or left at the end.
    for uses_wheel in [false, true] {
        let log = Filter::new(numbers(5000));
        let mut list = transcript(&log);
        list.frame(9, 3);
        match uses_wheel {
            true => _ = list.press(&[ScrollUp(Point::new(0, 0)); 599]),
            false => _ = list.select(Position::new(3200)),
        }
        let mut top = || list.settle(9, 3).replace('>', "").split('|').next().unwrap().to_owned();
        assert_eq!(top(), "3200");
        log.set(slowly(2));
        assert_eq!(top(), "3200");
        log.source().update(at(10), |number| *number += 1).unwrap();
        log.source().remove(at(0)).unwrap();
        assert_eq!(top(), "3200");
        for (step, shown) in [(3, "3201"), (4000, ""), (9999, "")] {
            log.set(slowly(step));
            assert_eq!(top(), shown);
        }
        log.clear();
        assert_eq!(top(), "3200");
    }
}

#[test]
fn keys_move_from_what_a_followed_log_shows() {
    let log = numbers(10);
    let mut list = transcript(&log);
    list.frame(9, 3);
    log.extend(10..1000);
    assert_eq!(list.frame(9, 3), "997|998|999");
    assert_eq!(list.press(&[Up]).frame(9, 3), "997|>998|999");
    log.extend(1000..1005);
    assert_eq!(list.frame(9, 3), ">998|999|1000", "the row that was reached stays in view");
    list.press(&[End]);
    log.extend(1005..1010);
    assert_eq!(list.frame(9, 3), "1007|1008|1009");
    assert_eq!(list.press(&[Down]).frame(9, 3), "1007|1008|>1009");
}

#[test]
fn a_click_means_the_row_that_was_drawn() {
    let log = numbers(100);
    let mut list = transcript(&log);
    list.frame(9, 3);
    log.extend(100..105);
    log.remove(at(0)).unwrap();
    assert_eq!(list.visible_range(), Position::new(96)..Position::new(99));
    assert_eq!(list.press(&[Click(Point::new(0, 0))]).selected_item(), Some(97));

    assert_eq!((list.frame(9, 3).as_str(), list.is_at_end()), (">97|98|99", false));
    log.sort_by(|a, b| b.cmp(a));
    assert_eq!(list.item_at(list.row_at(Point::new(0, 2)).unwrap().position()), Some(99));
    log.retain(|&number| number != 98);
    assert_eq!(list.row_at(Point::new(0, 1)), None);
    list.press(&[End]).frame(9, 3);
    assert!(list.is_at_end());
}

#[test]
fn a_paged_list_opens_where_it_was_asked_to_before_its_count_came() {
    let paged = || Paged::new(Remote::new(0..1000), Plain);
    assert_eq!(ListView::new(paged()).stack_from_bottom(true).settle(9, 2), "998|>999");
    for (wanted, shown) in [(500, ">500|501"), (5000, ">0|1")] {
        let mut list = ListView::new(paged());
        list.select(Position::new(wanted));
        assert_eq!(list.settle(9, 2), shown);
    }
}

#[test]
fn a_hidden_selection_rests_on_the_nearest_match_until_its_row_returns() {
    let filter = Filter::new(numbers(1000));
    let mut list = ListView::new(&filter);
    list.select(Position::new(14));
    filter.set(|number| number % 10 == 0);
    assert_eq!(list.selected_item(), Some(10));
    filter.source().remove(at(0)).unwrap();
    filter.clear();
    assert_eq!(list.selected_item(), Some(14));

    filter.set(|number| number % 10 == 0);
    list.press(&[Down]);
    filter.clear();
    assert_eq!(list.selected_item(), Some(20), "the user has moved on");
}

#[test]
fn edits_move_the_selection_of_rows_that_have_no_ids() {
    let rows = bridge::from_fn(9, |index| index, Displayed);
    let mut list = ListView::new(&rows);
    list.select(Position::new(5));
    rows.edited(Edit::Removed { at: Position::new(0), count: 2 });
    assert_eq!((list.count(), list.place()), (7, Some(3)));
}

/// Shows another adapter's rows last first, and passes on its observers.
struct Reversed<A>(A);

impl<A: Adapter> Adapter for Reversed<A> {
    type Item = A::Item;
    type View = A::View;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn item(&self, position: Position) -> Option<A::Item> {
        self.0.item(Position::new(self.len().checked_sub(position.get() + 1)?))
    }

    fn view(&self, position: Position, old: Option<A::View>) -> Option<A::View> {
        self.0.view(Position::new(self.len().checked_sub(position.get() + 1)?), old)
    }

    fn observers(&self) -> Option<&Observers> {
        self.0.observers()
    }
}

#[test]
fn edits_are_not_trusted_through_an_adapter_that_may_reorder_them() {
    let odd = Filter::new(Reversed(numbers(6)));
    odd.set(|number| number % 2 == 1);
    odd.source().0.remove(at(0)).unwrap();
    assert_eq!(ListView::new(&odd).frame(3, 3), ">5|3|1");
}
