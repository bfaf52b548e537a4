use strategy::lottery::{Count, Game, Ticket, quote};

use super::tour::{Stop, Tour};

pub(super) const STOP: Stop =
    Stop { system: "lottery", problem: "Each game counts its bets by its own rule.", run };

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let text = "01 02 03 04 05 06 07 08 + 01 02 03";
    let (bets, cost) = quote(Count(Game::Ssq), &Ticket::parse(Game::Ssq, text)?)?;
    tour.show(text, format_args!("{bets} bets, {cost} yuan"));
    Ok(())
}
