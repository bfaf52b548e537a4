//! A log that goes to a file, or to the console when the file cannot be opened.
//!
//! The caller asks for a trace and writes to whichever product it gets. Each record is one line,
//! written whole and unbuffered: threads never mix their lines, a newline in a message cannot
//! forge one, and an error is in the file even if the process dies next.
//!
//! Errors and warnings are always written, and debug records only after [`Trace::set_debug`]. A
//! record has the time in UTC, the level and the message, with control characters shown as escapes.
//! The file is appended to, and is never rotated. To send a whole program's `tracing` events to a
//! trace, make its [`dispatch`](Trace::dispatch) the default.
//!
//! ```
//! use simple_factory::trace::{self, Trace};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("app.log");
//! let trace = trace::open(&path);
//! trace.debug("dropped: debug is off at first");
//! trace.error("disk nearly full");
//! assert!(std::fs::read_to_string(&path)?.ends_with("disk nearly full\n"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod console;
mod file;
mod log;

use std::path::Path;

use dispatch_forms::{enum_form, forms};
use tracing::{Dispatch, dispatcher};

pub use self::{console::ConsoleTrace, file::FileTrace};

/// Somewhere to write what a program is doing.
#[forms]
pub trait Trace {
    /// Turns debug records on or off, at any time and from any thread. They start off.
    fn set_debug(&self, on: bool);

    /// The `tracing` subscriber behind this trace. Make it the default, and every event goes
    /// here; while debug is on, each span also reports how long it took.
    fn dispatch(&self) -> &Dispatch;

    /// Writes `message` if debug is on.
    fn debug(&self, message: &str) {
        dispatcher::with_default(self.dispatch(), || tracing::debug!("{message}"));
    }

    /// Writes `message`, whether or not debug is on.
    fn error(&self, message: &str) {
        dispatcher::with_default(self.dispatch(), || tracing::error!("{message}"));
    }
}

/// Makes a trace that appends to `path`. If that cannot be opened, makes a console trace instead
/// and says why there.
pub fn open(path: impl AsRef<Path>) -> AnyTrace {
    let path = path.as_ref();
    match FileTrace::open(path) {
        Ok(trace) => AnyTrace::File(trace),
        Err(cause) => {
            let trace = console();
            trace.error(&format!("cannot open {}: {cause}; logging here instead", path.display()));
            trace
        }
    }
}

/// Makes a trace that writes to standard error.
pub fn console() -> AnyTrace {
    AnyTrace::Console(ConsoleTrace::new())
}

/// The enum form: whichever trace the factory made.
#[enum_form(Trace)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyTrace {
    /// It appends to a file.
    File(FileTrace),
    /// It writes to standard error.
    Console(ConsoleTrace),
}
