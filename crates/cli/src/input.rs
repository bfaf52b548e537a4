//! Opening what the user named: a file, or `-` for standard input.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::Context;

/// An open file or standard input.
pub(crate) struct Input {
    /// What to call it in a message.
    pub(crate) name: String,
    /// Its size in bytes, if it is an ordinary file.
    pub(crate) len: Option<u64>,
    pub(crate) reader: Box<dyn Read + Send>,
}

impl Input {
    pub(crate) fn open(path: &Path) -> anyhow::Result<Self> {
        if is_stdin(path) {
            let name = "standard input".to_owned();
            return Ok(Self { name, len: None, reader: Box::new(io::stdin()) });
        }
        let name = path.display().to_string();
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        let len = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Self { name, len, reader: Box::new(file) })
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}
