//! `calc`, `order`, and the conventions that every subcommand shares.

mod support;

use std::{fs, io, process::Command};

use support::{json, stderr, stdout};

#[test]
fn calc_prints_what_a_calculator_would() {
    for (args, expected) in [
        (["3.6", "*", "4.8"], "17.28\n"),
        (["0.1", "+", "0.2"], "0.3\n"),
        (["-3", "-", "-4.5"], "1.5\n"),
        (["-1e-3", "x", "-.5"], "0.0005\n"),
        (["−６", "÷", "４"], "-1.5\n"),
        (["1e200", "*", "1e100"], "1e300\n"),
        (["9007199254740993", "+", "0"], "9007199254740993\n"),
        (["1e16", "-", "-1"], "10000000000000001\n"),
        (["99999999999", "*", "99999999999"], "9999999999800000000001\n"),
    ] {
        assert_eq!(stdout(&[&["calc"], &args[..]].concat()), expected);
    }
    assert_eq!(json(&["calc", "0.1", "+", "0.2"])["result"], 0.3);
    assert_eq!(
        stdout(&["--json", "calc", "1", "+", "1"]),
        stdout(&["calc", "--json", "1", "+", "1"])
    );
}

#[test]
fn calc_says_when_it_drops_digits() {
    for (a, op, b) in [
        ("0.12345678901234567891", "+", "0"),
        ("1e-400", "+", "1"),
        ("1e17", "+", "0.5"),
        ("1e-200", "*", "1e-200"),
    ] {
        assert!(stderr(&["calc", a, op, b], 0).contains("was rounded"), "{a} {op} {b}");
    }
    assert_eq!(stderr(&["calc", "00.10", "/", "3"], 0), "");
}

#[test]
fn order_reports_its_steps() {
    let cup = json(&["order", "GREEN_tea", "--ice", "0"]);
    assert_eq!(
        (&cup["drink"], &cup["sugar"], &cup["ice"]),
        (&"green tea".into(), &5.into(), &0.into())
    );
    assert_eq!(cup["steps"][3], "package");
}

#[test]
fn bad_input_exits_1_and_bad_usage_2() {
    let rows: &[(&[&str], i32, &str)] = &[
        (&["calc", "1", "/", "0"], 1, "cannot divide 1 by zero"),
        (&["calc", "nan", "+", "0"], 1, "not a finite number"),
        (&["calc", "1", "%", "2"], 1, "the choices are +, -, *, /"),
        (&["order", "gren tea"], 1, "did you mean \"green tea\"?"),
        (&["order", "black tea", "--sugar", "-1"], 1, "--sugar: \"-1\" is not a level"),
        (&["order", "\x1b[2J"], 1, r"\u{1b}[2J"),
        (&["demo", "stratgy"], 1, "did you mean \"strategy\"?"),
        (&["calc", "1"], 2, "Usage"),
    ];
    for (args, status, expected) in rows {
        let message = stderr(args, *status);
        assert!(message.contains(expected), "{args:?}: {message}");
    }
}

#[test]
fn the_log_file_gets_steps_and_errors() {
    let log = tempfile::NamedTempFile::new().unwrap();
    stderr(&["calc", "1", "/", "0", "-v", "--log-file", log.path().to_str().unwrap()], 1);
    let text = fs::read_to_string(&log).unwrap();
    assert!(text.contains("time.busy") && text.contains("cannot divide"), "{text}");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for args in [["order", "green tea"], ["completions", "bash"]] {
        let (_, closed) = io::pipe().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_patterns"));
        let output = command.args(args).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
    }
}
