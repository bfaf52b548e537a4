//! Snapshots. `|` ends a line and `>` starts the highlight.

use std::num::NonZeroU16;

use bridge::{
    Binder, ChoiceMode, Delegates, Displayed, GridLayout, GridView, Headed, Input::*, ListLayout,
    ListView, Outcome, RowView, Spinner, Stretch, TextView, VecAdapter, text_fn,
};
use ratatui::{
    buffer::Buffer,
    layout::{Position as Point, Rect},
    style::Style,
    widgets::{Block, Widget},
};

use crate::support::{Drive, text, words};

#[test]
fn a_list_with_headers_checks_and_a_scrollbar() {
    let rows = Headed::new(words("-Teas"), words("green black/strong oolong white"), words("-end"));
    let list = ListView::with_layout(rows, ListLayout::default().scrollbar(true));
    let list = &mut list.choice_mode(ChoiceMode::Multiple);
    assert_eq!(
        list.press(&[Check, Down]).frame(12, 4),
        "    -Teas  █|[x] green  █|>[ ] black  │|>    strong │"
    );
    assert_eq!(
        list.press(&[End]).frame(12, 4),
        "    strong │|[ ] oolong │|>[ ] white  █|    -end   █"
    );
}

#[test]
fn the_empty_view_hides_headers_too() {
    let rows = Headed::new(words("head"), words(""), words(""));
    assert_eq!(ListView::new(&rows).frame(9, 2), ">head|");
    let mut list = ListView::new(&rows).empty_view(TextView::new("no teas"));
    assert_eq!((list.frame(9, 2).as_str(), list.is_focusable()), ("no teas|", true));
    rows.body().push("green");
    assert_eq!(list.frame(9, 2), ">head|green");
}

#[test]
fn grids_share_out_their_width() {
    let three = || GridLayout::default().columns(NonZeroU16::new(3).unwrap()).column_width(2);
    for (layout, from_bottom, expected) in [
        (three(), false, ">a   b   c|d   e|"),
        (three().stretch(Stretch::None), false, ">a  b  c|d  e|"),
        (three().stretch(Stretch::Gaps), false, ">a    b    c|d    e|"),
        (three().stretch(Stretch::GapsAndEdges), false, " >a   b   c| d   e|"),
        (three(), true, "|    a   b|c   d   >e"),
        (three().auto_fit(), false, ">a  b  c  d|e|"),
        (GridLayout::default().auto_fit(), false, ">a     b|c     d|e"),
        (three().gap(u16::MAX), false, ">a|b|c"),
    ] {
        let mut grid =
            GridView::with_layout(words("a b c d e"), layout).stack_from_bottom(from_bottom);
        assert_eq!(grid.frame(12, 3), expected);
    }
}

/// Upper case in the open list.
struct Shouting;

impl Binder<&str> for Shouting {
    type View = TextView;

    fn view(&self, item: &&str, _: Option<TextView>) -> TextView {
        TextView::new(item)
    }

    fn drop_down_view(&self, item: &&str, _: Option<TextView>) -> TextView {
        TextView::new(item.to_uppercase())
    }
}

#[test]
fn a_spinner_opens_where_there_is_room_and_selects_only_on_choosing() {
    let mut spinner = Spinner::new(VecAdapter::new(["ab", "cd"], Shouting));
    let at = |y| Rect::new(0, y, 6, 1);
    assert_eq!(spinner.frame_in(at(0), (6, 2)), ">ab   ▾|");
    spinner.selection_event();

    spinner.press(&[Activate, Down]);
    assert_eq!(spinner.frame_in(at(0), (6, 5)), "ab   ▴|┌────┐|│AB  │|│>CD  │|└────┘");
    assert_eq!(spinner.frame_in(at(4), (6, 5)), "┌────┐|│AB  │|│>CD  │|└────┘|ab   ▴");
    assert_eq!(spinner.press(&[Cancel, Activate, Activate]).selection_event(), None);

    spinner.press(&[Click(Point::new(1, 4))]).frame_in(at(4), (6, 5));
    assert!(matches!(spinner.handle(Click(Point::new(1, 2))), Outcome::Clicked(_)));
    assert_eq!((spinner.selected_item(), spinner.is_open()), (Some("cd"), false));
}

#[test]
fn text_is_cut_between_characters_and_escapes_are_shown() {
    for (item, width, expected) in [
        ("绿茶红茶", 5, "绿茶"),
        ("a绿茶", 5, "a绿茶"),
        ("绿", 1, ""),
        ("🍵👩‍👩‍👧🇨🇳", 5, "🍵👩‍👩‍👧"),
        ("e\u{301}e\u{301}", 1, "e\u{301}"),
        ("\x1b[2J\n\u{202e}", 30, r"\u{1b}[2J\n\u{202e}"),
    ] {
        let mut list = ListView::new(VecAdapter::new([item], Displayed));
        assert_eq!(list.frame(width, 1), format!(">{expected}"));
    }
    let mut buf = Buffer::empty(Rect::new(0, 0, 9, 3));
    let mut view = TextView::new("一二三四五");
    view.push("x").new_line().column(Style::new(), "绿茶红茶", 6).push("!").new_line();
    view.column(Style::new(), "茶", 4).push("!").render(buf.area, &mut buf);
    assert_eq!(text(&buf), "一二三四|绿茶… !|茶  !");
}

struct Boxed;

impl RowView for Boxed {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        Block::bordered().render(area, buf);
    }

    fn height(&self, _: u16) -> u16 {
        3
    }
}

impl Binder<u8> for Boxed {
    type View = Self;

    fn view(&self, _: &u8, _: Option<Self>) -> Self {
        Self
    }
}

#[test]
fn a_feed_of_mixed_rows_is_clipped_at_both_edges() {
    let first = text_fn(|n: &u8, view| _ = view.push("#").push(n));
    let kinds = Delegates::new().when(|&n| n == 1, first).when(|&n| n < 3, Boxed);
    assert!(kinds.check(&2).is_ok() && kinds.check(&3).is_err());
    let mut feed = ListView::new(VecAdapter::new([0, 1, 2, 3], kinds));
    assert_eq!(feed.frame(3, 5), ">┌─┐|>│ │|>└─┘|#1|┌─┐");
    assert_eq!(feed.press(&[End]).frame(3, 6), "└─┘|#1|>┌─┐|>│ │|>└─┘|no");
    assert!(feed.frame(60, 6).ends_with("no delegate handles this u8; add one, or a fallback"));
}
