use std::io::{self, Write};

use tracing::Dispatch;

use super::{Trace, log::Log};

/// A trace that writes to standard error.
#[derive(Clone, Debug)]
pub struct ConsoleTrace(Log);

impl ConsoleTrace {
    pub(super) fn new() -> Self {
        Self(Log::new(write_line))
    }
}

impl Trace for ConsoleTrace {
    fn set_debug(&self, on: bool) {
        self.0.set_debug(on);
    }

    fn dispatch(&self) -> &Dispatch {
        self.0.dispatch()
    }
}

pub(super) fn write_line(line: &str) {
    // With standard error gone there is nowhere left to complain.
    let _ = io::stderr().write_all(line.as_bytes());
}
