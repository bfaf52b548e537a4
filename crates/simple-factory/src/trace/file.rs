use std::{
    fs::File,
    io::{self, Write},
    path::Path,
    sync::{Mutex, PoisonError},
};

use tracing::Dispatch;

use super::{Trace, console, log::Log};

/// A trace that appends to a file. A line that the file refuses goes to standard error.
#[derive(Clone, Debug)]
pub struct FileTrace(Log);

impl FileTrace {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let file = Mutex::new(File::options().create(true).append(true).open(path)?);
        Ok(Self(Log::new(move |line| {
            let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(cause) = file.write_all(line.as_bytes()) {
                console::write_line(&format!("cannot write to the log file ({cause}): {line}"));
            }
        })))
    }
}

impl Trace for FileTrace {
    fn set_debug(&self, on: bool) {
        self.0.set_debug(on);
    }

    fn dispatch(&self) -> &Dispatch {
        self.0.dispatch()
    }
}
