//! `patterns lottery`: joins the table factory's lines and rows to the lottery strategies.

mod check;
mod count;
mod draws;
mod layout;
mod problems;
mod schedule;
mod summary;
mod tickets;
mod winners;

use crate::{output::Output, reading};

const EXAMPLES: &str = "\
Examples:
  patterns lottery count ssq '01 02 03 04 05 06 07 08 + 01 02 03'
  patterns lottery count fc3d '组六 1 2 3 4'
  patterns lottery check ssq '01 02 03 04 05 07 08 09 + 01 02' --draw '01 02 03 04 05 06 + 01'
  patterns lottery check dlt --tickets pool.txt --history draws.xlsx --issue 26014";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Count the bets on tickets, and price them
    #[command(after_help = EXAMPLES)]
    Count {
        #[command(flatten)]
        tickets: tickets::Args,
        #[command(flatten)]
        reading: reading::Args,
    },
    /// Settle tickets against one draw, or against every draw of a history
    #[command(after_help = EXAMPLES)]
    Check {
        #[command(flatten)]
        tickets: tickets::Args,
        #[command(flatten)]
        draws: Box<draws::Args>,
        #[command(flatten)]
        reading: reading::Args,
    },
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    match args.command {
        Command::Count { tickets, reading } => count::run(&tickets, &reading, out),
        Command::Check { tickets, draws, reading } => {
            out.in_bulk(|out| check::run(&tickets, &draws, &reading, out))
        }
    }
}
