use std::{
    ops::Range,
    sync::{Arc, Mutex},
    thread,
    time::{Duration, Instant},
};

use bridge::{
    Adapter, AdapterView, Binder, DataPosition, Input, PageSource, RowId, TextView, VecAdapter,
    ViewLayout,
};
use ratatui::{
    buffer::{Buffer, CellWidth},
    layout::Rect,
    style::Modifier,
    widgets::Widget,
};

/// Shows text with `/` as a line break. What starts with `-` is disabled.
pub(crate) struct Plain;

impl<T: ToString> Binder<T> for Plain {
    type View = TextView;

    fn view(&self, item: &T, recycled: Option<TextView>) -> TextView {
        let mut view = TextView::reuse(recycled);
        for (index, line) in item.to_string().split('/').enumerate() {
            if index > 0 {
                view.new_line();
            }
            view.push(line);
        }
        view
    }

    fn is_enabled(&self, item: &T) -> bool {
        !item.to_string().starts_with('-')
    }
}

pub(crate) fn words(text: &'static str) -> VecAdapter<&'static str, Plain> {
    VecAdapter::new(text.split_whitespace(), Plain)
}

pub(crate) fn at(index: usize) -> DataPosition {
    DataPosition::new(index)
}

/// The lines of `buf`, joined by `|`. A highlighted stretch starts with `>`.
pub(crate) fn text(buf: &Buffer) -> String {
    let line = |y| {
        let (mut line, mut x, mut was_lit) = (String::new(), 0, false);
        while let Some(cell) = buf.cell((x, y)) {
            let is_lit = cell.modifier.contains(Modifier::REVERSED);
            line.extend([if is_lit && !was_lit { ">" } else { "" }, cell.symbol()]);
            (x, was_lit) = (x + cell.cell_width().max(1), is_lit);
        }
        line.trim_end().to_owned()
    };
    (0..buf.area.height).map(line).collect::<Vec<_>>().join("|")
}

pub(crate) trait Drive {
    /// Draws one frame in `area` of a screen of that `size`.
    fn frame_in(&mut self, area: Rect, size: (u16, u16)) -> String;
    fn busy(&self) -> bool;
    fn press(&mut self, inputs: &[Input]) -> &mut Self;
    fn place(&self) -> Option<usize>;

    fn frame(&mut self, width: u16, height: u16) -> String {
        self.frame_in(Rect::new(0, 0, width, height), (width, height))
    }

    /// Draws until there is no more background work.
    fn settle_in(&mut self, area: Rect, size: (u16, u16)) -> String {
        let start = Instant::now();
        loop {
            let screen = self.frame_in(area, size);
            if !self.busy() {
                return screen;
            }
            assert!(start.elapsed() < Duration::from_secs(60), "never settled: {screen}");
            thread::sleep(Duration::from_micros(200));
        }
    }

    fn settle(&mut self, width: u16, height: u16) -> String {
        self.settle_in(Rect::new(0, 0, width, height), (width, height))
    }
}

impl<A: Adapter, L: ViewLayout> Drive for AdapterView<A, L> {
    fn frame_in(&mut self, area: Rect, (width, height): (u16, u16)) -> String {
        let mut buf = Buffer::empty(Rect::new(0, 0, width, height));
        self.render(area, &mut buf);
        text(&buf)
    }

    fn busy(&self) -> bool {
        self.is_busy()
    }

    fn press(&mut self, inputs: &[Input]) -> &mut Self {
        for &input in inputs {
            self.handle(input);
        }
        self
    }

    fn place(&self) -> Option<usize> {
        self.selected().map(|row| row.position().get())
    }
}

/// Numbers behind a slow interface. Each is its own id.
#[derive(Clone, Default)]
pub(crate) struct Remote(pub(crate) Arc<Mutex<Server>>);

#[derive(Default)]
pub(crate) struct Server {
    pub(crate) rows: Vec<i64>,
    pub(crate) fetched: Vec<Range<usize>>,
    /// Fetching from this row on fails.
    pub(crate) broken_from: Option<usize>,
}

pub(crate) fn id_of(number: &i64) -> RowId {
    RowId::new(number.cast_unsigned())
}

impl Remote {
    pub(crate) fn new(rows: impl IntoIterator<Item = i64>) -> Self {
        Self(Arc::new(Mutex::new(Server { rows: rows.into_iter().collect(), ..Server::default() })))
    }

    pub(crate) fn with<R>(&self, edit: impl FnOnce(&mut Server) -> R) -> R {
        edit(&mut self.0.lock().unwrap())
    }
}

impl PageSource for Remote {
    type Item = i64;
    type Error = &'static str;

    fn count(&mut self) -> Result<usize, &'static str> {
        Ok(self.with(|server| server.rows.len()))
    }

    fn fetch(&mut self, rows: Range<usize>) -> Result<Vec<(RowId, i64)>, &'static str> {
        self.with(|server| {
            server.fetched.push(rows.clone());
            if server.broken_from.is_some_and(|from| rows.end > from) {
                return Err("offline");
            }
            let found = server.rows.iter().skip(rows.start).take(rows.len());
            Ok(found.map(|number| (id_of(number), *number)).collect())
        })
    }

    fn locate(&mut self, id: RowId) -> Result<Option<DataPosition>, &'static str> {
        Ok(self.with(|server| server.rows.iter().position(|number| id_of(number) == id).map(at)))
    }
}
