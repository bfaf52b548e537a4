//! Everything that the command prints. Text is escaped here, so no caller has to remember to.

use std::{
    fmt::Display,
    io::{self, Write},
};

use anstream::AutoStream;
use clap::builder::styling::{AnsiColor, Style};
use products::text::escaped;
use serde::Serialize;

/// Standard output, in the form that the user asked for.
pub(crate) struct Output {
    stdout: AutoStream<io::Stdout>,
    json: bool,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        Self { stdout: AutoStream::auto(io::stdout()), json }
    }

    /// Whether `--json` was given.
    pub(crate) fn wants_json(&self) -> bool {
        self.json
    }

    /// Prints `json` under `--json`, and otherwise the line `text`.
    pub(crate) fn result(&mut self, json: &impl Serialize, text: impl Display) -> io::Result<()> {
        if self.json { self.json(json) } else { self.line(text) }
    }

    pub(crate) fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        // JSON escapes the C0 controls itself, but lets DEL and the C1 controls through.
        let mut text = String::new();
        for c in serde_json::to_string(value)?.chars() {
            if c.is_control() {
                text += &format!("\\u{:04x}", u32::from(c));
            } else {
                text.push(c);
            }
        }
        writeln!(self.stdout, "{text}")
    }

    pub(crate) fn line(&mut self, text: impl Display) -> io::Result<()> {
        self.styled(Style::new(), text)
    }

    /// Prints a line, in `style` if standard output is a terminal.
    pub(crate) fn styled(&mut self, style: Style, text: impl Display) -> io::Result<()> {
        writeln!(self.stdout, "{style}{}{style:#}", escaped(&text.to_string()))
    }

    /// Prints bytes that hold none of the user's text.
    pub(crate) fn verbatim(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stdout.write_all(bytes)
    }
}

/// Reports a failure on standard error.
pub(crate) fn error(message: &str) {
    let style = AnsiColor::Red.on_default().bold();
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{style}error:{style:#} {}", escaped(message));
}

/// Whether `error` only means that the reader of our output has gone away.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
