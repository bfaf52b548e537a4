use std::cell::RefCell;

use bridge::{
    Adapter, AdapterView, AnyLayout, Binder, DynAdapter, GridLayout, Input::*, ListLayout,
    ListView, RowView, ViewType,
};
use ratatui::{buffer::Buffer, layout::Rect};

use crate::support::Drive;

/// Notes each row that it binds, and the row that the view on offer showed last.
#[derive(Default)]
struct Spy(RefCell<Vec<(usize, Option<usize>)>>);

struct Shows(usize);

impl RowView for Shows {
    fn render(&self, _: Rect, _: &mut Buffer) {}
}

impl Binder<usize> for Spy {
    type View = Shows;

    fn view(&self, &row: &usize, recycled: Option<Shows>) -> Shows {
        self.0.borrow_mut().push((row, recycled.map(|view| view.0)));
        Shows(row)
    }

    fn view_type(&self, row: &usize) -> ViewType {
        ViewType::new((row % 3) as u32 * 1000)
    }
}

#[test]
fn only_visible_rows_are_bound_and_only_once() {
    let spy = Spy::default();
    let mut list = ListView::new(bridge::from_fn(10_000_000, |n| n, &spy));
    list.frame(5, 3);
    list.press(&[Down]).frame(5, 3);
    assert_eq!(spy.0.take(), [(0, None), (1, None), (2, None)]);
    list.adapter().reset(10_000_000);
    list.frame(5, 3);
    assert_eq!(spy.0.take(), [(0, Some(0)), (1, Some(1)), (2, Some(2))]);
    list.press(&[End]).frame(5, 3);
    assert!(spy.0.take().iter().map(|bound| bound.0).eq((9_999_997..10_000_000).rev()));
}

#[test]
fn steady_scrolling_makes_no_views_and_keeps_types_apart() {
    fn check(adapter: impl Adapter, layout: AnyLayout, spy: &Spy) {
        let mut view = AdapterView::with_layout(adapter, layout);
        let mut scroll = || {
            for input in [[Down; 40], [PageDown; 40], [Up; 40], [PageUp; 40]].concat() {
                view.press(&[input]).frame(20, 10);
            }
            spy.0.take()
        };
        scroll();
        let bound = scroll();
        assert!(bound.len() > 500);
        assert!(bound.iter().all(|(row, last)| last.is_some_and(|last| last % 3 == row % 3)));
    }
    let spy = Spy::default();
    let rows = bridge::from_fn(100_000, |n| n, &spy);
    check(&rows, AnyLayout::List(ListLayout::default()), &spy);
    check(DynAdapter::new(&rows), AnyLayout::Grid(GridLayout::default().auto_fit()), &spy);
}
