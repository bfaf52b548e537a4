//! What the user has done so far, and what each key does.

use std::time::Duration;

use bridge::{
    Adapter, AdapterView, AnyLayout, ChoiceMode, Displayed, Filter, GridLayout, Input, ListLayout,
    Outcome, Query, Spinner, VecAdapter,
};
use ratatui::crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::{
    chunk::Record,
    sheet::{self, Sheet},
};

/// The time between frames while the file loads.
const FRAME: Duration = Duration::from_millis(30);

/// The columns that a view takes for a check mark.
pub(super) const MARK_WIDTH: u16 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Print,
    Quit,
}

pub(super) struct App<'a> {
    pub(super) name: &'a str,
    pub(super) sheet: &'a Sheet,
    pub(super) rows: AdapterView<Filter<&'a Sheet>, AnyLayout>,
    /// "all columns", and then each of them.
    pub(super) column: Spinner<VecAdapter<String, Displayed>>,
    pub(super) query: String,
    pub(super) is_typing: bool,
    /// The width that the grid's cells were given, which grows as wider rows load.
    grid_width: Option<u16>,
    exit: Option<Exit>,
}

impl<'a> App<'a> {
    pub(super) fn new(name: &'a str, sheet: &'a Sheet) -> Self {
        let rows = AdapterView::with_layout(Filter::new(sheet), list());
        let mut column = Spinner::new(VecAdapter::new(["all columns".to_owned()], Displayed));
        column.set_focused(false);
        column.selection_event();
        Self {
            name,
            sheet,
            rows: rows.choice_mode(ChoiceMode::Multiple),
            column,
            query: String::new(),
            is_typing: false,
            grid_width: None,
            exit: None,
        }
    }

    /// Takes in what has loaded, ahead of a frame.
    pub(super) fn catch_up(&mut self) {
        self.sheet.catch_up();
        let columns = self.sheet.columns.borrow();
        let known = self.column.count() - 1;
        if known < columns.count() {
            self.column.adapter().extend((known..columns.count()).map(|at| columns.name(at)));
        }
        let width = columns.is_packed.then(|| columns.packed_width() + MARK_WIDTH);
        if width != self.grid_width {
            self.grid_width = width;
            self.lay_out();
        }
    }

    fn lay_out(&mut self) {
        self.rows.set_layout(self.grid_width.map_or_else(list, grid));
    }

    /// How long until the screen changes by itself, if it will.
    pub(super) fn next_frame(&self) -> Option<Duration> {
        if self.is_filtering() {
            Some(Duration::ZERO)
        } else {
            self.rows.is_busy().then_some(FRAME)
        }
    }

    pub(super) fn is_filtering(&self) -> bool {
        self.rows.adapter().untested() > 0
    }

    /// How browsing has ended, if it has.
    pub(super) fn finished(&mut self) -> Option<Exit> {
        if self.sheet.check_start().is_err() {
            return Some(Exit::Quit);
        }
        let has_pick = self.rows.checked_count() > 0
            || (self.rows.selected().is_some() && !self.is_filtering());
        if self.exit != Some(Exit::Print) || has_pick {
            return self.exit;
        }
        // An Enter that is ahead of the rows waits for them, unless none can come.
        self.exit.take_if(|_| !self.rows.is_busy());
        None
    }

    /// The checked rows in the order of the file, or else the selected one.
    pub(super) fn picked(&self) -> Vec<Record> {
        let checked = self.rows.checked_ids();
        let rows = checked.iter().filter_map(|&id| self.sheet.item(sheet::position_of(id)));
        rows.chain(self.rows.selected_item().filter(|_| checked.is_empty())).collect()
    }

    /// Acts on `event`, and says whether the next may follow without a frame between.
    pub(super) fn handle(&mut self, event: &Event) -> bool {
        let input = Input::from_crossterm(event);
        let key = event.as_key_event().filter(|key| !key.is_release());
        if key.is_some() {
            self.exit = None;
        }
        match (key, input) {
            (Some(key), _) if is_control(key, 'c') => self.exit = Some(Exit::Quit),
            (_, Some(input)) if self.column.handle(input) != Outcome::Ignored => {}
            (Some(key), _) if self.is_typing && !self.column.is_open() && self.edit(key) => {
                self.filter()
            }
            (_, Some(input)) => self.navigate(input),
            (Some(key), None) if !key.modifiers.contains(KeyModifiers::CONTROL) => {
                self.command(key.code)
            }
            _ => {}
        }
        if self.column.selection_event().is_some() {
            self.filter();
        }
        // The spinner has the keys only while it is open.
        self.column.set_focused(self.column.is_open());
        self.exit.is_none() && !event.is_resize()
    }

    /// Applies `key` to the filter's text, if it is for that.
    fn edit(&mut self, key: KeyEvent) -> bool {
        match key.code {
            _ if is_control(key, 'u') => self.query.clear(),
            KeyCode::Backspace => drop(self.query.pop()),
            _ if is_control(key, 'h') => drop(self.query.pop()),
            KeyCode::Char(c) if key.modifiers != KeyModifiers::CONTROL => self.query.push(c),
            _ => return false,
        }
        true
    }

    fn command(&mut self, key: KeyCode) {
        match key {
            KeyCode::Char('q') => self.exit = Some(Exit::Quit),
            KeyCode::Char('/') => self.is_typing = true,
            KeyCode::Char('c') => {
                self.column.set_focused(true);
                self.column.handle(Input::Activate);
            }
            KeyCode::Tab | KeyCode::BackTab => {
                self.is_typing = false;
                self.sheet.columns.borrow_mut().is_packed = self.grid_width.is_none();
                self.catch_up();
            }
            _ => {}
        }
    }

    fn navigate(&mut self, input: Input) {
        self.is_typing &= matches!(input, Input::ScrollUp(_) | Input::ScrollDown(_));
        let outcome = match input {
            Input::Activate => return self.exit = Some(Exit::Print),
            Input::Cancel => {
                self.query.clear();
                return self.filter();
            }
            _ => self.rows.handle(input),
        };
        let mut columns = self.sheet.columns.borrow_mut();
        columns.shift = match (outcome, input) {
            (Outcome::Ignored, Input::Left) => columns.shift.saturating_sub(1),
            (Outcome::Ignored, Input::Right) if columns.shift + 1 < columns.count() => {
                columns.shift + 1
            }
            _ => columns.shift,
        };
    }

    fn filter(&mut self) {
        if self.query.is_empty() {
            return self.rows.adapter().clear();
        }
        let query = Query::new(&self.query);
        let column = self.column.selected().and_then(|row| row.position().get().checked_sub(1));
        self.rows.adapter().set(move |record| match column {
            Some(column) => record.cell(column).is_some_and(|cell| query.occurs_in(cell)),
            None => record.cells().any(|cell| query.occurs_in(cell)),
        });
        // Scrolls afresh, or the first matches could sit unseen above the selection.
        self.lay_out();
    }
}

fn list() -> AnyLayout {
    AnyLayout::List(ListLayout::default().scrollbar(true))
}

fn grid(width: u16) -> AnyLayout {
    AnyLayout::Grid(GridLayout::default().auto_fit().column_width(width).scrollbar(true))
}

fn is_control(key: KeyEvent, letter: char) -> bool {
    key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char(letter)
}
