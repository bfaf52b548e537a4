//! What a ratatui user expects of a list.

use std::{cell::Cell, rc::Rc};

use bridge::{
    Input::*, Itself, ListView, Position, RowState, RowView, Spinner, TextView, VecAdapter,
    text_fn, view_fn,
};
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Text},
    widgets::Block,
};

use crate::support::{Drive, words};

#[test]
fn lines_and_texts_are_rows() {
    let lines = VecAdapter::new([Line::from("a\x1b"), Line::from("b").right_aligned()], Itself);
    assert_eq!(ListView::new(lines).frame(3, 2), ">a|  b");
    let texts = VecAdapter::new(["a\nb", "c\nd"], view_fn(|text: &&'static str| Text::from(*text)));
    assert_eq!(ListView::new(texts).press(&[End]).frame(3, 3), "b|>c|>d");
}

#[test]
fn wrapped_text_breaks_between_words_where_it_can() {
    for (text, shown) in [
        ("green tea and rye", "green|tea and|rye"),
        ("a bcdefghijk", "a bcdef|ghijk"),
        ("龙井绿茶 ok", "龙井绿|茶 ok"),
        ("a\n\nb\n\n", "a||b|"),
    ] {
        let view = TextView::from(Text::from(text)).wrapped();
        let height = view.height(7);
        let mut list = ListView::new(VecAdapter::new([view], Itself));
        list.clear_selection();
        assert_eq!(list.frame(7, height), shown);
        list.frame(1, 1);
    }
}

#[test]
fn a_block_a_symbol_and_padding_surround_the_rows() {
    let list = ListView::new(words("a b c d e")).block(Block::bordered()).highlight_symbol("* ");
    let list = &mut list.scroll_padding(1);
    assert_eq!(list.frame(5, 5), "┌───┐|│>* a│|│  b│|│  c│|└───┘");
    assert_eq!(list.press(&[Down, Down]).frame(5, 5), "┌───┐|│  b│|│>* c│|│  d│|└───┘");
    list.frame(1, 1);
}

#[test]
fn selecting_in_view_scrolls_no_further_than_it_must() {
    let mut list = ListView::new(words("a b c d e f"));
    list.frame(3, 3);
    for (position, shown) in [(1, "a|>b|c"), (3, "b|c|>d")] {
        list.select_in_view(Position::new(position));
        assert_eq!(list.frame(3, 3), shown);
    }
}

#[test]
fn a_cleared_selection_stays_cleared_until_a_key() {
    let rows = words("a b c d");
    let mut list = ListView::new(&rows);
    list.press(&[End]).frame(3, 2);
    list.clear_selection();
    rows.push("e");
    assert_eq!((list.frame(3, 2).as_str(), list.selected()), ("c|d", None));
    assert_eq!(list.press(&[Down]).frame(3, 2), ">c|d");

    let mut spinner = Spinner::new(&rows);
    spinner.clear_selection();
    assert_eq!(spinner.press(&[Activate, Cancel]).selected(), None);
    assert_eq!(spinner.press(&[Activate, Down, Activate]).selected_item(), Some("b"));
}

#[derive(Clone)]
struct Knowing;

impl RowView for Knowing {
    fn render(&self, area: Rect, buf: &mut Buffer) {
        self.render_with(RowState::default(), area, buf);
    }

    fn render_with(&self, state: RowState, area: Rect, buf: &mut Buffer) {
        TextView::new(state.is_selected()).render(area, buf);
    }
}

#[test]
fn a_row_knows_that_it_is_selected() {
    let mut list = ListView::new(VecAdapter::new([Knowing, Knowing], Itself));
    assert_eq!([list.frame(5, 2), list.press(&[Down]).frame(5, 2)], [">true|false", "false|>true"]);
}

#[test]
fn rebinding_shows_what_the_binder_now_reads() {
    let unit = Rc::new(Cell::new("m"));
    let read = Rc::clone(&unit);
    let binder = text_fn(move |length: &u8, view| _ = view.push(length).push(read.get()));
    let mut list = ListView::new(VecAdapter::new([4], binder));
    assert_eq!(list.frame(4, 1), ">4m");
    unit.set("ft");
    list.rebind();
    assert_eq!(list.frame(4, 1), ">4ft");
}
