//! What a system's part of the demo records, and how that is laid out.

use std::{fmt::Display, io};

use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;

use crate::output::Output;

/// One system's part of the demo.
pub(super) struct Stop {
    pub(super) system: &'static str,
    pub(super) problem: &'static str,
    pub(super) run: fn(&mut Tour) -> anyhow::Result<()>,
}

/// What happened at one stop.
#[derive(Serialize)]
pub(super) struct Tour {
    pattern: &'static str,
    system: &'static str,
    problem: &'static str,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    input: String,
    result: String,
    refused: bool,
}

impl Tour {
    pub(super) fn new(pattern: &'static str, stop: &Stop) -> Self {
        Self { pattern, system: stop.system, problem: stop.problem, steps: Vec::new() }
    }

    /// Records an input and its result, which may have several lines.
    pub(super) fn show(&mut self, input: impl Display, result: impl Display) {
        let (input, result) = (input.to_string(), result.to_string());
        self.steps.push(Step { input, result, refused: false });
    }

    /// Records an input that must be refused, and fails if it was not.
    pub(super) fn refuse<T>(
        &mut self,
        input: impl Display,
        outcome: Result<T, impl Display>,
    ) -> anyhow::Result<()> {
        let Err(error) = outcome else { anyhow::bail!("{input} should have been refused") };
        let (input, result) = (input.to_string(), error.to_string());
        self.steps.push(Step { input, result, refused: true });
        Ok(())
    }

    pub(super) fn print(&self, out: &mut Output) -> io::Result<()> {
        out.styled(Style::new().bold(), format_args!("{}: {}", self.pattern, self.system))?;
        out.styled(Style::new().dimmed(), self.problem)?;
        for Step { input, result, refused } in &self.steps {
            out.line(format_args!("  > {input}"))?;
            let (colour, prefix) =
                if *refused { (AnsiColor::Yellow, "refused: ") } else { (AnsiColor::Green, "") };
            for line in result.lines() {
                out.styled(colour.on_default(), format_args!("    {prefix}{line}"))?;
            }
        }
        out.line("")
    }
}
