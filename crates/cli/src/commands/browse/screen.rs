//! Drawing one frame.

use std::fmt::Display;

use bridge::{Adapter, RowView, TextView};
use indicatif::HumanCount;
use products::text::escaped;
use ratatui::{
    Frame,
    layout::{Constraint, Layout, Rect},
    style::Style,
    widgets::Clear,
};
use simple_factory::table::Note;
use unicode_width::UnicodeWidthStr;

use super::app::{App, MARK_WIDTH};
use crate::reading;

const ACCENT: Style = Style::new().cyan();
const QUIET: Style = Style::new().dim();

type Keys = &'static [(&'static str, &'static str)];

const BROWSING: Keys = &[
    ("↑↓", "move"),
    ("/", "filter"),
    ("c", "column"),
    ("Space", "check"),
    ("v", "row"),
    ("Enter", "print"),
    ("?", "help"),
    ("q", "quit"),
];
const TYPING: Keys =
    &[("type", "to filter"), ("↑↓", "to the rows"), ("Esc", "clear"), ("Enter", "print")];
const READING: Keys = &[("↑↓", "scroll"), ("Esc", "close")];
const PICKING: Keys = &[("↑↓", "move"), ("Enter", "filter on this column"), ("Esc", "close")];

pub(super) fn draw(app: &mut App<'_>, frame: &mut Frame<'_>) {
    app.catch_up();
    let (state, columns) = (app.sheet.state(), app.sheet.columns.borrow());
    let has_names = !columns.names.is_empty() && !columns.is_packed;
    let problem = state.failure.clone().or_else(|| state.skipped()).or_else(|| {
        // The title has its own place.
        let notes = state.notes.iter().filter(|note| !matches!(note, Note::Title { .. }));
        notes.map(|note| reading::advice(note, "--")).next()
    });
    drop((state, columns));

    let line = |is_shown: bool| Constraint::Length(is_shown.into());
    // On a tiny screen the rows come first.
    let roomy = frame.area().height > 5;
    let [filter, names, rows, warning, status, keys] = frame.area().layout(&Layout::vertical([
        line(roomy || app.is_typing),
        line(roomy && has_names),
        Constraint::Fill(1),
        line(roomy && problem.is_some()),
        line(roomy),
        line(frame.area().height > 2),
    ]));

    frame.render_widget(&mut app.rows, rows);
    if app.rows.count() == 0 && !app.rows.is_busy() {
        let text =
            if app.query.is_empty() { "no rows" } else { "no rows match; Esc clears the filter" };
        show(frame, rows, QUIET, text);
    }
    draw_names(app, frame, names);
    problem.inspect(|problem| show(frame, warning, Style::new().yellow(), problem));
    draw_status(app, frame, status);
    draw_keys(app, frame, keys);
    draw_filter(app, frame, filter);
    if let Some(panel) = &mut app.panel {
        let area = Rect { height: rows.bottom() - frame.area().y, ..frame.area() };
        frame.render_widget(Clear, area);
        frame.render_widget(panel, area);
    }
}

fn draw_names(app: &App<'_>, frame: &mut Frame<'_>, area: Rect) {
    let sides = [Constraint::Length(MARK_WIDTH), Constraint::Fill(1), Constraint::Length(1)];
    let [mark, names, _] = area.layout(&Layout::horizontal(sides));
    let columns = app.sheet.columns.borrow();
    let line = columns.line(columns.names.iter().map(String::as_str), names.width);
    line.render(names, frame.buffer_mut());
    frame.buffer_mut().set_style(names, ACCENT.bold());
    show(frame, mark, QUIET, if columns.shift > 0 { "←" } else { "" });
}

fn draw_status(app: &App<'_>, frame: &mut Frame<'_>, area: Rect) {
    let number = |n: usize| HumanCount(n as u64);
    let (shown, total) = (app.rows.count(), app.sheet.len());
    let at = app.rows.selected().map_or(0, |row| row.position().get() + 1);
    let mut facts = vec![format!("row {} of {}", number(at), number(shown))];
    if app.is_filtering() {
        facts.push(format!("filtering {}%", (total - app.rows.adapter().untested()) * 100 / total));
    } else if !app.query.is_empty() {
        facts.push(format!("filtered from {}", number(total)));
    }
    let checked = app.rows.checked_count();
    facts.extend((checked > 0).then(|| format!("{} checked", number(checked))));
    if app.sheet.is_busy() {
        let loading = app
            .sheet
            .percent()
            .map_or("loading, G follows".to_owned(), |n| format!("loading {n}%"));
        facts.push(if app.is_following { "following".to_owned() } else { loading });
    }
    let mut line = TextView::new(facts.join(" · "));
    line.styled(QUIET, format_args!("  {}  {}", app.name, app.sheet.state().title));
    line.render(area, frame.buffer_mut());
}

fn draw_keys(app: &App<'_>, frame: &mut Frame<'_>, area: Rect) {
    let keys = match (app.column.is_open(), app.is_typing) {
        _ if app.panel.is_some() => READING,
        (true, _) => PICKING,
        (false, true) => TYPING,
        (false, false) => BROWSING,
    };
    let mut line = TextView::default();
    for (key, action) in keys {
        line.styled(ACCENT, key).styled(QUIET, format_args!(" {action}  "));
    }
    line.render(area, frame.buffer_mut());
}

fn draw_filter(app: &mut App<'_>, frame: &mut Frame<'_>, area: Rect) {
    let widths = [Constraint::Length(2), Constraint::Fill(1), Constraint::Length(4)];
    let [left, spinner] = area.layout(&Layout::horizontal([
        Constraint::Fill(1),
        Constraint::Length(22.min(area.width / 2)),
    ]));
    let [slash, text, label] = left.layout(&Layout::horizontal(widths));
    show(frame, slash, ACCENT, "/");
    show(frame, label, QUIET, " in");
    if app.query.is_empty() && !app.is_typing {
        show(frame, text, QUIET, "filter");
    }
    // A long query shows its end, where the typing is.
    let query = escaped(&app.query).to_string();
    let mut tails = query.char_indices().map(|(at, _)| &query[at..]);
    let tail = tails.find(|tail| tail.width() < text.width.into()).unwrap_or_default();
    show(frame, text, Style::new(), tail);
    if app.is_typing && !text.is_empty() {
        frame.set_cursor_position((text.x + tail.width() as u16, text.y));
    }
    frame.render_widget(&mut app.column, spinner);
}

fn show(frame: &mut Frame<'_>, area: Rect, style: Style, text: impl Display) {
    TextView::default().styled(style, text).render(area, frame.buffer_mut());
}
