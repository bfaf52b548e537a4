//! Running the `patterns` binary.
#![allow(dead_code, reason = "each test file uses a part")]

use assert_cmd::Command;

pub(crate) fn patterns(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_patterns"));
    command.args(args);
    command
}

/// The standard output of a run that must succeed.
pub(crate) fn stdout(args: &[&str]) -> String {
    String::from_utf8(patterns(args).assert().success().get_output().stdout.clone()).unwrap()
}

/// The `--json` output of a run that must succeed.
pub(crate) fn json(args: &[&str]) -> serde_json::Value {
    serde_json::from_str(&stdout(&[args, &["--json"]].concat())).unwrap()
}

/// The standard error of a run that must end with `status`.
pub(crate) fn stderr(args: &[&str], status: i32) -> String {
    String::from_utf8(patterns(args).assert().code(status).get_output().stderr.clone()).unwrap()
}
