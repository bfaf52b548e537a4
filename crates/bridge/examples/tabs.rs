//! Both sides of the bridge grow from outside: a new layout, and a new adapter. Each works at once
//! with everything on the other side.

use std::io::{self, Write};

use bridge::{
    Adapter, AdapterView, Displayed, Face, Input, ListView, Outcome, Position, Rows, TextView,
    VecAdapter, ViewLayout,
};
use ratatui::{buffer::Buffer, layout::Rect, widgets::Widget};

/// Rows side by side, a screenful at a time.
#[derive(Default)]
struct Tabs;

const TAB_WIDTH: u16 = 10;

impl ViewLayout for Tabs {
    fn draw<A: Adapter>(&mut self, rows: &mut Rows<A>, area: Rect, buf: &mut Buffer) {
        let fitting = (area.width / TAB_WIDTH).max(1);
        let cursor = rows.cursor().map_or(0, Position::get);
        let first = cursor - cursor % usize::from(fitting);
        for (tab, index) in (0..fitting).zip(first..rows.count()) {
            let cell = Rect { x: area.x + tab * TAB_WIDTH, width: TAB_WIDTH, ..area };
            rows.draw(Position::new(index), Face::Normal, 0, cell.intersection(area), buf);
        }
    }

    fn handle<A: Adapter>(&mut self, rows: &mut Rows<A>, input: Input) -> Outcome {
        let Some(at) = rows.cursor().map(Position::get) else { return Outcome::Ignored };
        match input {
            Input::Left => rows.move_to((0..at).rev().map(Position::new)),
            Input::Right => rows.move_to((at + 1..rows.count()).map(Position::new)),
            Input::Activate => return rows.click(),
            _ => return Outcome::Ignored,
        };
        Outcome::Handled
    }
}

/// The half hours of a day, of which only opening hours can be booked.
struct Slots;

impl Adapter for Slots {
    type Item = (usize, usize);
    type View = TextView;

    fn len(&self) -> usize {
        48
    }

    fn item(&self, position: Position) -> Option<(usize, usize)> {
        let index = position.get();
        (index < self.len()).then_some((index / 2, index % 2 * 30))
    }

    fn view(&self, position: Position, recycled: Option<TextView>) -> Option<TextView> {
        let (hour, minute) = self.item(position)?;
        let mut view = TextView::reuse(recycled);
        view.push(format_args!("{hour:02}:{minute:02}"));
        Some(view)
    }

    fn is_enabled(&self, position: Position) -> bool {
        self.item(position).is_some_and(|(hour, _)| (9..18).contains(&hour))
    }
}

fn main() -> io::Result<()> {
    let teas = VecAdapter::new(["green", "black", "oolong"], Displayed);
    print("a new layout, an old adapter", &mut AdapterView::<_, Tabs>::new(teas), 1)?;
    print("an old layout, a new adapter", &mut ListView::new(Slots), 2)?;
    let mut both = AdapterView::<_, Tabs>::new(Slots);
    both.handle(Input::Right);
    print("both new", &mut both, 1)?;
    writeln!(io::stdout(), "selected: {:?}", both.selected_item())
}

fn print(title: &str, view: impl Widget, lines: u16) -> io::Result<()> {
    let (mut buf, mut out) = (Buffer::empty(Rect::new(0, 0, 40, lines)), io::stdout());
    view.render(buf.area, &mut buf);
    writeln!(out, "{title}:")?;
    buf.content.chunks(40).try_for_each(|line| {
        writeln!(out, "  {}", line.iter().map(|cell| cell.symbol()).collect::<String>().trim_end())
    })
}
