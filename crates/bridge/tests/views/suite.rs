//! One contract, for every view over every adapter, held statically and through `dyn`.

use std::{cell::RefCell, num::NonZeroUsize, rc::Rc};

use bridge::{
    Adapter, AdapterView, AnyAdapter, ChoiceMode, Delegates, DynAdapter, Filter, GridLayout,
    Headed, Input::*, ListLayout, Outcome, Paged, Position, SpinnerLayout, TextView, VecAdapter,
    ViewLayout,
};
use ratatui::layout::{Position as Point, Rect};

use crate::support::{Drive, Plain, Remote, id_of};

/// Makes an adapter hold these numbers, each its own id. Negative ones are disabled.
type Fill = Box<dyn Fn(Vec<i64>)>;

fn settle(view: &mut impl Drive) -> String {
    view.settle_in(Rect::new(0, 0, 30, 6), (30, 20))
}

fn contract(adapter: impl Adapter, fill: Fill, layout: impl ViewLayout) {
    let view = AdapterView::with_layout(adapter, layout).choice_mode(ChoiceMode::Multiple);
    let view = &mut view.empty_view(TextView::new("nothing"));
    let mut step = |rows: Option<Vec<i64>>, inputs: &[_]| {
        rows.map(&fill);
        settle(view);
        for &input in inputs {
            settle(view.press(&[input]));
        }
        if inputs == [Cancel] {
            view.set_checked(view.selected().unwrap().position(), true);
        }
        let checked: Vec<_> = view.checked_positions().into_iter().map(Position::get).collect();
        let id = view.selected().map(|row| row.id().unwrap().get());
        let screen = settle(view);
        assert!(id.is_none_or(|id| screen.contains(&format!("] {id}"))), "{id:?} in {screen}");
        assert_eq!(screen.starts_with("nothing"), view.count() == 0);
        assert_eq!(view.is_focusable(), view.count() > 0);
        (view.place().zip(id), checked)
    };
    assert_eq!(step(None, &[Down, End, Activate]), (None, vec![]));
    assert_eq!(step(Some(vec![-1, 10, -2, 20, 30, -3]), &[]), (Some((1, 10)), vec![]));
    assert_eq!(step(None, &[End]), (Some((4, 30)), vec![]));
    assert_eq!(step(None, &[Home, Next]), (Some((3, 20)), vec![]));
    assert_eq!(step(None, &[Cancel]), (Some((3, 20)), vec![3]));

    let far: Vec<_> = (1000..3000).chain([20, 10]).collect();
    assert_eq!(step(Some(far.clone()), &[]), (Some((2000, 20)), vec![2000]));
    assert_eq!(step(Some(far.into_iter().rev().collect()), &[]), (Some((1, 20)), vec![1]));
    assert_eq!(step(None, &[End]), (Some((2001, 1000)), vec![1]));
    assert_eq!(step(Some(vec![7, 8]), &[]), (Some((1, 8)), vec![]), "shrunk under the selection");
    assert_eq!(step(Some(vec![5, 8, 8, 8]), &[]), (Some((1, 8)), vec![]), "duplicate ids");
    assert_eq!(step(Some(vec![-1, -2]), &[Down, PageDown, End, Check]), (None, vec![]));
    assert_eq!(step(Some(vec![]), &[Up]), (None, vec![]));

    fill((1..=50).collect());
    let corner = Point::new(0, 0);
    let inputs = [Activate, Down, PageDown, Right, Click(corner), ScrollDown(corner), End, Up];
    for (width, height) in [(0, 0), (1, 1), (0, 5), (5, 0), (2, 3), (200, 60)] {
        for input in inputs {
            view.press(&[input]).settle(width, height);
            view.frame_in(Rect::new(1, 1, 9, 9), (width, height));
            assert!(view.place().is_some_and(|place| place < 50));
        }
    }
    view.set_focused(false);
    assert_eq!(view.handle(Home), Outcome::Ignored);
    assert!(view.item_at(Position::new(50)).is_none() && view.id_at(Position::new(50)).is_none());
}

fn vector() -> (impl Adapter<Item = i64, View: 'static>, Fill) {
    let rows = Rc::new(VecAdapter::new([], Plain).ids(id_of));
    (Rc::clone(&rows), Box::new(move |new| rows.replace(new)))
}

fn closure() -> (impl Adapter<View: 'static>, Fill) {
    let data = Rc::new(RefCell::new(Vec::new()));
    let (items, ids) = (Rc::clone(&data), Rc::clone(&data));
    let rows = bridge::from_fn(0, move |index| items.borrow()[index], Plain);
    let rows = Rc::new(rows.ids(move |index| id_of(&ids.borrow()[index])));
    let shared = Rc::clone(&rows);
    let fill = move |new: Vec<i64>| {
        let len = new.len();
        data.replace(new);
        rows.reset(len);
    };
    (shared, Box::new(fill))
}

fn delegating() -> (impl Adapter<View: 'static>, Fill) {
    let even = |number: &i64| number % 2 == 0 && *number > 0;
    let kinds = Delegates::new().when(even, bridge::Displayed).fallback(Plain);
    let rows = Rc::new(VecAdapter::new([], kinds).ids(id_of));
    (Rc::clone(&rows), Box::new(move |new| rows.replace(new)))
}

fn paged() -> (impl Adapter<Item = i64, View: 'static>, Fill) {
    let remote = Remote::default();
    let rows =
        Rc::new(Paged::new(remote.clone(), Plain).page_size(NonZeroUsize::new(200).unwrap()));
    let shared = Rc::clone(&rows);
    let fill = move |new| {
        remote.with(|server| server.rows = new);
        rows.refresh();
    };
    (shared, Box::new(fill))
}

/// The first and the last number become a header and a footer, if they are disabled.
fn headed() -> (impl Adapter<View: 'static>, Fill) {
    let [(headers, head), (body, fill), (footers, foot)] = [vector(), vector(), vector()];
    let fill = move |mut new: Vec<i64>| {
        let has_edges = new.len() > 2 && new[0] < 0;
        foot(new.pop_if(|_| has_edges).into_iter().collect());
        head(new.drain(..usize::from(has_edges)).collect());
        fill(new);
    };
    (Headed::new(headers, body, footers), Box::new(fill))
}

/// Hides a row that it adds after each, and lets all through while there are none.
fn filtered(
    (source, fill): (impl Adapter<Item = i64, View: 'static> + 'static, Fill),
) -> (impl Adapter<View: 'static>, Fill) {
    let filter = Rc::new(Filter::new(source));
    let shared = Rc::clone(&filter);
    let fill = move |new: Vec<i64>| {
        fill(new.iter().flat_map(|&number| [number, number + 1_000_000]).collect());
        if new.is_empty() { filter.clear() } else { filter.set(|&number| number < 500_000) }
    };
    (shared, Box::new(fill))
}

fn either() -> (impl Adapter<View: 'static>, Fill) {
    let (rows, fill) = paged();
    (AnyAdapter::<VecAdapter<i64, Plain>, _>::Right(Some(Box::new(rows))), fill)
}

macro_rules! suite {
    ($($adapter:ident = $make:expr;)+) => {$(
        mod $adapter {
            use super::*;
            suite!(@ list, $make, ListLayout::default().scrollbar(true));
            suite!(@ grid, $make, GridLayout::default().auto_fit().scrollbar(true));
            suite!(@ spinner, $make, SpinnerLayout::default());
        }
    )+};
    (@ $view:ident, $make:expr, $layout:expr) => {
        #[test]
        fn $view() {
            let (adapter, fill) = $make;
            contract(adapter, fill, $layout);
            let (adapter, fill) = $make;
            contract(DynAdapter::new(adapter), fill, $layout);
        }
    };
}

suite! {
    vector = vector();
    closure = closure();
    delegating = delegating();
    paged = paged();
    headed = headed();
    filter = filtered(vector());
    filter_over_paged = filtered(paged());
    either = either();
}
