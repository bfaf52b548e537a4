//! Everything that the command prints. Text is escaped here, so no caller has to remember to.

use std::{
    fmt::{self, Display},
    io::{self, BufWriter, IsTerminal, Write},
};

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use products::text::escaped;
use serde::Serialize;

/// Standard output, in the form that the user asked for.
pub(crate) struct Output {
    stdout: BufWriter<AutoStream<io::Stdout>>,
    json: bool,
    coloured: bool,
    is_terminal: bool,
    /// Whether lines wait in the buffer, instead of going out one by one.
    holding: bool,
    /// The line being printed, kept for its capacity.
    text: String,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        // Styles are left out at the source, so the stream need not look for any to strip.
        let coloured = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let stdout = BufWriter::with_capacity(64 << 10, AutoStream::always(io::stdout()));
        Self {
            stdout,
            json,
            coloured,
            is_terminal: io::stdout().is_terminal(),
            holding: false,
            text: String::new(),
        }
    }

    /// Runs `print`, which may print millions of lines, without a system call for each.
    pub(crate) fn in_bulk<T>(
        &mut self,
        print: impl FnOnce(&mut Self) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        self.holding = !self.is_terminal;
        let printed = print(self);
        self.holding = false;
        let flushed = self.stdout.flush();
        Ok((printed?, flushed?).0)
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
        self.json_part(value)?;
        self.verbatim(b"\n")
    }

    /// Prints one value of a JSON document that is too long to hold.
    pub(crate) fn json_part(&mut self, value: &impl Serialize) -> io::Result<()> {
        // JSON escapes the C0 controls itself, but lets DEL and the C1 controls through.
        for part in serde_json::to_string(value)?.split_inclusive(char::is_control) {
            match part.chars().next_back().filter(|c| c.is_control()) {
                Some(c) => {
                    write!(self.stdout, "{}\\u{:04x}", part.trim_end_matches(c), u32::from(c))?
                }
                None => self.stdout.write_all(part.as_bytes())?,
            }
        }
        Ok(())
    }

    pub(crate) fn line(&mut self, text: impl Display) -> io::Result<()> {
        self.styled(Style::new(), text)
    }

    /// Prints a line, in `style` if standard output is a terminal.
    pub(crate) fn styled(&mut self, style: Style, text: impl Display) -> io::Result<()> {
        let style = if self.coloured { style } else { Style::new() };
        self.text.clear();
        fmt::Write::write_fmt(&mut self.text, format_args!("{text}")).map_err(io::Error::other)?;
        write!(self.stdout, "{style}{}{style:#}", escaped(&self.text))?;
        self.verbatim(b"\n")
    }

    /// Prints a field of a data file: as it is to a file or a pipe, and escaped to a terminal.
    pub(crate) fn field(&mut self, text: &str) -> io::Result<()> {
        if self.is_terminal {
            write!(self.stdout, "{}", escaped(text))
        } else {
            self.stdout.write_all(text.as_bytes())
        }
    }

    /// Prints bytes that hold none of the user's text.
    pub(crate) fn verbatim(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stdout.write_all(bytes)?;
        if self.holding { Ok(()) } else { self.stdout.flush() }
    }
}

/// The user pressed Ctrl-C. That needs no message, only the exit status that shells expect.
#[derive(Debug)]
pub(crate) struct Interrupted;

impl Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

/// Reports a failure on standard error.
pub(crate) fn error(message: &str) {
    remark("error", AnsiColor::Red, message);
}

/// Tells the user something on standard error that is no failure.
pub(crate) fn note(message: &str) {
    remark("note", AnsiColor::Yellow, message);
}

fn remark(kind: &str, colour: AnsiColor, message: &str) {
    let style = colour.on_default().bold();
    let line = format!("{style}{kind}:{style:#} {}\n", escaped(message));
    // With standard error gone there is nowhere left to complain.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Whether `error` only means that the reader of our output has gone away.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
