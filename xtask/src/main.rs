//! `cargo xtask`: the workspace's own commands.
#![allow(clippy::print_stderr, reason = "this is a terminal program, not a library")]

mod report;
mod workspace;

use std::{env, process::ExitCode};

const USAGE: &str = "\
Usage: cargo xtask demo [PATTERN]     take a short tour of every system, or of one pattern
       cargo xtask report [--reuse]   run the benchmarks, or reuse their last results,
                                      and write docs/benchmarks.md";

fn main() -> anyhow::Result<ExitCode> {
    let args: Vec<String> = env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["demo", ..] => {
            let status =
                workspace::cargo(&["run", "-p", "patterns-cli", "--"]).args(args).status()?;
            return Ok(ExitCode::from(status.code().map_or(1, |code| code as u8)));
        }
        ["report"] => report::write(report::Results::Fresh)?,
        ["report", "--reuse"] => report::write(report::Results::Last)?,
        ["help" | "--help" | "-h"] => eprintln!("{USAGE}"),
        _ => {
            eprintln!("{USAGE}");
            return Ok(ExitCode::from(2));
        }
    }
    Ok(ExitCode::SUCCESS)
}
