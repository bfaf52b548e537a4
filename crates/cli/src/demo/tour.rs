//! What each part of the demo records, and how that is laid out.

use std::{fmt::Display, io};

use anyhow::Context;
use clap::builder::styling::{AnsiColor, Style};
use serde::Serialize;

use super::example::Printed;
use crate::output::Output;

/// One pattern's part of the demo: its one-file example, and then its systems.
pub(super) struct Pattern {
    pub(super) problem: &'static str,
    /// Each role, and who plays it in the example.
    pub(super) roles: &'static [(&'static str, &'static str)],
    /// The example's `main`.
    pub(super) example: fn(),
    pub(super) stops: &'static [Stop],
}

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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    roles: Vec<Role>,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Role {
    role: &'static str,
    played_by: &'static str,
}

#[derive(Serialize)]
struct Step {
    input: String,
    result: String,
    refused: bool,
}

impl Tour {
    /// What a pattern's example printed: its three forms, and then anything that only some can do.
    pub(super) fn of_example(
        name: &'static str,
        pattern: &Pattern,
        printed: &Printed,
    ) -> impl Iterator<Item = Self> {
        let roles = pattern.roles.iter().map(|&(role, played_by)| Role { role, played_by });
        let mut forms =
            Self { roles: roles.collect(), ..Self::new(name, "three forms", pattern.problem) };
        let mut rest =
            Self::new(name, "a choice at run time", "What the enum and the box add, or give up.");
        for (tour, sections) in [(&mut forms, &printed.forms), (&mut rest, &printed.rest)] {
            sections.iter().for_each(|part| tour.show(&part.heading, part.lines.join("\n")));
        }
        [forms, rest].into_iter().filter(|tour| !tour.steps.is_empty())
    }

    /// Runs one of a pattern's systems.
    pub(super) fn of_system(pattern: &'static str, stop: &Stop) -> anyhow::Result<Self> {
        let mut tour = Self::new(pattern, stop.system, stop.problem);
        (stop.run)(&mut tour).with_context(|| format!("the {} demo failed", stop.system))?;
        Ok(tour)
    }

    fn new(pattern: &'static str, system: &'static str, problem: &'static str) -> Self {
        Self { pattern, system, problem, roles: Vec::new(), steps: Vec::new() }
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
        for Role { role, played_by } in &self.roles {
            out.line(format_args!("  {role:<20}{played_by}"))?;
        }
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
