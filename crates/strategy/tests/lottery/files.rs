//! Ticket lists and histories, from lines and rows.

use itertools::Itertools;
use strategy::lottery::{
    Entry, Error, Fuyun, Game, Game::*, History, Issue, TicketList, Tier, Yuan,
};

/// Each line as its tickets, `heading`, `-` or `bad`.
fn list(game: Game, file: &str) -> Vec<String> {
    let mut list = TicketList::new(game);
    let entries = file.lines().map(|line| match list.read(line) {
        Ok(Entry::Heading) => "heading".to_owned(),
        Ok(Entry::Blank) => "-".to_owned(),
        Ok(entry) => entry.tickets().iter().join(" / "),
        Err(_) => "bad".to_owned(),
    });
    entries.collect()
}

/// Reads rows whose cells are split by `~`.
fn history(game: Game, file: &str) -> Result<History, Error> {
    let mut history = History::new(game);
    file.lines().try_for_each(|row| history.read(row.split('~')))?;
    Ok(history)
}

#[test]
fn a_list_passes_over_only_what_cannot_be_a_ticket() {
    let one = "01 02 03 04 05 06 + 07";
    let cases: [(&str, &[&str]); 7] = [
        (
            "2026年10月合买\n,,\n# 1 2 3 4 5 6+8\n1 2 3 4 5 6+7\nB. -- -- --",
            &["heading", "-", "-", one, "-"],
        ),
        ("red1,red2,red3,red4,red5,red6,blue\n1,2,3,4,5,6,7", &["heading", one]),
        ("序号,号码,倍数\n12,\"1 2 3 4 5 6+7\",2", &["heading", &format!("{one} 2倍")]),
        ("1 2 3 4 5 6+7\nOffice pool", &[one, "bad"]),
        ("o1 2 3 4 5 6+7\n1 2", &["bad", "bad"]),
        ("1 2 3 4 5 6+7^1 2 3 4 5 6+7;", &[&format!("{one} / {one}")]),
        ("1 2 3 4 5 6+7;1 2 3 4 5 5+7", &["bad"]),
    ];
    for (file, entries) in cases {
        assert_eq!(list(Ssq, file), entries, "{file}");
    }
    assert_eq!(list(Fc3d, "组七 123"), ["bad"]);
}

#[test]
fn a_draw_reads_the_same_in_every_layout() {
    let dlt = [
        "07001~2007-05-30~02~04~09~31~35~04~11",
        "7001~5/30/07~2~4~9~31~35~4~11~17086781",
        "7.001000E+03~39232~2.0E+00~4~9~3.1e1~35~4~11",
        "7001~39232~204093135~411",
        "2007001~2007年5月30日~星期三~2,4,9,31,35+4,11",
        "2007-05-30~07001~02 04 09 31 35 04 11",
        "07001 2 4 9 31 35 4 11",
        "大乐透历史\n\n开奖日期~期号~后区~前区\n30 May 2007~第07001期~4 11~2 4 9 31 35",
        "期号~红球~~~~~蓝球~~奖池\n=\"07001\"~2~4~9~31~35~4.0~11~--",
        "期号~前区号码~~~~~后区~~一等奖~\n~1~2~3~4~5~1~2~注数~奖金(元)\n7001~2~4~9~31~35~4~11~1~5",
        "~中奖号码~~~~~~\n期号~前区~~~~~后区~\n7001~2~4~9~31~35~4~11",
        "期号~前区~后区~一等奖\n1~2~3~4~5~注数~奖金\n7001~2~4~9~31~35~4~11~1~5",
        "#~期号~1~2~3~4~5~+~后区~012\n1~7001~2~4~9~31~35~+~4 11~2",
        "期号~1~2~3~4~5~6~7\n7001~2~4~9~31~35~4~11",
        "0~1~2~3~4~5~6~7\n7001~2~4~9~31~35~4~11",
        "id~red1~red2~red3~red4~red5~x~y\n7001~2~4~9~31~35~4~11",
        "code~date~red~blue\n07001~2007-05-30~2,4,9,31,35~4,11",
        "大乐透开奖号码\n07001 2 4 9 31 35~4 11",
        "Issue~Date~Red1~Red2~Red3~Red4~Red5~Blue1~Blue2\n7001~20070530~2~4~9~31~35~4~11\n7001~~35~4~9~31~2~4~11",
    ];
    let fc3d = [
        "2007001~2007-01-01~48",
        "期号~开奖号码~试机号\n7001~48~123",
        "期号~百位~十位~个位\n7001~0~4~8",
    ];
    for (game, files, numbers) in
        [(Dlt, &dlt[..], "02 04 09 31 35 + 04 11"), (Fc3d, &fc3d, "0 4 8")]
    {
        for file in files {
            let history = history(game, file).unwrap_or_else(|error| panic!("{file}: {error}"));
            let read =
                history.announcements().map(|a| (a.issue().unwrap().get(), a.draw().to_string()));
            assert_eq!(read.collect_vec(), [(2007001, numbers.to_owned())], "{file}");
        }
    }
}

#[test]
fn amounts_and_states_come_with_the_draw() {
    let file = "期号~号码~奖池奖金(元)~一等奖~~追加一等奖奖金\n~~~注数~奖金\n\
        26017~1 2 3 4 5 1 2~1~0~N/A\n\
        26015~1 2 3 4 5 1 2~¥829,148,795.50~4~9.339.920~7 471 936\n\
        26014~1 2 3 4 5 1 2~842732986";
    let first = Tier::new(1).unwrap();
    let read = history(Dlt, file).unwrap();
    let read = read.announcements().map(|a| [a.pool(), a.prize(first), a.extra_prize(first)]);
    let known = [842_732_986, 9_339_920, 7_471_936].map(|yuan| Some(Yuan::new(yuan)));
    // Draw 26016 is missing, so the pool before 26017 is not known.
    assert_eq!(read.collect_vec(), [[None; 3], known, [None; 3]]);

    let file =
        "期号~号码~福运奖注数\n26014~1 2 3 4 5 6 7~9\n26015~1 2 3 4 5 6 7~0\n26016~1 2 3 4 5 6 7";
    let states = history(Ssq, file).unwrap().announcements().map(|a| a.fuyun()).collect_vec();
    assert_eq!(states, [Some(Fuyun::On), Some(Fuyun::Off), None]);
}

#[test]
fn a_header_of_two_rows_gives_its_amounts() {
    let file = "期号~红球号码~~~~~~蓝球~一等奖~\n~1~2~3~4~5~6~~注数~奖金(元)\n26014~7~13~19~22~26~32~1~17~5,882,352";
    let draw = history(Ssq, file).unwrap().announcements().exactly_one().ok().unwrap();
    assert_eq!(draw.draw().to_string(), "07 13 19 22 26 32 + 01");
    assert_eq!(draw.prize(Tier::new(1).unwrap()), Some(Yuan::new(5_882_352)));
}

#[test]
fn a_history_needs_no_draw_numbers() {
    for file in [
        "1~2~3~4~5~6~7\n1~2~3~4~5~6~7",
        "2026-02-01~1 2 3 4 5 6+7\n20260203~1 2 3 4 5 6+7",
        "日期~蓝球~红球\n2026/2/1~7~1 2 3 4 5 6\n2026/2/3~7~1 2 3 4 5 6",
        "开奖号码\n1 2 3 4 5 6 + 7\n1,2,3,4,5,6|7",
    ] {
        let history = history(Ssq, file).unwrap_or_else(|error| panic!("{file}: {error}"));
        let draws = history.announcements().map(|a| (a.issue(), a.draw().to_string()));
        assert_eq!(draws.collect_vec(), vec![(None, "01 02 03 04 05 06 + 07".to_owned()); 2]);
    }
}

#[test]
fn draws_follow_each_other_across_a_new_year() {
    let history = history(Ssq, "25151~1 2 3 4 5 6 7\n26001~1 2 3 4 5 6 7").unwrap();
    let issues = history.issues_from(Issue::parse(Ssq, "25150").unwrap()).map(Issue::get);
    assert_eq!(issues.take(4).collect_vec(), [2025150, 2025151, 2026001, 2026002]);
}

#[test]
fn a_bad_row_names_its_cause() {
    let wide_dlt = format!("26014~2026-02-02~1~2~3~4~5~6~7{}", "~0".repeat(36));
    for (file, cause) in [
        ("26014~1~2~3~4~5~5~7", "repeated"),
        ("26014~1~2~3~4~5~6", "not one SSQ draw"),
        ("26014~x~2~3~4~5~6~7", "not one SSQ draw"),
        ("26014~2026-02-01~x~2~3~4~5~6~7~8", "not one SSQ draw"),
        ("26014~2026-02-01~1~x~3~4~5~6~7", "\"x\""),
        ("期号~红球~蓝球\n26014~1 2 3 4 5~6 7", "not one SSQ draw"),
        ("14~1~2~3~4~5~6~7", "not a draw number"),
        ("期号~号码~奖池\n26014~1 2 3 4 5 6 7~8.4E+08", "not a sum of money"),
        ("26014~1 2 3 4 5 6 7\n26014~1 2 3 4 5 6 8", "already listed"),
        (&wide_dlt, "this is for DLT"),
    ] {
        let message = history(Ssq, file).expect_err(file).to_string();
        assert!(message.contains(cause), "{file}: {message}");
    }
}
