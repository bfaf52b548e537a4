//! The command line's top level. Each subcommand keeps its own arguments.

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::{commands, demo, output::Output};

const EXAMPLES: &str = "\
Examples:
  patterns demo
  patterns calc 3.6 x 4.8
  patterns order 'green tea' --sugar 2
  patterns image decode photo.jpg small.png --fit 320x320
  patterns lottery count ssq '01 02 03 04 05 06 07 08 + 01 02 03'
  patterns browse orders.csv
  patterns accounts serve --sandbox";

/// Design patterns as working Rust libraries
#[derive(Debug, Parser)]
#[command(name = "patterns", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "Global options")]
    pub(crate) json: bool,
    /// Log each step, and how long it took
    #[arg(short, long, global = true, help_heading = "Global options")]
    pub(crate) verbose: bool,
    /// Append the log to FILE instead of standard error
    #[arg(long, global = true, value_name = "FILE", help_heading = "Global options")]
    pub(crate) log_file: Option<PathBuf>,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Run each pattern in its three forms, and then its systems
    Demo(demo::Args),
    /// Add, subtract, multiply or divide two numbers
    Calc(commands::calc::Args),
    /// Order a tea and see how it is made
    Order(commands::order::Args),
    /// Count, price and settle lottery tickets
    #[cfg(all(feature = "simple-factory", feature = "strategy"))]
    Lottery(commands::lottery::Args),
    /// Read a picture's header, or make a thumbnail
    #[cfg(feature = "simple-factory")]
    Image(commands::image::Args),
    /// Sign in by password, SMS, WeChat, QQ or Weibo
    #[cfg(feature = "abstract-factory")]
    Accounts(commands::accounts::Args),
    /// Scroll, filter and pick rows of a table, however long
    #[cfg(all(feature = "bridge", feature = "simple-factory"))]
    Browse(commands::browse::Args),
    /// Print a completion script for your shell
    Completions {
        /// The shell to write the script for
        shell: Shell,
    },
}

pub(crate) fn write_completions(shell: Shell, out: &mut Output) -> anyhow::Result<()> {
    // The generator panics when a write fails, so it must not meet a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "patterns", &mut script);
    Ok(out.verbatim(&script)?)
}
