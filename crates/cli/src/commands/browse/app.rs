//! What the user has done so far, and what each key does.

use std::time::Duration;

use bridge::{
    Adapter, AdapterView, AnyLayout, ChoiceMode, Displayed, Filter, GridLayout, Input, ListLayout,
    Outcome, Query, Row, Spinner, VecAdapter,
};
use ratatui::crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use super::{
    chunk::Record,
    panel::{self, Panel},
    sheet::{self, Sheet},
    terminal::is_control,
};

/// The time between frames while the file loads.
pub(super) const FRAME: Duration = Duration::from_millis(30);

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
    /// Whether the selection stays on the last row as more come.
    pub(super) is_following: bool,
    /// The help or a whole row, which covers the rows and takes the keys.
    pub(super) panel: Option<Panel>,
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
            is_following: false,
            panel: None,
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
            self.rows.set_layout(width.map_or_else(list, grid));
        }
        if self.lags() {
            self.rows.handle(Input::End);
        }
    }

    /// Whether rows have come after the one that is being followed.
    fn lags(&self) -> bool {
        let is_last = |row: Row| row.position().get() + 1 == self.rows.count();
        self.is_following && !self.rows.selected().is_none_or(is_last)
    }

    /// How long until the screen changes by itself, if it will.
    pub(super) fn next_frame(&self) -> Option<Duration> {
        if self.is_filtering() || self.lags() {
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
        let key = event.as_key_event().filter(|key| !key.is_release());
        let is_text = self.is_typing && !self.column.is_open();
        let input =
            Input::from_crossterm(event).or_else(|| key.filter(|_| !is_text).and_then(vi_key));
        if key.is_some() {
            self.exit = None;
        }
        match (key, input) {
            _ if let Some(panel) = &mut self.panel => {
                let is_taken = input.is_some_and(|input| {
                    input != Input::Activate && panel.handle(input) != Outcome::Ignored
                });
                self.panel.take_if(|_| key.is_some() && !is_taken);
            }
            (_, Some(input)) if self.column.handle(input) != Outcome::Ignored => {}
            (Some(key), _) if is_text && self.edit(key) => self.filter(),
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
            KeyCode::Char('?') => self.panel = Some(panel::help()),
            KeyCode::Char('v') => {
                let columns = self.sheet.columns.borrow();
                self.panel = self.rows.selected_item().map(|record| panel::row(&record, &columns));
            }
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
        // The view checks a row that is clicked, but here a click only moves.
        if let Outcome::Clicked(row) = outcome {
            self.rows.set_checked(row.position(), !self.rows.is_checked(row.position()));
        }
        let leaves_end = !matches!(input, Input::Down | Input::PageDown | Input::ScrollDown(_));
        self.is_following &= outcome == Outcome::Ignored || !leaves_end;
        self.is_following |= input == Input::End;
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
        self.rows.adapter().set(move |record| record.matches(&query, column));
        // Scrolls afresh, or the first matches could sit unseen above the selection.
        self.rows.set_layout(self.grid_width.map_or_else(list, grid));
    }
}

fn vi_key(key: KeyEvent) -> Option<Input> {
    match key.code {
        _ if !(key.modifiers - KeyModifiers::SHIFT).is_empty() => None,
        KeyCode::Char('j') => Some(Input::Down),
        KeyCode::Char('k') => Some(Input::Up),
        KeyCode::Char('g') => Some(Input::Home),
        KeyCode::Char('G') => Some(Input::End),
        _ => None,
    }
}

fn list() -> AnyLayout {
    AnyLayout::List(ListLayout::default().scrollbar(true))
}

fn grid(width: u16) -> AnyLayout {
    AnyLayout::Grid(GridLayout::default().auto_fit().column_width(width).scrollbar(true))
}
