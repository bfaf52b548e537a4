//! An adapter over borrowed texts, in each form.

use std::hint::black_box;

use bridge::{Adapter, AnyAdapter, DynAdapter, Position, RowView, TextView};
use ratatui::{buffer::Buffer, layout::Rect};
use support::Bench;

const LINE: Rect = Rect::new(0, 0, 60, 1);

#[derive(Clone, Copy)]
struct Texts<'a>(&'a [&'a str]);

impl<'a> Adapter for Texts<'a> {
    type Item = &'a str;
    type View = TextView;

    fn len(&self) -> usize {
        self.0.len()
    }

    fn item(&self, position: Position) -> Option<&'a str> {
        self.0.get(position.get()).copied()
    }

    fn view(&self, position: Position, recycled: Option<TextView>) -> Option<TextView> {
        let mut view = TextView::reuse(recycled);
        view.push(self.item(position)?);
        Some(view)
    }
}

fn main() {
    support::run(&[forms]);
}

fn forms(bench: &mut Bench) {
    let rows = &["oolong", "green tea with a little sugar and no ice, for table 12"][..];
    // By reference, because passing the slice itself stores it, and the next load then stalls.
    let load = || *black_box(&rows);
    let choose = |texts| match black_box(true) {
        true => AnyAdapter::Left(texts),
        false => AnyAdapter::Right(Some(texts)),
    };
    let erase = |texts| match black_box(true) {
        true => DynAdapter::new(texts),
        false => DynAdapter::new(Some(texts)),
    };
    bench
        .job("bridge/make an adapter", 1)
        .with("direct", load)
        .with("static", || Texts(load()))
        .with("enum", || choose(Texts(load())))
        .with("dyn", || erase(Texts(load())))
        .run();

    let (fixed, chosen, erased) = (Texts(rows), choose(Texts(rows)), erase(Texts(rows)));
    assert_eq!([item(&fixed), item(&chosen), item(&erased)], [Some(rows[1]); 3]);
    bench
        .job("bridge/call it", 1)
        .with("direct", || black_box(&rows).get(black_box(1)).copied())
        .with("static", || item(&fixed))
        .with("enum", || item(&chosen))
        .with("dyn", || item(&erased))
        .run();

    let by_hand = |old| {
        let mut view = TextView::reuse(old);
        view.push(black_box(&rows).get(black_box(1))?);
        Some(view)
    };
    bench
        .job("bridge/bind and draw a row", 1)
        .with("direct", draw(by_hand))
        .with("static", draw(|old| view(&fixed, old)))
        .with("enum", draw(|old| view(&chosen, old)))
        .with("dyn", draw(|old| view(&erased, old)))
        .run();
}

fn item<A: Adapter>(adapter: &A) -> Option<A::Item> {
    black_box(adapter).item(Position::new(black_box(1)))
}

fn view<A: Adapter>(adapter: &A, old: Option<A::View>) -> Option<A::View> {
    black_box(adapter).view(Position::new(black_box(1)), old)
}

/// Binds the recycled view, and draws it.
fn draw<V: RowView>(bind: impl Fn(Option<V>) -> Option<V>) -> impl FnMut() {
    let (mut view, mut buf) = (bind(None), Buffer::empty(LINE));
    view.as_ref().unwrap().render(LINE, &mut buf);
    assert_eq!(buf[(0, 0)].symbol(), "g");
    move || {
        view = bind(view.take());
        view.as_ref().unwrap().render(LINE, black_box(&mut buf));
    }
}
