//! The same rows in each library. A contender moves its selection and draws one frame.

use bridge::{Adapter, Displayed, Input, ListView};
use rat_ftable::{TableContext, TableData, TableState, selection::RowSelection};
use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Rect},
    style::Style,
    text::Line,
    widgets::{List, ListState, StatefulWidget, Widget},
};

pub(crate) const SCREEN: Rect = Rect::new(0, 0, 100, 50);
const HIGHLIGHT: Style = Style::new().reversed();

pub(crate) type Contender<'a> = Box<dyn FnMut(Move, &mut Buffer) + 'a>;

#[derive(Clone, Copy)]
pub(crate) enum Move {
    Down,
    Home,
    End,
}

impl Move {
    fn apply(self, selected: Option<usize>, len: usize) -> usize {
        match self {
            Self::Down => (selected.unwrap_or(0) + 1).min(len - 1),
            Self::Home => 0,
            Self::End => len - 1,
        }
    }
}

/// Any number of rows that repeat a thousand texts, so that no one pays for making or storing them.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub(crate) texts: &'a [String],
    pub(crate) len: usize,
}

impl<'a> Data<'a> {
    fn row(self, index: usize) -> &'a str {
        &self.texts[index % self.texts.len()]
    }

    pub(crate) fn adapter(self) -> impl Adapter<Item = &'a str, View = bridge::TextView> + 'a {
        bridge::from_fn(self.len, move |index| self.row(index), Displayed)
    }
}

pub(crate) fn texts(words: &str) -> Vec<String> {
    (0..1000).map(|n| format!("{n:04} {words} {}", n * 7919 % 1000)).collect()
}

pub(crate) fn ours<'a>(adapter: impl Adapter + 'a) -> Contender<'a> {
    let mut list = ListView::new(adapter);
    Box::new(move |step, buf| {
        list.handle(match step {
            Move::Down => Input::Down,
            Move::Home => Input::Home,
            Move::End => Input::End,
        });
        list.render(SCREEN, buf);
    })
}

impl<'a> TableData<'a> for Data<'a> {
    fn rows(&self) -> usize {
        self.len
    }

    fn render_cell(&self, _: &TableContext, _: usize, row: usize, area: Rect, buf: &mut Buffer) {
        buf.set_stringn(area.x, area.y, self.row(row), area.width.into(), Style::new());
    }
}

pub(crate) fn ftable(data: Data<'_>) -> Contender<'_> {
    let mut state = TableState::<RowSelection>::new();
    Box::new(move |step, buf| {
        state.move_to(step.apply(state.selected(), data.len));
        let table = rat_ftable::Table::default().data(data).widths([Constraint::Fill(1)]);
        StatefulWidget::render(table.select_row_style(Some(HIGHLIGHT)), SCREEN, buf, &mut state);
    })
}

pub(crate) fn list(data: Data<'_>) -> Contender<'_> {
    let mut state = ListState::default();
    Box::new(move |step, buf| {
        state.select(Some(step.apply(state.selected(), data.len)));
        let list = List::new((0..data.len).map(|index| data.row(index)));
        StatefulWidget::render(list.highlight_style(HIGHLIGHT), SCREEN, buf, &mut state);
    })
}

pub(crate) fn widget_list(data: Data<'_>) -> Contender<'_> {
    let mut state = tui_widget_list::ListState::default();
    Box::new(move |step, buf| {
        state.select(Some(step.apply(state.selected, data.len)));
        let builder = tui_widget_list::ListBuilder::new(|row| {
            let style = if row.is_selected { HIGHLIGHT } else { Style::new() };
            (Line::styled(data.row(row.index), style), 1)
        });
        tui_widget_list::ListView::new(builder, data.len).render(SCREEN, buf, &mut state);
    })
}
