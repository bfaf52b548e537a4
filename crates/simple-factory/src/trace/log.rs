//! The subscriber that every trace is built on.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use products::text::escaped;
use tracing::{Dispatch, Level, level_filters::LevelFilter};
use tracing_subscriber::{filter, fmt, fmt::format::FmtSpan, layer::SubscriberExt};

#[derive(Clone, Debug)]
pub(super) struct Log {
    dispatch: Dispatch,
    debug: Arc<AtomicBool>,
}

impl Log {
    /// Makes a log that hands each record to `write_line` as one finished line.
    pub(super) fn new(write_line: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let debug = Arc::new(AtomicBool::new(false));
        let switch = Arc::clone(&debug);
        let filter = filter::dynamic_filter_fn(move |record, _| {
            *record.level() <= if switch.load(Relaxed) { Level::DEBUG } else { Level::WARN }
        });
        let lines = fmt::layer()
            .with_span_events(FmtSpan::CLOSE)
            .with_ansi(false)
            .with_writer(Arc::new(Lines(write_line)));
        let subscriber = tracing_subscriber::registry()
            .with(filter.with_max_level_hint(LevelFilter::DEBUG))
            .with(lines);
        Self { dispatch: Dispatch::new(subscriber), debug }
    }

    pub(super) fn set_debug(&self, on: bool) {
        self.debug.store(on, Relaxed);
    }

    pub(super) fn dispatch(&self) -> &Dispatch {
        &self.dispatch
    }
}

/// The formatter writes each record in a single call, so escaping here covers its message, its
/// fields and its spans alike.
struct Lines<F>(F);

impl<F: Fn(&str)> io::Write for &Lines<F> {
    fn write(&mut self, record: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(record.strip_suffix(b"\n").unwrap_or(record));
        (self.0)(&format!("{}\n", escaped(&text)));
        Ok(record.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
