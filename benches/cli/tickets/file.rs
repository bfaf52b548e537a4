//! A file of plain SSQ tickets.

use std::{
    io::{BufWriter, Write},
    path::Path,
    process::{Command, Stdio},
};

use tempfile::NamedTempFile;

pub(crate) const DRAW: &str = "03 08 11 16 25 29 + 06";

pub(crate) fn write(lines: usize) -> NamedTempFile {
    let (mut rng, mut file) = (support::rng(), BufWriter::new(NamedTempFile::new().unwrap()));
    for _ in 0..lines {
        let mut reds = rng.choose_multiple(1..=33_u8, 6);
        reds.sort_unstable();
        reds.iter().for_each(|red| write!(file, "{red:02} ").unwrap());
        writeln!(file, "+ {:02}", rng.u8(1..=16)).unwrap();
    }
    file.into_inner().unwrap()
}

/// Runs [`check`], and throws away what it prints.
pub(crate) fn settle(path: &Path) {
    assert!(check(path).stdout(Stdio::null()).status().unwrap().success());
}

/// `patterns lottery check` on the file at `path`.
pub(crate) fn check(path: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_patterns"));
    command.args(["lottery", "check", "ssq", "--draw", DRAW, "--tickets"]).arg(path);
    command
}
