//! The winning tickets. They are printed as they are found, so memory does not grow with the file.

use std::{
    collections::BTreeMap,
    io::{self, IsTerminal},
};

use clap::builder::styling::Style;
use indicatif::{ProgressBar, ProgressDrawTarget};
use serde::Serialize;
use strategy::lottery::{Game, Issue, LineNumber, Settler, Ticket, Tier, Winnings};

use super::layout::{grouped, padded, spaces};
use crate::output::Output;

/// Under `--json` the winners open the one object, and the summary closes it.
const OPENING: &[u8] = br#"{"winners":["#;

pub(super) struct Winners<'a> {
    game: Game,
    /// Whether there are several draws to tell apart.
    shows_draw: bool,
    any: bool,
    /// The tiers' names so far, ready to print.
    names: BTreeMap<Tier, String>,
    shares_terminal: bool,
    progress: ProgressBar,
    out: &'a mut Output,
}

#[derive(Serialize)]
struct Winner {
    line: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    issue: Option<String>,
    ticket: String,
    best_tier: u8,
    winning_bets: u64,
    winnings: u64,
    unpriced_bets: u64,
}

impl<'a> Winners<'a> {
    pub(super) fn new(
        game: Game,
        draws: &[Settler],
        progress: ProgressBar,
        out: &'a mut Output,
    ) -> Self {
        let shares_terminal = io::stdout().is_terminal();
        if out.wants_json() && shares_terminal {
            // The object is one line, which a bar would tear.
            progress.set_draw_target(ProgressDrawTarget::hidden());
        }
        Self {
            game,
            shows_draw: draws.len() > 1,
            any: false,
            names: BTreeMap::new(),
            shares_terminal,
            progress,
            out,
        }
    }

    pub(super) fn print(
        &mut self,
        line: LineNumber,
        ticket: &Ticket,
        issue: Option<Issue>,
        won: &Winnings,
    ) -> io::Result<()> {
        let Some(best) = won.tiers().next().map(|won| won.tier()) else { return Ok(()) };
        let first = !std::mem::replace(&mut self.any, true);
        let issue = issue.filter(|_| self.shows_draw).map(|issue| issue.to_string());
        if self.out.wants_json() {
            self.out.verbatim(if first { OPENING } else { b"," })?;
            return self.out.json_part(&Winner {
                line: line.get(),
                issue,
                ticket: ticket.to_string(),
                best_tier: best.get(),
                winning_bets: won.bets().get(),
                winnings: won.amount().get(),
                unpriced_bets: won.unpriced_bets().get(),
            });
        }
        let yuan = match (won.amount().get(), won.unpriced_bets().get()) {
            (amount, 0) => grouped(amount),
            (0, _) => "?".to_owned(),
            (amount, _) => grouped(amount) + " + ?",
        };
        let name = self
            .names
            .entry(best)
            .or_insert_with(|| format!("  {}", padded(&best.name(self.game), 9)));
        let (line, bets) = (line.to_string(), grouped(won.bets().get()));
        let draw = issue.map_or_else(String::new, |issue| format!("{issue:>9}"));
        let fill = |text: &str, columns: usize| spaces(columns.saturating_sub(text.len()));
        let row = [
            fill(&line, 8),
            &line,
            &draw,
            name,
            "  ",
            fill(&bets, 12),
            &bets,
            "  ",
            fill(&yuan, 14),
            &yuan,
            "  ",
        ]
        .concat();
        let mut print = || {
            if first {
                let draw = if self.shows_draw { "     draw" } else { "" };
                let header =
                    format!("    line{draw}  best tier  winning bets            yuan  ticket");
                self.out.styled(Style::new().bold(), header)?;
            }
            self.out.line(format_args!("{row}{ticket}"))
        };
        // Redrawing the bar is slow, and needless when the rows go elsewhere.
        if self.shares_terminal { self.progress.suspend(print) } else { print() }
    }

    pub(super) fn finish(self) -> io::Result<()> {
        match (self.out.wants_json(), self.any) {
            (true, true) => self.out.verbatim(b"]"),
            (true, false) => self.out.verbatim(&[OPENING, b"]"].concat()),
            (false, true) => self.out.line(""),
            (false, false) => Ok(()),
        }
    }
}
