//! The `patterns` command. It parses and prints; the work is in the libraries.
#![cfg_attr(
    not(feature = "default"),
    allow(dead_code, reason = "with some patterns left out, so are some users of the shared code")
)]

mod args;
mod commands;
mod demo;
mod input;
mod output;
#[cfg(feature = "simple-factory")]
mod reading;
#[cfg(feature = "simple-factory")]
mod save;

use std::process::ExitCode;

use clap::Parser;
use simple_factory::trace::{self, AnyTrace, Trace};

use crate::{
    args::{Cli, Command},
    output::Output,
};

fn main() -> ExitCode {
    let cli = Cli::parse();
    let trace = cli.log_file.as_ref().map_or_else(trace::console, trace::open);
    trace.set_debug(cli.verbose);
    tracing::dispatcher::set_global_default(trace.dispatch().clone())
        .expect("nothing has run that could set a subscriber");

    match run(cli.command, &mut Output::new(cli.json)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) if error.is::<output::Interrupted>() => ExitCode::from(130),
        Err(error) => {
            let message = format!("{error:#}");
            if let AnyTrace::File(log) = &trace {
                log.error(&message);
            }
            output::error(&message);
            ExitCode::FAILURE
        }
    }
}

fn run(command: Command, out: &mut Output) -> anyhow::Result<()> {
    let _span = tracing::debug_span!("command").entered();
    match command {
        Command::Demo(args) => demo::run(args, out),
        Command::Calc(args) => commands::calc::run(args, out),
        Command::Order(args) => commands::order::run(args, out),
        #[cfg(all(feature = "simple-factory", feature = "strategy"))]
        Command::Lottery(args) => commands::lottery::run(args, out),
        #[cfg(feature = "simple-factory")]
        Command::Image(args) => commands::image::run(args, out),
        #[cfg(feature = "abstract-factory")]
        Command::Accounts(args) => commands::accounts::run(args, out),
        #[cfg(all(feature = "bridge", feature = "simple-factory"))]
        Command::Browse(args) => commands::browse::run(args, out),
        Command::Completions { shell } => args::write_completions(shell, out),
    }
}
