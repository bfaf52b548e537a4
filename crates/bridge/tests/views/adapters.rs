//! What each adapter adds to the common contract.

use std::{cell::Cell, thread, time::Duration};

use bridge::{
    Adapter, ChoiceMode, Displayed, Entry, Filter, Headed, Input::*, ListView, Location, Position,
    Query, RowId, TextView, VecAdapter,
};

use crate::support::{Drive, Plain, at, id_of, words};

#[test]
fn edits_past_the_end_are_refused() {
    let rows = words("a");
    assert_eq!(
        rows.remove(at(1)).unwrap_err().to_string(),
        "position 1 is past the end: the length is 1"
    );
    assert!(rows.insert(at(2), "b").is_err() && rows.update(at(1), |_| ()).is_err());
    assert!(rows.insert(at(1), "b").is_ok());
}

#[test]
fn many_checks_follow_a_sort() {
    let rows = VecAdapter::new(0..50_000, Displayed);
    let mut list = ListView::new(&rows).choice_mode(ChoiceMode::Multiple);
    (0..20_000).for_each(|index| list.set_checked(Position::new(index), true));
    rows.sort_by(|a, b| b.cmp(a));
    assert!(list.checked_positions().into_iter().map(Position::get).eq(30_000..50_000));
}

#[test]
fn nested_headers_have_ids_of_their_own() {
    let inner = Headed::new(words("b"), words("c"), words("d"));
    let outer = Headed::new(words("a"), inner, words("e"));
    for position in (0..5).map(Position::new) {
        let id = outer.id(position).unwrap();
        assert_eq!(outer.locate(id, Position::new(0)), Location::At(position));
        assert_eq!(outer.data_position(position), (position.get() == 2).then_some(at(0)));
    }
    let mut list = ListView::new(&outer);
    list.press(&[End]);
    outer.headers().push("a2");
    assert_eq!((list.place(), list.selected_item()), (Some(5), Some(Entry::Footer("e"))));
}

#[test]
fn a_filter_keeps_hidden_checks_and_the_focus_and_sees_new_rows() {
    let filter = Filter::new(words("ant bee cat"));
    let list = ListView::new(&filter).choice_mode(ChoiceMode::Multiple);
    let list = &mut list.empty_view(TextView::new("empty"));
    list.press(&[Down, Check]);
    filter.set(|word| word.starts_with('z'));
    assert_eq!(
        (list.frame(9, 1).as_str(), list.is_focusable(), list.checked_count()),
        ("empty", true, 1)
    );
    filter.clear();
    assert_eq!(list.frame(9, 3), "[ ] ant|>[x] bee|[ ] cat");
    filter.set(|word| word.starts_with('c'));
    filter.source().extend(["dog", "cow"]);
    assert_eq!(list.frame(9, 3), ">[ ] cat|[ ] cow|");
    assert_eq!(filter.data_position(Position::new(1)), Some(at(4)));
}

#[test]
fn a_long_filter_works_in_turns_and_the_selection_waits_for_its_row() {
    let filter = Filter::new(VecAdapter::new(0..3000_i64, Plain).ids(id_of));
    let mut list = ListView::new(&filter);
    list.select(Position::new(2001));
    filter.set(|number| {
        // Longer than a turn, so that each of these ends one.
        thread::sleep(Duration::from_millis(if number % 500 == 0 { 6 } else { 0 }));
        number % 3 == 0
    });
    assert!(list.is_busy() && filter.untested() > 2000 && list.selected_item().is_some());
    list.settle(9, 3);
    assert_eq!((list.count(), list.selected_item()), (1000, Some(2001)));
    assert!((0..1000).all(|n| filter.item(Position::new(n)) == Some(n as i64 * 3)));
}

#[test]
fn queries_ignore_case_and_width() {
    for (query, text, begins, occurs) in [
        ("", "", true, true),
        ("green t", "Iced GREEN tea", true, true),
        ("ea", "tea", false, true),
        ("ＴＥ", "tea", true, true),
        ("É", "thé", false, true),
        ("ΟΣ", "οδος", false, true),
        ("绿茶", "龙井绿茶", false, true),
        ("teas", "tea", false, false),
    ] {
        let query = Query::new(query);
        assert_eq!((query.begins_word(text), query.occurs_in(text)), (begins, occurs), "{text}");
    }
}

#[test]
fn invalidation_empties_a_view_until_rows_return() {
    let rows = bridge::from_fn(9, |n| n, Displayed).ids(|n| RowId::new(n as u64));
    let mut list = ListView::new(&rows);
    list.select(Position::new(5));
    rows.invalidate();
    assert_eq!((list.count(), list.selected()), (0, None));
    rows.reset(9);
    assert_eq!(list.place(), Some(5));
}

/// Has only the required methods, and tells no one when it changes.
struct Silent(Cell<usize>);

impl Adapter for Silent {
    type Item = usize;
    type View = TextView;

    fn len(&self) -> usize {
        self.0.get()
    }

    fn item(&self, position: Position) -> Option<usize> {
        Some(position.get()).filter(|&index| index < self.len())
    }

    fn view(&self, position: Position, _: Option<TextView>) -> Option<TextView> {
        self.item(position).map(TextView::new)
    }
}

#[test]
fn a_count_that_changes_without_a_notification_is_noticed() {
    let rows = Silent(Cell::new(9));
    let filter = Filter::new(&rows);
    filter.set(|n| n % 2 == 0);
    let (mut list, mut evens) =
        (ListView::new(&rows).choice_mode(ChoiceMode::Single), ListView::new(&filter));
    list.press(&[Check, End]).frame(9, 2);
    evens.press(&[End]);
    rows.0.set(4);
    assert_eq!((list.selected_item(), evens.selected_item()), (Some(3), Some(2)));
    assert_eq!((list.checked_positions(), list.checked_ids()), (vec![Position::new(0)], vec![]));
    rows.0.set(0);
    assert_eq!((list.frame(9, 1).as_str(), list.selected(), evens.selected()), ("", None, None));
}
