use anyhow::ensure;
use strategy::lottery::Winnings;

use super::{
    draws,
    problems::verdict,
    schedule::Schedule,
    summary::Summary,
    tickets::{self, Listed},
    winners::Winners,
};
use crate::{input::is_stdin, output::Output, reading};

pub(super) fn run(
    tickets: &tickets::Args,
    draws: &draws::Args,
    reading: &reading::Args,
    out: &mut Output,
) -> anyhow::Result<()> {
    let both_stdin = [&tickets.tickets, &draws.history].map(|p| p.as_deref().is_some_and(is_stdin));
    ensure!(both_stdin != [true; 2], "standard input can give --tickets or --history, not both");
    let game = tickets.game()?;
    let draws = draws.load(game, reading)?;
    let source = tickets.open(reading)?;

    let mut winners = Winners::new(game, &draws.settlers, source.progress(), out);
    let (mut total, mut schedule) = (Winnings::default(), Schedule::new(&draws));
    let read = source.read(|Listed { line, ticket, issue, quote }| {
        for settler in schedule.draws_of(ticket, issue, quote)? {
            // By reference: `?` would copy the tiers of every losing ticket.
            let settled = settler.settle(ticket);
            let won = settled.as_ref().map_err(Clone::clone)?;
            if !won.is_empty() {
                total.add(won)?;
                winners.print(line, ticket, settler.announcement().issue(), won)?;
            }
        }
        Ok(())
    })?;
    winners.finish()?;

    let summary = Summary::new(game, &read, &draws, &schedule, &total)?;
    summary.print(out)?;
    verdict(read.skipped + draws.skipped)
}
