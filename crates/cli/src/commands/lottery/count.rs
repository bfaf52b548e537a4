use serde_json::json;

use super::{
    layout::{counted, grouped},
    problems::verdict,
    summary::over_cap,
    tickets,
};
use crate::{
    output::{self, Output},
    reading,
};

pub(super) fn run(
    tickets: &tickets::Args,
    reading: &reading::Args,
    out: &mut Output,
) -> anyhow::Result<()> {
    let mut last = None;
    let read = tickets.open(reading)?.read(|listed| {
        last = Some(*listed.ticket);
        Ok(())
    })?;
    let quote = read.quote;
    let mut json = json!({
        "tickets": quote.tickets(),
        "bets": quote.bets().get(),
        "cost": quote.cost().get(),
        "over_cap": quote.over_cap(),
        "skipped": read.skipped,
    });
    let what = match last.filter(|_| tickets.tickets.is_none() && quote.tickets() == 1) {
        Some(ticket) => {
            json["ticket"] = ticket.to_string().into();
            ticket.to_string()
        }
        None if read.skipped == 0 => counted(quote.tickets(), "ticket"),
        None => format!("{} ({} skipped)", counted(quote.tickets(), "ticket"), read.skipped),
    };
    let (bets, cost) = (counted(quote.bets().get(), "bet"), grouped(quote.cost().get()));
    out.result(&json, format_args!("{what}: {bets}, {cost} yuan"))?;
    over_cap(quote).inspect(|note| output::note(note));
    verdict(read.skipped)
}
