//! Reading and settling a file of tickets, against a loop that does the least possible.

use std::{
    fs::{self, File},
    io::{BufRead, BufReader},
    path::Path,
    process::{Command, Stdio},
};

use support::Bench;

const DRAW: &str = "03 08 11 16 25 29 + 06";

/// Writes the bet with this number, red balls and blue ball.
type Layout = fn(usize, &str, &str) -> String;

const LIST: Layout = |_, reds, blue| format!("{reds} + {blue}\n");

const SHEET: Layout = |n, reds, blue| {
    let header = if n == 0 { "序号,红球,蓝球,倍数\n" } else { "" };
    format!("{header}{},{reds},{blue},1\n", n + 1)
};

const PAPER: Layout = |n, reds, blue| {
    let heading = if n % 5 == 0 { "\n双色球\n单式票 1倍 合计10元\n" } else { "" };
    format!("{heading}{}. {reds} + {blue}\n", ["A", "B", "C", "D", "E"][n % 5])
};

fn main() {
    support::run(&[settle]);
}

fn settle(bench: &mut Bench) {
    let (folder, bets) = (tempfile::tempdir().unwrap(), support::size(100_000));
    let list = &folder.path().join("list.txt");
    write(list, bets, LIST);
    for (row, layout) in [("plain lines", LIST), ("a CSV sheet", SHEET), ("paper tickets", PAPER)] {
        let path = &folder.path().join("tickets.txt");
        write(path, bets, layout);
        let output = check(path).arg("--json").output().unwrap();
        let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(json["winnings"], bare_loop(list), "{row}");
        bench
            .job(&format!("tickets/{row}"), bets)
            .seconds(10)
            .with("bare loop", || bare_loop(list))
            .with("command", || {
                assert!(check(path).stdout(Stdio::null()).status().unwrap().success())
            })
            .run();
    }
}

/// The same single SSQ bets in every layout.
fn write(path: &Path, bets: usize, layout: Layout) {
    let mut rng = support::rng();
    let bet = |n| {
        let mut reds = rng.choose_multiple(1..=33_u8, 6);
        reds.sort_unstable();
        let reds = Vec::from_iter(reds.iter().map(|red| format!("{red:02}")));
        layout(n, &reds.join(" "), &format!("{:02}", rng.u8(1..=16)))
    };
    fs::write(path, String::from_iter((0..bets).map(bet))).unwrap();
}

fn check(path: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_patterns"));
    command.args(["lottery", "check", "ssq", "--draw", DRAW, "--tickets"]).arg(path);
    command.stderr(Stdio::null());
    command
}

/// Splits, parses and counts bits. It checks nothing, and knows only single bets on plain lines.
fn bare_loop(path: &Path) -> u64 {
    const YUAN: [[u64; 2]; 7] = [[0, 5], [0, 5], [0, 5], [0, 10], [10, 200], [200, 3000], [0, 0]];
    let zones = |text: &str| {
        let (reds, blue) = text.split_once('+').unwrap();
        [reds, blue].map(|zone| {
            zone.split_ascii_whitespace()
                .fold(0_u64, |bits, n| bits | 1 << n.parse::<u8>().unwrap())
        })
    };
    let drawn = zones(DRAW);
    let (mut reader, mut line, mut total) =
        (BufReader::new(File::open(path).unwrap()), String::new(), 0);
    while reader.read_line(&mut line).unwrap() > 0 {
        let [reds, blue] = zones(&line);
        total += YUAN[(reds & drawn[0]).count_ones() as usize][usize::from(blue == drawn[1])];
        line.clear();
    }
    total
}
