//! Taking over the terminal, and giving it back.

use std::{
    ffi::c_int,
    fs::File,
    io::{self, BufWriter},
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use anyhow::{Context, bail, ensure};
use ratatui::{
    Frame, Terminal,
    backend::CrosstermBackend,
    crossterm::{
        cursor::Show,
        event::{
            self, DisableMouseCapture, EnableMouseCapture, Event, KeyCode, KeyEvent, KeyModifiers,
        },
        execute,
        terminal::{self, EnterAlternateScreen, LeaveAlternateScreen},
    },
};
use signal_hook::{consts::signal, flag};

use crate::output::Interrupted;

/// The terminal itself, wherever standard output goes.
const DEVICE: &str = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };

/// How soon a signal is noticed.
const HEARTBEAT: Duration = Duration::from_millis(200);

/// With no time at all, crossterm does not look for events.
const GLANCE: Duration = Duration::from_millis(1);

#[cfg(unix)]
const ENDING: [c_int; 4] = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT];
#[cfg(not(unix))]
const ENDING: [c_int; 2] = [signal::SIGINT, signal::SIGTERM];

type Screen = Terminal<CrosstermBackend<BufWriter<File>>>;

/// The terminal in raw mode, on its alternate screen, until this is dropped.
pub(super) struct Session {
    terminal: Screen,
    is_signalled: Arc<AtomicBool>,
    is_interrupted: Arc<AtomicBool>,
    must_suspend: Arc<AtomicBool>,
}

impl Session {
    pub(super) fn start() -> anyhow::Result<Self> {
        let terminal = screen()?;
        let [is_signalled, is_interrupted, must_suspend] = <[Arc<AtomicBool>; 3]>::default();
        flag::register(signal::SIGINT, Arc::clone(&is_interrupted))?;
        for signal in ENDING {
            // A second signal ends the program whatever it is doing.
            flag::register_conditional_default(signal, Arc::clone(&is_signalled))?;
            flag::register(signal, Arc::clone(&is_signalled))?;
        }
        #[cfg(unix)]
        flag::register(signal::SIGTSTP, Arc::clone(&must_suspend))?;
        // Dropping would restore it too, but only after the message had gone to the wrong screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));

        let mut session = Self { terminal, is_signalled, is_interrupted, must_suspend };
        session.take_over()?;
        Ok(session)
    }

    fn take_over(&mut self) -> anyhow::Result<()> {
        terminal::enable_raw_mode().context("cannot take over the terminal")?;
        Ok(execute!(self.terminal.backend_mut(), EnterAlternateScreen, EnableMouseCapture)?)
    }

    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> anyhow::Result<()> {
        // A panic on the loading thread has given the terminal back already.
        ensure!(terminal::is_raw_mode_enabled()?, "browsing was interrupted");
        self.terminal.draw(draw)?;
        Ok(())
    }

    /// The next event, or `None` once `limit` has passed or the screen must be drawn again.
    pub(super) fn wait(&mut self, limit: Option<Duration>) -> anyhow::Result<Option<Event>> {
        loop {
            if self.is_signalled.load(Ordering::SeqCst) {
                ensure!(!self.is_interrupted.load(Ordering::SeqCst), Interrupted);
                bail!("stopped by a signal");
            } else if self.must_suspend.swap(false, Ordering::SeqCst) {
                return self.suspend().map(|()| None);
            } else if !event::poll(limit.unwrap_or(HEARTBEAT).max(GLANCE))? {
                match limit {
                    Some(_) => return Ok(None),
                    None => continue,
                }
            }
            // In raw mode the terminal sends these as keys, and no longer as signals.
            match event::read()? {
                Event::Key(key) if is_control(key, 'c') => bail!(Interrupted),
                #[cfg(unix)]
                Event::Key(key) if is_control(key, 'z') => {
                    // A shell takes the terminal back only once the whole pipeline has stopped.
                    restore();
                    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP)?;
                    // The signal may reach another thread, and no frame may be drawn before it has.
                    while !self.must_suspend.load(Ordering::SeqCst) {
                        std::thread::sleep(GLANCE);
                    }
                }
                event => return Ok(Some(event)),
            }
        }
    }

    /// Gives the terminal back, stops until the shell continues the program, and takes it again.
    fn suspend(&mut self) -> anyhow::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal::SIGTSTP)?;
        // A new one knows that nothing is on the screen.
        self.terminal = screen()?;
        self.take_over()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        restore();
        // With nothing left to restore, the first signal should end the program.
        self.is_signalled.store(true, Ordering::Relaxed);
    }
}

pub(super) fn is_control(key: KeyEvent, letter: char) -> bool {
    key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char(letter)
}

fn screen() -> anyhow::Result<Screen> {
    let device = open().context("browse needs a terminal to draw on, and there is none")?;
    Ok(Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(64 << 10, device)))?)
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
