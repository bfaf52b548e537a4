//! The totals of a check, and what the reader should know about them.

use clap::builder::styling::Style;
use serde::Serialize;
use strategy::lottery::{AnyTable, Assumption, Game, Quote, Winnings};

use super::{
    draws::Draws,
    layout::{counted, grouped, padded},
    schedule::Schedule,
    tickets::Read,
};
use crate::output::Output;

#[derive(Serialize)]
pub(super) struct Summary {
    game: &'static str,
    tickets: u64,
    draws: u64,
    draws_not_covered: u64,
    /// Like the cost, for every ticket in each of its draws that was checked.
    bets: u64,
    cost: u64,
    winnings: u64,
    unpriced_bets: u64,
    tiers: Vec<TierRow>,
    over_cap: u64,
    skipped: u64,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct TierRow {
    tier: u8,
    name: String,
    bets: u64,
    amount: Option<u64>,
    unpriced_bets: u64,
}

impl Summary {
    pub(super) fn new(
        game: Game,
        read: &Read,
        draws: &Draws,
        schedule: &Schedule<'_>,
        won: &Winnings,
    ) -> anyhow::Result<Self> {
        let (quote, count) = (read.quote, draws.settlers.len() as u64);
        let tiers = won.tiers().map(|won| TierRow {
            tier: won.tier().get(),
            name: won.tier().name(game),
            bets: won.bets().get(),
            amount: won.amount().map(|amount| amount.get()),
            unpriced_bets: won.unpriced_bets().get(),
        });
        Ok(Self {
            game: game.code(),
            tickets: quote.tickets(),
            draws: count,
            draws_not_covered: draws.not_covered.as_ref().map_or(0, |&(count, _)| count),
            bets: quote.bets().times(count)?.get() - schedule.absent_bets.get(),
            cost: quote.cost_per_draw().times(count)?.get() - schedule.absent_cost.get(),
            winnings: won.amount().get(),
            unpriced_bets: won.unpriced_bets().get(),
            tiers: tiers.collect(),
            over_cap: quote.over_cap(),
            skipped: read.skipped + draws.skipped,
            notes: notes(draws, won)
                .into_iter()
                .chain(schedule.notes())
                .chain(over_cap(quote))
                .collect(),
        })
    }

    pub(super) fn print(&self, out: &mut Output) -> anyhow::Result<()> {
        if out.wants_json() {
            // The list of winners has opened the object already.
            for (key, value) in serde_json::to_value(self)?.as_object().into_iter().flatten() {
                out.verbatim(format!(",\"{key}\":").as_bytes())?;
                out.json_part(value)?;
            }
            return Ok(out.verbatim(b"}\n")?);
        }
        if !self.tiers.is_empty() {
            out.styled(Style::new().bold(), "    tier             winning bets            yuan")?;
            for row in &self.tiers {
                let yuan = row.amount.map_or("?".to_owned(), grouped);
                let more = if row.amount.is_some() && row.unpriced_bets > 0 { " + ?" } else { "" };
                let (name, bets) = (padded(&row.name, 9), grouped(row.bets));
                out.line(format_args!("{:>8}  {name}  {bets:>12}  {:>14}", row.tier, yuan + more))?;
            }
            out.line("")?;
        }
        let mut totals = format!(
            "{} in {}: {}, cost {} yuan, won {} yuan",
            counted(self.tickets, "ticket"),
            counted(self.draws, "draw"),
            counted(self.bets, "bet"),
            grouped(self.cost),
            grouped(self.winnings),
        );
        if self.unpriced_bets > 0 {
            totals += &format!(" and {}", counted(self.unpriced_bets, "unpriced bet"));
        }
        if self.skipped > 0 {
            totals += &format!("; {} skipped", counted(self.skipped, "bad line"));
        }
        out.styled(Style::new().bold(), totals)?;
        self.notes.iter().try_for_each(|note| Ok(out.line(format_args!("note: {note}"))?))
    }
}

fn notes(draws: &Draws, won: &Winnings) -> Vec<String> {
    let mut notes = Vec::new();
    let settlers = &draws.settlers;
    let assumed: Vec<_> = settlers.iter().filter_map(|settler| settler.assumption()).collect();
    if let Some(&assumption) = assumed.first() {
        let flag = if assumption == Assumption::FuyunOff { "--fuyun" } else { "--pool" };
        let scope = match settlers.len() {
            1 => String::new(),
            _ => format!(", in {}", counted(assumed.len() as u64, "draw")),
        };
        notes.push(format!("{assumption}{scope}; set it with {flag}"));
    }
    if won.unpriced_bets().get() > 0 {
        let advice = "give the amount with --prize TIER=YUAN, or a history that has it";
        notes.push(format!("a floating prize is not in the winnings: {advice}"));
    }
    let newest = |table| matches!(table, AnyTable::DltSevenLow | AnyTable::DltSevenHigh);
    if won.has_derived_extra() && settlers.iter().any(|settler| newest(*settler.table())) {
        let advice = "the announced one can be a yuan more; give it with --prize TIER+=YUAN";
        notes.push(format!(
            "a floating 追加 amount was worked out from the basic one, and {advice}"
        ));
    }
    if let Some((count, last)) = &draws.not_covered {
        notes.push(format!("{} left out: {last}", counted(*count, "old draw")));
    }
    if draws.is_unnumbered {
        notes.push("the history has no draw numbers, so the newest rules were used".to_owned());
    }
    notes
}

pub(super) fn over_cap(quote: Quote) -> Option<String> {
    let cap = "the paper cap of 20,000 yuan (30,000 with 追加), which a seller would split";
    (quote.over_cap() > 0).then(|| format!("{} over {cap}", counted(quote.over_cap(), "ticket")))
}
