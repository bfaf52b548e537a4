//! `patterns lottery`, on typed tickets and on files.

mod support;

use std::{env, fs, path::PathBuf};

use serde_json::{Value, json};
use strategy::lottery::{Game, History, Settler, Tier};
use support::{json, patterns, stderr, stdout};
use tempfile::TempDir;

const DRAW: &str = "01 02 03 04 05 06 + 01";

fn save(folder: &TempDir, name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    path.to_str().unwrap().to_owned()
}

/// The rows, with `|` between cells, saved in every way that the table factory reads.
fn saved_every_way(rows: &[&str]) -> Vec<Vec<u8>> {
    let text = |separator: &str, end: &str| rows.join(end).replace('|', separator);
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    for (y, row) in (0..).zip(rows) {
        for (x, cell) in (0..).zip(row.split('|')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(y, x, number).unwrap(),
                Err(_) => sheet.write(y, x, cell).unwrap(),
            };
        }
    }
    let utf16 = format!("\u{feff}{}", text("\t", "\r\n"));
    vec![
        text(" ", "\n").into(),
        format!("\u{feff}{}", text(",", "\r\n")).into(),
        encoding_rs::GB18030.encode(&text(";", "\r")).0.into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        book.save_to_buffer().unwrap(),
    ]
}

fn totals(json: &Value) -> [u64; 5] {
    ["tickets", "bets", "cost", "winnings", "unpriced_bets"].map(|key| json[key].as_u64().unwrap())
}

#[test]
fn count_prices_a_ticket_and_flags_the_cap() {
    let text = stdout(&["lottery", "count", "双色球", "1,2,3,4,5,6,7,8|1,2,3"]);
    assert_eq!(text, "01 02 03 04 05 06 07 08 + 01 02 03: 84 bets, 168 yuan\n");
    let large = json(&["lottery", "count", "QLC", "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16"]);
    assert_eq!((&large["cost"], &large["over_cap"]), (&json!(22_880), &json!(1)));
    assert!(stderr(&["lottery", "count", "ssq", "hello"], 1).contains("\"hello\""));
    stderr(&["lottery", "count", "ssq"], 2);
    patterns(&["lottery", "count", "ssq", "--tickets", "-"]).write_stdin("hello").assert().code(1);
}

#[test]
fn check_prices_only_what_is_known() {
    let check = ["lottery", "check", "ssq", "1 2 3 4 5 6 + 1 2 3倍", "--draw", DRAW];
    let found = json(&[&check[..], &["--prize", "2=100,000"]].concat());
    assert_eq!(totals(&found), [1, 2, 12, 300_000, 1]);
    assert_eq!(found["tiers"][0]["amount"], Value::Null);
    assert_eq!(found["tiers"][1]["tier"], 2);
    assert!(found["notes"][0].as_str().unwrap().contains("assumed that 福运奖 was off"));

    for (flags, cause) in [
        (["--prize", "3=1", "--issue", "26014"], "fix it at 3000"),
        (["--prize", "9=1", "--issue", "26014"], "no tier 9"),
        (["--fuyun", "on", "--issue", "25014"], "before draw 2026014"),
        (["--fuyun", "off", "--issue", "03014"], "not covered"),
    ] {
        assert!(stderr(&[&check[..], &flags].concat(), 1).contains(cause), "{flags:?}");
    }
}

#[test]
fn files_give_the_same_result_however_they_were_saved() {
    let folder = TempDir::new().unwrap();
    let tickets = saved_every_way(&[
        "合买",
        "红1|红2|红3|红4|红5|红6|蓝球",
        "01|02|03|04|05|06|01",
        "",
        "01|02|03|10|11|12|02|2倍",
    ]);
    let histories = saved_every_way(&[
        "双色球开奖结果",
        "期号|开奖日期|红1|红2|红3|红4|红5|红6|蓝球|一等奖奖金",
        "2026014|2026/2/1|01|02|03|04|05|06|01|5882352",
        "2026013|2026/1/29|01|02|03|04|05|07|09|0",
        "2003001|2003/2/23|01|02|03|04|05|06|01|0",
    ]);
    for (tickets, history) in tickets.iter().zip(&histories) {
        let (tickets, history) = (save(&folder, "t", tickets), save(&folder, "h", history));
        let check = ["lottery", "check", "ssq", "--tickets", &tickets, "--history", &history];
        let all = json(&check);
        assert_eq!(totals(&all), [2, 4, 12, 5_882_352 + 200 + 2 * 5, 0]);
        assert_eq!(all["draws_not_covered"], 1);
        let lines = all["winners"].as_array().unwrap().iter().map(|winner| &winner["line"]);
        assert!(lines.eq(&[json!(3), json!(3), json!(5)]));

        let one = |issue| [&check[..], &["--issue", issue]].concat();
        assert_eq!(totals(&json(&one("26013"))), [2, 2, 6, 200, 0]);
        assert!(stderr(&one("26020"), 1).contains("runs from 2003001 to 2026014"));
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_are_settled() {
    let list = format!(
        "1 2 3 4 5 9+1\n1 1 3 4 5 6+1\n\x1b[2J 1\n{}\n7 8 9 10 11 12+1",
        "1".repeat(2 << 20)
    );
    let mut command = patterns(&["lottery", "check", "ssq", "--tickets", "-", "--draw", DRAW]);
    let output = command.write_stdin(list).assert().code(1).get_output().clone();
    let [text, errors] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    assert!(text.contains("2 tickets in 1 draw: 2 bets, cost 4 yuan, won 3,005 yuan; 3 bad lines"));
    assert!(errors.contains("standard input, line 2: red ball 1 is repeated"), "{errors}");
    assert!(errors.contains("line 4: too long") && !errors.contains('\x1b'), "{errors}");
}

#[test]
fn only_the_first_errors_are_printed() {
    let folder = TempDir::new().unwrap();
    let tickets = save(&folder, "t", "1 2 3 4 5+6 7\n".repeat(1000));
    let errors = stderr(&["lottery", "count", "ssq", "--tickets", &tickets], 1);
    assert_eq!(errors.lines().count(), 22);
    assert!(errors.contains("980 more bad lines") && errors.contains("1,000 bad lines skipped"));
}

#[test]
fn a_ticket_that_names_its_draws_is_settled_in_those_alone() {
    let folder = TempDir::new().unwrap();
    let draws =
        ["25150", "25151", "26001", "26002", "26003"].map(|n| format!("{n} 9 8 7 10 11 12 7\n"));
    let history = save(&folder, "h", draws.concat());
    let check = |ticket| json(&["lottery", "check", "ssq", ticket, "--history", &history]);
    assert_eq!(totals(&check("第2025151期 1 2 3 4 5 6+7 3期")), [1, 3, 6, 15, 0]);
    let late = check("第2026003期 3期\n1 2 3 4 5 6+7");
    assert_eq!(totals(&late), [1, 1, 2, 5, 0]);
    assert!(late["notes"][0].as_str().unwrap().contains("not checked, such as 2026004"));
}

#[test]
fn a_history_without_numbers_is_settled_by_the_newest_rules() {
    let folder = TempDir::new().unwrap();
    let history = save(&folder, "h", "1,2,3,4,5,6,7\n1,2,3,4,9,6,7\n");
    let found =
        json(&["lottery", "check", "dlt", "1 2 3 10 11+8 9", "--history", &history, "--pool", "1"]);
    assert_eq!(totals(&found), [1, 2, 4, 10, 0]);
    assert_eq!(
        found["notes"],
        json!(["the history has no draw numbers, so the newest rules were used"])
    );
}

#[test]
fn guesses_are_told_and_flags_overrule_them() {
    let folder = TempDir::new().unwrap();
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in
        [("Cover", "Office pool"), ("Bets", "1 2 3 4 5 6+7"), ("Draws", "26001 9 8 7 10 11 12 7")]
    {
        book.add_worksheet().set_name(name).unwrap().write(0, 0, text).unwrap();
    }
    let book = save(&folder, "b", book.save_to_buffer().unwrap());
    let check =
        ["lottery", "check", "ssq", "--tickets", &book, "--history", &book, "--history-sheet", "3"];
    assert!(stderr(&check, 1).contains(r#"also data on "Bets", "Draws"; --sheet picks"#));
    assert_eq!(totals(&json(&[&check[..], &["--sheet", "Bets"]].concat())), [1, 1, 2, 5, 0]);

    let text = save(&folder, "t", encoding_rs::GB18030.encode("号码/倍数\n1 2 3 4 5 6+7/3").0);
    let count = ["lottery", "count", "ssq", "--tickets", &text, "--delimiter", "/"];
    assert!(stderr(&count, 0).contains("guessed that the encoding is GB18030"));
    assert_eq!(json(&count)["cost"], 6);
    assert_eq!(stderr(&[&count[..], &["--encoding", "gbk"]].concat(), 0), "");
}

fn public_history(name: &str) -> PathBuf {
    PathBuf::from(env::var_os("PATTERNS_DATA").expect("PATTERNS_DATA is set"))
        .join("lottery")
        .join(name)
}

#[test]
#[ignore = "needs the public draw histories in $PATTERNS_DATA"]
fn the_public_histories_load_whole() {
    for (game, ticket, name, draws) in [
        ("ssq", "1 2 3 4 5 6+7", "ssq_prizes.txt", 3493),
        ("dlt", "1 2 3 4 5+6 7", "dlt_prizes.txt", 2913),
        ("dlt", "1 2 3 4 5+6 7", "dlt_history.csv", 2900),
        ("qlc", "1 2 3 4 5 6 7", "7lc_asc.txt", 2657),
        ("qlc", "1 2 3 4 5 6 7", "qlc_history.csv", 2975),
        ("fc3d", "直选 123", "fc3d_history.csv", 7726),
    ] {
        let path = public_history(name);
        let found = json(&["lottery", "check", game, ticket, "--history", path.to_str().unwrap()]);
        let count = |key: &str| found[key].as_u64().unwrap();
        assert_eq!(count("draws") + count("draws_not_covered"), draws, "{name}");
    }
}

#[test]
#[ignore = "needs the public draw histories in $PATTERNS_DATA"]
fn every_fixed_amount_is_the_one_that_was_paid() {
    // The rows whose fixed amounts their source lists as faulty.
    let faulty =
        [(Game::Ssq, 2010083), (Game::Ssq, 2010131), (Game::Ssq, 2011116), (Game::Dlt, 2022051)];
    for (game, name, covered) in [
        (Game::Ssq, "ssq_prizes.txt", 3404),
        (Game::Dlt, "dlt_prizes.txt", 1848),
        (Game::Qlc, "7lc_asc.txt", 2657),
    ] {
        let mut history = History::new(game);
        for row in simple_factory::table::open(public_history(name)).unwrap() {
            history.read(row.unwrap().cells()).unwrap();
        }
        let settlers: Vec<_> = history.announcements().flat_map(Settler::official).collect();
        assert_eq!(settlers.len(), covered, "{name}");
        for settler in settlers {
            let (table, draw) = (settler.table(), settler.announcement());
            let issue = draw.issue().unwrap();
            assert_eq!(settler.assumption(), None, "{issue}");
            if game == Game::Ssq {
                // The table for a bare draw number must agree with the file on 福运奖.
                let bare = strategy::lottery::Announcement::new(*draw.draw()).with_issue(issue);
                assert_eq!(Settler::official(bare).unwrap().table(), table, "{issue}");
            }
            for tier in (1..=if game == Game::Ssq { 6 } else { 9 }).flat_map(Tier::new) {
                match table.prize(tier).map(|prize| prize.amount()) {
                    _ if faulty.contains(&(game, issue.get())) => {}
                    Some(None) => {}
                    fixed => assert_eq!(fixed.flatten(), draw.prize(tier), "{issue}, tier {tier}"),
                }
            }
        }
    }
}
