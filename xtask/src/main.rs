//! `cargo xtask`: the workspace's own commands.
#![allow(clippy::print_stderr, reason = "this is a terminal program, not a library")]

use std::{
    env,
    process::{Command, ExitCode},
};

fn main() -> anyhow::Result<ExitCode> {
    let args: Vec<String> = env::args().skip(1).collect();
    if args.first().is_none_or(|task| task != "demo") {
        eprintln!("Usage: cargo xtask demo [PATTERN]");
        return Ok(ExitCode::from(2));
    }
    let status = Command::new(env!("CARGO"))
        .args(["run", "-p", "patterns-cli", "--"])
        .args(args)
        .status()?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
