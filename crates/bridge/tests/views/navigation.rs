//! Keys, the mouse, scrolling and what a view reports.

use std::num::NonZeroU16;

use bridge::{
    ChoiceMode, Displayed, GridLayout, GridView, Input, Input::*, ListLayout, ListView, Outcome,
    Position, SelectionEvent, Transcript,
};
use ratatui::layout::Position as Point;

use crate::support::{Drive, at, words};

/// Draws after each input, and gives the last screen.
fn after(view: &mut impl Drive, inputs: &[Input], (width, height): (u16, u16)) -> String {
    inputs
        .iter()
        .fold(view.frame(width, height), |_, &input| view.press(&[input]).frame(width, height))
}

#[test]
fn keys_move_through_a_list() {
    let wheel = ScrollDown(Point::new(0, 0));
    let rows: &[(&str, &[Input], &str)] = &[
        ("a b c d", &[Up], ">a|b|c"),
        ("a b c d", &[Down, Down, Down, Down], "b|c|>d"),
        ("-a b -c d", &[Down], "b|-c|>d"),
        ("-a b -c d", &[Down, Up, Up], "-a|>b|-c"),
        ("-a -b -c -d", &[Down], "-b|-c|-d"),
        ("a b c d e f g", &[PageDown], ">c|d|e"),
        ("a b c d e f g", &[PageDown, PageDown, PageUp], ">c|d|e"),
        ("a b -c d e f g", &[PageDown], ">d|e|f"),
        ("a b -c -d", &[PageDown], ">b|-c|-d"),
        ("a b c d e f g", &[wheel], "d|e|f"),
        ("a b c d e f g", &[wheel, Down], ">b|c|d"),
        ("a 1/2/3/4/5 b", &[Down], ">1|>2|>3"),
        ("a 1/2/3/4/5 b", &[Down, Down], ">2|>3|>4"),
        ("a 1/2/3/4/5 b", &[Down, Down, Down, Down], "4|5|>b"),
        ("a 1/2/3/4/5 b", &[End, Up], ">3|>4|>5"),
        ("a 1/2/3/4/5 b", &[Down, PageDown], ">3|>4|>5"),
        ("a -b c", &[Click(Point::new(1, 1))], ">a|-b|c"),
        ("a -b c", &[Click(Point::new(1, 2)), Click(Point::new(9, 0))], "a|-b|>c"),
    ];
    for (items, inputs, expected) in rows {
        assert_eq!(
            after(&mut ListView::new(words(items)), inputs, (4, 3)),
            *expected,
            "{items} {inputs:?}"
        );
    }
}

#[test]
fn keys_move_through_a_grid() {
    let rows: &[(&str, &[Input], &str)] = &[
        ("a b c d e", &[Right, Right, Right], "c"),
        ("a b c d e", &[Down, Left], "d"),
        ("a b c d e", &[Right, Right, Next], "d"),
        ("a b c d e", &[Right, Right, Down], "e"),
        ("a b c d e", &[Down, Down], "d"),
        ("a -b c -d e f g", &[Right], "c"),
        ("a -b c -d e f g", &[Down], "g"),
        ("a b c -d e f", &[Down], "e"),
        ("a b c d e f g h i j", &[Right, PageDown], "h"),
        ("a b c d e", &[Click(Point::new(3, 1))], "e"),
    ];
    for (items, inputs, expected) in rows {
        let layout = GridLayout::default().columns(NonZeroU16::new(3).unwrap());
        let mut grid = GridView::with_layout(words(items), layout);
        after(&mut grid, inputs, (8, 2));
        assert_eq!(grid.selected_item(), Some(*expected), "{items} {inputs:?}");
    }
}

#[test]
fn a_change_or_a_resize_keeps_the_users_place() {
    let rows = words("a b c d e f g h");
    let mut list = ListView::new(&rows);
    assert_eq!(after(&mut list, &[Down], (4, 3)), "a|>b|c");
    rows.insert(at(0), "x").unwrap();
    assert_eq!(list.frame(4, 3), "a|>b|c");
    assert_eq!(after(&mut list, &[ScrollDown(Point::new(0, 0))], (4, 3)), "d|e|f");
    rows.remove(at(0)).unwrap();
    assert_eq!(list.frame(4, 3), "d|e|f");

    assert_eq!(list.select(Position::new(8)), None);
    list.select(Position::new(4));
    assert_eq!(after(&mut list, &[Down, Down], (4, 3)), "e|f|>g");
    assert_eq!([list.frame(4, 1), list.frame(0, 0), list.frame(4, 4)], [">g", "", "e|f|>g|h"]);
}

#[test]
fn a_transcript_follows_its_end() {
    for (mode, at_end, scrolled_up) in [
        (Transcript::Disabled, "b|>c", ">a|b"),
        (Transcript::Normal, ">c|d", ">a|b"),
        (Transcript::Always, ">c|d", "d|e"),
    ] {
        let rows = words("a b c");
        let list = ListView::with_layout(&rows, ListLayout::default().transcript(mode));
        let list = &mut list.stack_from_bottom(true);
        assert_eq!([list.frame(3, 4), list.frame(3, 2)], ["|a|b|>c", "b|>c"]);
        rows.push("d");
        assert_eq!(list.frame(3, 2), at_end, "{mode:?}");
        list.press(&[Home]);
        rows.push("e");
        assert_eq!(list.frame(3, 2), scrolled_up, "{mode:?}");
    }
}

#[test]
fn a_transcript_that_starts_empty_follows_its_first_rows() {
    let rows = words("");
    let mut list =
        ListView::with_layout(&rows, ListLayout::default().transcript(Transcript::Normal));
    list.frame(3, 2);
    rows.extend(["a", "b", "c"]);
    assert_eq!(list.frame(3, 2), "b|c");
}

#[test]
fn the_scrollbar_can_be_dragged_over_any_number_of_rows() {
    for len in [101, 10_000_001, usize::MAX] {
        let rows = bridge::from_fn(len, |n| len - n, Displayed);
        let mut list = ListView::with_layout(rows, ListLayout::default().scrollbar(true));
        let drag = [Click(Point::new(3, 0)), Drag(Point::new(0, 50))];
        assert_eq!(after(&mut list, &drag, (4, 3)), "3  │|2  │|1  █");
        assert_eq!(list.place(), Some(0));
        assert_eq!(after(&mut list, &[End, PageDown, Down, Next], (4, 3)), "3  │|2  │|>1  █");
    }
}

#[test]
fn choice_modes_say_what_a_click_checks() {
    for (mode, expected) in
        [(ChoiceMode::None, &[][..]), (ChoiceMode::Single, &[2]), (ChoiceMode::Multiple, &[0, 1])]
    {
        let mut list = ListView::new(words("a b c")).choice_mode(mode);
        list.press(&[Activate, Down, Check, Down, Activate]);
        assert!(
            matches!(list.handle(Activate), Outcome::Clicked(row) if row.position().get() == 2)
        );
        let checked: Vec<_> = list.checked_ids().iter().map(|id| id.get()).collect();
        assert_eq!(checked, expected);
    }
}

#[test]
fn selection_events_come_when_the_position_or_the_id_differs() {
    let rows = words("a b");
    let mut list = ListView::new(&rows);
    let mut event = || match list.selection_event()? {
        SelectionEvent::Selected(row) => Some(Some((row.position().get(), row.id()?.get()))),
        _ => Some(None),
    };
    assert_eq!([event(), event()], [Some(Some((0, 0))), None]);
    rows.push("c");
    assert_eq!(event(), None);
    rows.remove(at(0)).unwrap();
    assert_eq!(event(), Some(Some((0, 1))));
    rows.insert(at(0), "x").unwrap();
    assert_eq!(event(), Some(Some((1, 1))));
    rows.clear();
    assert_eq!([event(), event()], [Some(None), None]);
}

#[test]
fn swapping_the_adapter_starts_afresh_and_swapping_the_layout_does_not() {
    let (old, new) = (words("a b"), words("-x y z"));
    let mut list = ListView::new(None).choice_mode(ChoiceMode::Single);
    assert!(!list.is_focusable() && list.selected().is_none());
    list.set_adapter(Some(&old));
    list.press(&[Down, Check]).set_layout(ListLayout::default());
    assert_eq!(list.frame(6, 2), "( ) a|>(*) b");
    list.set_adapter(Some(&new));
    old.clear();
    assert_eq!(list.frame(6, 3), "    -x|>( ) y|( ) z");
}

#[test]
#[cfg(feature = "crossterm")]
fn crossterm_keys_with_control_are_left_alone() {
    use ratatui::crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

    let mut list = ListView::new(words("a b c"));
    for modifiers in [KeyModifiers::NONE, KeyModifiers::CONTROL] {
        list.handle_event(&Event::Key(KeyEvent::new(KeyCode::Down, modifiers)));
    }
    assert_eq!(list.selected_item(), Some("b"));
}
