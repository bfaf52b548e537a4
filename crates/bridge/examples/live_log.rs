//! A log that is written while you read it. Type to filter, use the arrows to read back, press End
//! to follow it again, and Escape to leave.

use std::{io, time::Duration};

use bridge::{
    Adapter, DataPosition, Filter, ListLayout, ListView, Query, TextView, Transcript, VecAdapter,
    text_fn,
};
use ratatui::{
    crossterm::event::{self, KeyCode},
    style::Style,
    widgets::Block,
};

/// How many lines are kept.
const KEPT: usize = 200_000;

fn line(number: usize) -> String {
    match number % 97 {
        0 => format!("{number} ERROR connection refused by 10.0.0.{}", number % 7),
        rest => format!("{number} INFO served order {rest} in {} ms", number * 31 % 200),
    }
}

fn main() -> io::Result<()> {
    let look = text_fn(|line: &String, view| {
        let style = if line.contains("ERROR") { Style::new().red() } else { Style::new() };
        view.styled(style, line).wrap();
    });
    let log = VecAdapter::new((0..KEPT).map(line), look);
    let layout = ListLayout::default().transcript(Transcript::Normal).scrollbar(true);
    let mut list = ListView::with_layout(Filter::new(&log), layout)
        .stack_from_bottom(true)
        .empty_view(TextView::new("No line matches."));
    let mut typed = String::new();

    ratatui::run(|terminal| {
        for number in KEPT.. {
            // Each edit names its row, so the filter tests only the new line.
            log.push(line(number));
            log.remove(DataPosition::new(0)).expect("the log is not empty");

            let title = format!(" filter: {typed}_  {} of {} lines ", list.count(), log.len());
            list.set_block(Some(Block::bordered().title(title)));
            terminal.draw(|frame| frame.render_widget(&mut list, frame.area()))?;

            if !event::poll(Duration::from_millis(if list.is_busy() { 0 } else { 50 }))? {
                continue;
            }
            let event = event::read()?;
            match event.as_key_press_event().map(|key| key.code) {
                Some(KeyCode::Esc) => break,
                Some(KeyCode::Char(c)) => typed.push(c),
                Some(KeyCode::Backspace) => drop(typed.pop()),
                _ => {
                    list.handle_event(&event);
                    continue;
                }
            }
            let query = Query::new(&typed);
            list.adapter().set(move |line| query.occurs_in(line));
        }
        Ok(())
    })
}
