//! Taking over the terminal, and giving it back.

use std::{
    fs::File,
    io::{self, BufWriter},
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use anyhow::{Context, ensure};
use ratatui::{
    Frame, Terminal,
    backend::CrosstermBackend,
    crossterm::{
        cursor::Show,
        event::{self, DisableMouseCapture, EnableMouseCapture, Event},
        execute,
        terminal::{self, EnterAlternateScreen, LeaveAlternateScreen},
    },
};
use signal_hook::consts::{SIGINT, SIGTERM};

/// The terminal itself, wherever standard output goes.
const DEVICE: &str = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };

/// How soon a signal is noticed.
const HEARTBEAT: Duration = Duration::from_millis(200);

/// The terminal in raw mode, on its alternate screen, until this is dropped.
pub(super) struct Session {
    terminal: Terminal<CrosstermBackend<BufWriter<File>>>,
    is_signalled: Arc<AtomicBool>,
}

impl Session {
    pub(super) fn start() -> anyhow::Result<Self> {
        let device = open().context("browse needs a terminal to draw on, and there is none")?;
        let is_signalled = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            // A second signal ends the program whatever it is doing.
            signal_hook::flag::register_conditional_default(signal, Arc::clone(&is_signalled))?;
            signal_hook::flag::register(signal, Arc::clone(&is_signalled))?;
        }
        // Dropping would restore it too, but only after the message had gone to the wrong screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));

        let backend = CrosstermBackend::new(BufWriter::with_capacity(64 << 10, device));
        let mut session = Self { terminal: Terminal::new(backend)?, is_signalled };
        terminal::enable_raw_mode().context("cannot take over the terminal")?;
        execute!(session.terminal.backend_mut(), EnterAlternateScreen, EnableMouseCapture)?;
        Ok(session)
    }

    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> anyhow::Result<()> {
        // A panic on the loading thread has given the terminal back already.
        ensure!(terminal::is_raw_mode_enabled()?, "browsing was interrupted");
        self.terminal.draw(draw)?;
        Ok(())
    }

    /// The next event, or `None` once `limit` has passed.
    pub(super) fn wait(&self, limit: Option<Duration>) -> anyhow::Result<Option<Event>> {
        loop {
            ensure!(!self.is_signalled.load(Ordering::Relaxed), "stopped by a signal");
            if event::poll(limit.unwrap_or(HEARTBEAT))? {
                return Ok(Some(event::read()?));
            } else if limit.is_some() {
                return Ok(None);
            }
        }
    }

    /// An event that has come already.
    pub(super) fn pending(&self) -> anyhow::Result<Option<Event>> {
        self.wait(Some(Duration::ZERO))
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        restore();
        // With nothing left to restore, the first signal should end the program.
        self.is_signalled.store(true, Ordering::Relaxed);
    }
}

fn open() -> io::Result<File> {
    File::options().read(true).write(true).open(DEVICE)
}

/// Does what it can: a terminal that has gone away needs no restoring.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let _ =
            open().and_then(|mut to| execute!(to, DisableMouseCapture, LeaveAlternateScreen, Show));
        let _ = terminal::disable_raw_mode();
    }
}
