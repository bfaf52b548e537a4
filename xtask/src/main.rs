//! `cargo xtask`: the workspace's own commands. It has no dependencies, so that it starts at once.
#![allow(clippy::print_stderr, reason = "this is a terminal program, not a library")]

mod cargo;

use std::{env, io, process::ExitCode};

use crate::cargo::cargo;

const USAGE: &str = "\
Usage: cargo xtask demo [PATTERN]     run every pattern in its three forms, or build and run one
       cargo xtask report [--reuse]   run all the benchmarks, or only those with no results yet,
                                      and write their figures into the docs";

/// Each is a feature of the `patterns` command.
const PATTERNS: [&str; 6] =
    ["simple-factory", "factory-method", "abstract-factory", "strategy", "bridge", "proxy"];

fn main() -> io::Result<ExitCode> {
    let args: Vec<String> = env::args().skip(1).collect();
    let mut command = match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["demo", ref rest @ ..] => {
            let mut command = cargo(&["run", "--package", "patterns-cli"]);
            if let Some(feature) = features(rest) {
                command.args(["--no-default-features", "--features", feature]);
            }
            command.arg("--");
            command
        }
        ["report"] | ["report", "--reuse"] => {
            cargo(&["run", "--quiet", "--package", "xtask", "--bin", "report", "--"])
        }
        ["help" | "--help" | "-h"] => {
            eprintln!("{USAGE}");
            return Ok(ExitCode::SUCCESS);
        }
        _ => {
            eprintln!("{USAGE}");
            return Ok(ExitCode::from(2));
        }
    };
    let status = command.args(args).status()?;
    Ok(ExitCode::from(status.code().map_or(1, |code| code as u8)))
}

/// The features that the demo needs for these arguments, unless it needs them all. A misspelt name
/// needs none: the command knows every name, and suggests the nearest.
fn features(args: &[&str]) -> Option<&'static str> {
    let letters = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
    let named = PATTERNS.into_iter().find(|name| args.iter().any(|a| letters(a) == letters(name)));
    match args {
        [word] if word.is_ascii() && !word.starts_with('-') => Some(named.unwrap_or_default()),
        _ => named,
    }
}
