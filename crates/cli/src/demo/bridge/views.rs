use bridge::{
    Adapter, AdapterView, ChoiceMode, DataPosition, Delegates, Delegating, Displayed, GridLayout,
    GridView, Input, ListView, Spinner, VecAdapter, ViewLayout, text_fn,
};
use ratatui::{
    buffer::{Buffer, CellWidth},
    layout::Rect,
    widgets::Widget,
};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "adapter views",
    problem: "Any view should show any data, and keep the user's place when it changes.",
    run,
};

const WIDTH: u16 = 44;

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let teas = VecAdapter::new(["oolong", "绿茶", "jasmine", "black"], Displayed);
    let mut list = ListView::new(&teas).choice_mode(ChoiceMode::Multiple);
    list.handle(Input::Down);
    list.handle(Input::Check);
    tour.show("one adapter in a ListView, after Down and Space", screen(&mut list, 4, 4));
    teas.sort_by(Ord::cmp);
    tour.show("the data is sorted, and the check follows its row", screen(&mut list, 4, 4));

    let mut grid = GridView::with_layout(&teas, GridLayout::default().auto_fit().column_width(12));
    tour.show("the same adapter in a GridView", screen(&mut grid, 2, 2));
    let mut spinner = Spinner::new(&teas);
    spinner.handle(Input::Activate);
    tour.show("and in a Spinner, opened", screen(&mut spinner, 1, 7));

    let kinds = Delegates::new()
        .when(
            |post: &&str| post.ends_with(".png"),
            text_fn(|name: &&str, view| {
                view.push("┌ picture ┐").new_line().push("└─────────┘ ").push(name);
            }),
        )
        .when(
            |post| post.ends_with('?'),
            text_fn(|question: &&str, view| {
                view.push("poll: ").push(question).new_line().push("  ( ) yes  ( ) no");
            }),
        )
        .fallback(Displayed);
    let feed = Delegating::new(["The shop is open.", "teapot.png", "More sugar?"], kinds);
    tour.show(
        "a feed with one delegate for each kind of row",
        screen(&mut ListView::new(feed), 5, 5),
    );

    let mut long = ListView::new(bridge::from_fn(10_000_000, |n| n + 1, Displayed));
    long.handle(Input::End);
    tour.show("End, in ten million rows", screen(&mut long, 2, 2));
    tour.refuse("remove the tenth of four teas", teas.remove(DataPosition::new(9)))
}

/// Draws `view` on the first `height` of `lines` lines, and returns them as text.
fn screen(
    view: &mut AdapterView<impl Adapter, impl ViewLayout>,
    height: u16,
    lines: u16,
) -> String {
    let mut buf = Buffer::empty(Rect::new(0, 0, WIDTH, lines));
    view.render(Rect::new(0, 0, WIDTH, height), &mut buf);
    let line = |y| {
        let (mut text, mut x) = (String::new(), 0);
        while let Some(cell) = buf.cell((x, y)) {
            text += cell.symbol();
            x += cell.cell_width().max(1);
        }
        text.trim_end().to_owned() + "\n"
    };
    (0..lines).map(line).collect()
}
