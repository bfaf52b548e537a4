use serde_json::json;
use strategy::lottery::{Count, Game, Ticket, quote};

use crate::output::Output;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Count the bets on a ticket, and price it
    Count { game: String, ticket: String },
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    let Command::Count { game, ticket } = args.command;
    let game = simple_factory::lottery::from_name(&game)?;
    anyhow::ensure!(matches!(game, Game::Ssq | Game::Dlt | Game::Qlc), "cannot count {game}");
    let (bets, cost) = quote(Count(game), &Ticket::parse(game, &ticket)?)?;
    let json = json!({ "bets": bets.get(), "cost": cost.get() });
    Ok(out.result(&json, format_args!("{bets} bets, {cost} yuan"))?)
}
