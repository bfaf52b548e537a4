//! `patterns browse`, driven through a terminal.
#![cfg(unix)]

mod pty;

use std::{
    io::Write,
    process::{Command, Stdio},
};

use pty::{Terminal, browse};
use tempfile::NamedTempFile;

const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";
const TEAS: &str =
    "name,origin,price\ngreen,杭州,4\n\"black, \"\"smoked\"\"\",Wuyi,5\noolong,Green Hill,6\n";

const LOG: &str = "10:00:02,789 ERROR body {\"a\": 1,\"b\": 2}\n\
    10:00:03,001 WARN  connection refused, again\n";

fn file(content: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_ref()).unwrap();
    file
}

/// Opens `file` with standard output piped.
fn open(file: &NamedTempFile, options: &[&str]) -> Terminal {
    let mut terminal =
        Terminal::run(browse().arg(file.path()).args(options).stdout(Stdio::piped()));
    terminal.see("q quit");
    terminal
}

#[track_caller]
fn printed(terminal: &mut Terminal) -> String {
    let output = terminal.finish();
    assert!(output.status.success(), "{}", terminal.screen().contents());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn enter_prints_rows_as_data() {
    let rows: &[(&str, &[&str], &str, &str)] = &[
        (TEAS, &[], "\r", "green,杭州,4\n"),
        (TEAS, &[], "q", ""),
        (TEAS, &[], "\x1b[B\r", "\"black, \"\"smoked\"\"\",Wuyi,5\n"),
        (TEAS, &[], "\x1b[F \x1b[H \r", "green,杭州,4\noolong,Green Hill,6\n"),
        (TEAS, &[], "/WUYIx\x7f\r", "\"black, \"\"smoked\"\"\",Wuyi,5\n"),
        (TEAS, &[], "/green h\r", "oolong,Green Hill,6\n"),
        (TEAS, &[], " /oolong\x1b[B \r", "green,杭州,4\noolong,Green Hill,6\n"),
        (TEAS, &["--header", "no"], "\r", "name,origin,price\n"),
        (TEAS, &["--json"], "\r", "[[\"green\",\"杭州\",\"4\"]]\n"),
        ("a;b\n1,5;\"x\ny\"\n2,5;z\n", &[], "\r", "1,5;\"x\ny\"\n"),
        (TEAS, &[], "Gkjk\r", "\"black, \"\"smoked\"\"\",Wuyi,5\n"),
        (TEAS, &[], "Gg\r", "green,杭州,4\n"),
        (TEAS, &[], "/, \"smoked\"\r", "\"black, \"\"smoked\"\"\",Wuyi,5\n"),
        (LOG, &[], "/connection refused\r", "10:00:03,001 WARN  connection refused, again\n"),
        (LOG, &[], "\r", "10:00:02,789 ERROR body {\"a\": 1,\"b\": 2}\n"),
        ("\"1\",  2\n3,4\n", &[], "\r", "\"1\",  2\n"),
        ("a,b\nc,d\n", &["--lines", "--json"], "\r", "[[\"a,b\"]]\n"),
        ("Ann,,,\nname,city,role,team\n", &["--header", "no"], "\r", "Ann,,,\n"),
        ("region,,\na,b,c\n1,2,3\n", &["--header", "yes"], "\r", "a,b,c\n"),
        ("city,2023 votes,2024 votes\nOslo,5,6\n", &[], "\r", "Oslo,5,6\n"),
        ("1\n2\n3\n4\n5\n", &[], "\x1b[<0;7;3M\x1b[B\x1b[B\r", "4\n"),
        ("1\t\tx\n2\t\ty\n", &[], "\r", "1\t\tx\n"),
        ("one line, of prose\nand\nmore\nof it\n", &[], "\r", "one line, of prose\n"),
    ];
    for (content, options, keys, expected) in rows {
        let file = file(content);
        let mut terminal = open(&file, options);
        assert_eq!(printed(terminal.press(keys)), *expected, "{keys:?}");
    }
}

#[test]
fn the_spinner_picks_the_column_to_filter_on() {
    let file = file(TEAS);
    let mut terminal = open(&file, &[]);
    terminal.press("/green").see("row 1 of 2 · filtered from 3").press(DOWN);
    terminal.press("c").see("│origin").press(DOWN).press(DOWN).press("\r").see("row 1 of 1");
    terminal.press("/zz").see("no rows match").press("\r").press("\x1b").see("of 3  ");
    assert_eq!(printed(terminal.press("\r")), "oolong,Green Hill,6\n");
}

#[test]
fn the_grid_the_mouse_and_a_resize_keep_the_rows() {
    let file = file((1..=100_000).map(|n| format!("{n}\n")).collect::<String>());
    let mut terminal = open(&file, &[]);
    terminal.see("row 1 of 100,000  ").press("\x1b[<0;7;4M ").see("[x] 3");
    terminal.press("\t").see("[ ] 2        [x] 3").press(RIGHT).see("row 4 of");
    terminal.resize(1, 1).press(END).resize(12, 80).see("row 100,000 of").press(" ");
    assert_eq!(printed(terminal.press("\r")), "3\n100000\n");
}

#[test]
fn wide_columns_use_the_spare_room_and_can_be_shifted_into_view() {
    let (long, longer) = ("x".repeat(60), "y".repeat(70));
    let (fits, wide) = (file(format!("{long},1\n")), file(format!("1,{longer},{long}\n")));
    open(&fits, &[]).see(&format!("{long}  1"));
    open(&wide, &[]).see("y…  x").press(RIGHT).see(&longer);
}

#[test]
fn escape_sequences_never_reach_the_terminal() {
    let file = file("1,\x1b[2Jgone\x07\n2,b\n");
    let mut terminal = Terminal::run(browse().arg(file.path()));
    terminal.see(r"1  \u{1b}[2Jgone\u{7}").press("\r").finish();
    assert_eq!(terminal.screen().contents().trim(), r"1,\u{1b}[2Jgone\u{7}");
}

#[test]
fn a_pipe_shows_its_rows_as_they_come_and_can_be_followed() {
    let mut terminal =
        Terminal::run(browse().arg("-").stdin(Stdio::piped()).stdout(Stdio::piped()));
    terminal.see("row 0 of 0 · loading");
    let mut pipe = terminal.child().stdin.take().unwrap();
    pipe.write_all(b"tea\n\n").unwrap();
    terminal.see("[ ] tea").press("G").see("following");
    pipe.write_all("rye\n".repeat(50_000).as_bytes()).unwrap();
    terminal.see("row 50,001 of 50,001").press("k").see("row 50,000 of");
    pipe.write_all(b"last").unwrap();
    drop(pipe);
    assert_eq!(printed(terminal.see("row 50,000 of 50,002  standard input").press("\r")), "rye\n");
}

#[test]
fn a_burst_of_keys_is_read_to_its_end() {
    let file = file((1..=2000).map(|n| format!("{n}\n")).collect::<String>());
    let mut terminal = open(&file, &[]);
    terminal.see("of 2,000  ").press(&DOWN.repeat(600)).see("row 601 of");
    terminal.press("g").press(&"\x1b[<65;7;4M".repeat(200)).see("[ ] 609");
}

#[test]
fn a_whole_row_and_the_help_can_be_shown() {
    let file = file(format!("id,text,more\n1,{}end,{}\n", "word ".repeat(30), "x".repeat(50)));
    let mut terminal = open(&file, &[]);
    terminal.press("v").see("word end").press("q").see("q quit").press("?").see("follow");
    assert_eq!(printed(terminal.press("qq")), "");
}

#[test]
fn bad_lines_and_empty_files_are_said_so() {
    let damaged = file(["茶,1\n".repeat(9).as_bytes(), b"\xff,2\n"].concat());
    let mut terminal = open(&damaged, &[]);
    printed(terminal.see("skipped line 10").press("q"));
    assert!(terminal.screen().contents().starts_with("note: "));

    let empty = file("");
    assert_eq!(printed(open(&empty, &[]).see("no rows").press("\r \tq")), "");
}

#[test]
fn what_cannot_be_browsed_is_refused() {
    let pdf = file("%PDF-1.7");
    let rows = [
        (pdf.path().to_str().unwrap(), "this is a PDF"),
        ("no-such-file", "cannot open no-such-file"),
        ("-", "standard input is the keyboard"),
    ];
    for (path, expected) in rows {
        let output = Terminal::run(browse().arg(path).stderr(Stdio::piped())).finish();
        assert_eq!(output.status.code(), Some(1));
        assert!(String::from_utf8_lossy(&output.stderr).contains(expected), "{output:?}");
    }
}

fn signal(terminal: &mut Terminal, name: &str) {
    let kill = format!("kill -{name} {}", terminal.child().id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn a_signal_or_ctrl_c_restores_the_terminal() {
    let file = file(TEAS);
    for (name, status) in [("TERM", 1), ("HUP", 1), ("QUIT", 1), ("INT", 130)] {
        let mut terminal = open(&file, &[]);
        signal(&mut terminal, name);
        assert_eq!(terminal.finish().status.code(), Some(status), "{name}");
    }
    assert_eq!(open(&file, &[]).press("/gr\x03").finish().status.code(), Some(130));
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_z_gives_the_terminal_back_until_the_program_continues() {
    let file = file(TEAS);
    let mut terminal = open(&file, &[]);
    terminal.press("j\x1a").until("the shell's screen", |screen| !screen.alternate_screen());
    let status = format!("/proc/{}/status", terminal.child().id());
    while !std::fs::read_to_string(&status).unwrap().contains("(stopped)") {
        std::thread::yield_now();
    }
    signal(&mut terminal, "CONT");
    assert!(printed(terminal.see("row 2 of 3").press("\r")).starts_with("\"black"));
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_terminal_it_says_so() {
    let (file, mut command) = (file(TEAS), Command::new("setsid"));
    command.args(["--wait", env!("CARGO_BIN_EXE_patterns"), "browse"]).arg(file.path());
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs a terminal"), "{output:?}");
}
