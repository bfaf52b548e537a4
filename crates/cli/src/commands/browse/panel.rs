//! What is shown over the rows: the keys, or the whole of one row.

use bridge::{Itself, ListLayout, ListView, TextView, VecAdapter};
use ratatui::{style::Style, widgets::Block};

use super::{chunk::Record, columns::Columns};

pub(super) type Panel = ListView<VecAdapter<TextView, Itself>>;

pub(super) const KEYS: [(&str, &str); 13] = [
    ("Down, j", "move down; Page Down, the wheel and a click move too"),
    ("Up, k", "move up"),
    ("Home, g", "go to the first row"),
    ("End, G", "go to the last row, and follow it as more come"),
    ("Left, Right", "shift the columns of the list"),
    ("/", "filter as you type; an arrow returns to the rows, Esc clears"),
    ("c", "pick the column to filter on"),
    ("v", "show the whole row"),
    ("Space", "check a row"),
    ("Tab", "switch between list and grid"),
    ("Enter", "print the checked rows, or else the selected one, and exit"),
    ("?", "show these keys"),
    ("q", "quit"),
];

const NAME: Style = Style::new().cyan();

pub(super) fn help() -> Panel {
    let lines = KEYS.map(|(keys, action)| {
        let mut view = TextView::default();
        view.column(NAME, keys, 13).push(action).wrap();
        view
    });
    panel(" Keys ", lines)
}

pub(super) fn row(record: &Record, columns: &Columns) -> Panel {
    let cells = record.cells().enumerate().map(|(column, cell)| {
        let mut view = TextView::default();
        if columns.count() > 1 {
            view.styled(NAME, columns.name(column)).push(": ");
        }
        for (index, line) in cell.lines().enumerate() {
            if index > 0 {
                view.new_line();
            }
            view.push(line);
        }
        view.wrapped()
    });
    panel(" Row ", cells)
}

fn panel(title: &'static str, views: impl IntoIterator<Item = TextView>) -> Panel {
    ListView::with_layout(VecAdapter::new(views, Itself), ListLayout::default().scrollbar(true))
        .block(Block::bordered().title(title))
        .highlight_style(Style::new())
        .highlight_symbol("› ")
}
