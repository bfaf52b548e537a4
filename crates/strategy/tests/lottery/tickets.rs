//! Ticket sheets and pasted paper tickets.

use strategy::lottery::{Found, Game, Game::*, LineNumber, TicketFile};

/// Each ticket, note and error of a file whose lines are split by ` / `.
fn found(game: Game, file: &str) -> Vec<String> {
    let (mut reader, mut all) = (TicketFile::new(game), Vec::new());
    let mut take = |line, found| {
        all.extend(match found {
            Found::Ticket(ticket, None) => Some(ticket.to_string()),
            Found::Ticket(ticket, Some(issue)) => Some(format!("{ticket} @{issue}")),
            Found::Note(note) => Some(format!("note {line}: {note}")),
            Found::Error(error) => Some(format!("error {line}: {error}")),
            _ => None,
        });
        Ok::<_, ()>(())
    };
    for (number, line) in (1..).zip(file.split(" / ")) {
        reader.read(LineNumber::new(number), line, &mut take).unwrap();
    }
    reader.finish(take).unwrap();
    all
}

/// In what is expected, `R` stands for the balls 01 to 06, `F` for 01 to 05, and `…` for the rest.
#[track_caller]
fn check(game: Game, cases: &[(&str, &[&str])]) {
    let expand = |text: &str| text.replace('R', "F 06").replace('F', "01 02 03 04 05");
    let fits = |(found, expected): (&String, &&str)| match expected.strip_suffix('…') {
        Some(start) => found.starts_with(start),
        None => *found == expand(expected),
    };
    let wrong = cases.iter().filter_map(|(file, expected)| {
        let found = found(game, &expand(file));
        let is_right = found.len() == expected.len() && found.iter().zip(*expected).all(fits);
        (!is_right).then(|| format!("{file}\n  gave {found:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn a_sheet_is_read_by_the_names_of_its_columns() {
    check(
        Ssq,
        &[
            ("号码,金额 / R+07,2", &["R + 07"]),
            (
                "号码,金额(元) / R+07,4.00",
                &["R + 07", "note 2: the stated amount is 4 yuan, but the cost is 2…"],
            ),
            ("号码,倍数 / R+07 08, / R+07,2E+00", &["R + 07 08", "R + 07 2倍"]),
            (
                "姓名,红球,蓝球,倍数 / 甲,R,07,2",
                &["note 1: left out the columns that are not understood: 姓名", "R + 07 2倍"],
            ),
            ("红球,蓝球 / R 07,08 09", &["R 07 + 08 09"]),
            ("倍数;蓝球;手机号码;红球 / 五;7;12;R", &["note 1…", "R + 07 5倍"]),
            (
                "红胆\t红拖\t蓝球 / 1 2\t3 4 5 6 7\t8 / \tR\t8",
                &["01 02 # 03 04 05 06 07 + 08", "R + 08"],
            ),
            ("红球,,,,,,蓝球, / 1,2,3,4,5,6,7,2", &["note 2: left out…", "R + 07"]),
            (
                "期号,期数,号码 / 26020,3,R+07 / ,26021,R+07",
                &["R + 07 3期 @2026020", "R + 07 @2026021"],
            ),
            ("#,号码 / #1,R+07 / #2,R+08", &["R + 07", "R + 08"]),
            ("#1\tR+07 / # R+08", &["note 2: passed over as a comment…", "R + 07"]),
            ("序号 号码 倍数 / 1 R+07 2 / 2 R+07 08", &["error 3…", "R + 07 2倍"]),
            ("号码,倍数 / 1,2,3,4,5,6+7,2", &["R + 07 2倍"]),
            ("号码,备注 / 1,2,3,4,5,6+7,8", &["note 1…", "error 2: there are 7 cells…"]),
            ("号码,金额 / \"R+07 / R+08\",4 / 合计,4", &["note 4…", "R + 07", "R + 08"]),
            (
                "号码,倍数 / \"R+07,2 / R+08,x",
                &["error 2: a quote…", "error 3: \"x\" is not a multiple…"],
            ),
            ("彩票,倍数 / R+07,12", &["R + 07 12倍"]),
            (
                "甲,乙,金额 / x,R+07,12",
                &["note 1…", "error 2: the header names no column of balls…"],
            ),
            ("红球,蓝球 / R 07,", &["error 2: too few blue…"]),
            ("My lucky numbers / R 07 08+09", &["note 1: passed over…", "R 07 08 + 09"]),
        ],
    );
    check(Dlt, &[("前区,后区,追加 / F,6 7,是 / F,6 7,否", &["F + 06 07 追加", "F + 06 07"])]);
    check(
        Fc3d,
        &[
            ("号码,玩法 / 012,组六", &["组六 0 1 2"]),
            ("个位,十位,百位 / 1,2,3 4", &["单选 3 4 | 2 | 1"]),
        ],
    );
}

#[test]
fn terms_reach_the_bets_of_their_paper_ticket() {
    check(
        Dlt,
        &[
            (
                "单式票 追加投注2倍 / F+06 07 / F+06 08",
                &["F + 06 07 追加 2倍", "F + 06 08 追加 2倍"],
            ),
            (
                "体彩 超级大乐透 / 第 26083期 2026年07月25日开奖 / 110310-292261-111967-377226 / 单式票 3倍 合计6元 / ① F+06 07 / 感谢您为公益事业贡献 2.16元 / 超级大乐透 / F+06 08",
                &["note 1…", "note 3…", "note 6…", "F + 06 07 3倍 @26083", "F + 06 08"],
            ),
        ],
    );
    check(
        Ssq,
        &[
            ("R+07 / R+08 / 倍数:2 / 合计8元 / R+09", &["R + 07 2倍", "R + 08 2倍", "R + 09"]),
            (
                "(9) R+07 / (10) R+08 / (12) R+09",
                &["error 3: this is ambiguous…", "R + 07", "R + 08"],
            ),
            (
                "玩法:双色球-单式 机号:3101 / R+07 / 销售期:2026020-15 26-02-21 18:02:11",
                &["note 3…", "R + 07"],
            ),
            ("2倍 / R+07 / 3倍 / R+08", &["R + 07 2倍", "R + 08 3倍"]),
            ("R+07 / 2倍 / R+08", &["R + 07 2倍", "note 2: applied to the bets above…", "R + 08"]),
            ("R+07 /  / 2倍 / R+08", &["R + 07", "R + 08 2倍"]),
            ("2倍 / R+07 /  / R+08", &["R + 07 2倍", "note 4: line 1 does not apply…", "R + 08"]),
            ("2倍 /  / R+07 /  / R+08", &["R + 07 2倍", "R + 08 2倍"]),
            ("R+07 /  / 2倍", &["R + 07", "error 3: no bet follows…"]),
            ("2倍 / R+07 3倍", &["error 2: 3倍 and 2倍 contradict…"]),
            ("张三 2倍 / R+07", &["error 1…", "R + 07"]),
            ("追加 / R+07", &["error 2: SSQ has no 追加…"]),
            (
                "第2026020期合买 / R+07 / 合计4元",
                &["note 1…", "R + 07 @2026020", "note 3: the stated amount is 4…"],
            ),
            ("R+07 / 上期开奖号码:R+08", &["note 2…", "R + 07"]),
        ],
    );
    check(
        Fc3d,
        &[(
            "组六 / 123 / 1 2 3 4 / 直选 456 / 组三 2倍 / 112",
            &["组六 1 2 3", "组六 1 2 3 4", "单选 4 | 5 | 6", "组三 1 1 2 2倍"],
        )],
    );
    check(Fj115, &[("11选5 任选三 / 01 02 03", &["任选三 01 02 03"])]);

    let long = found(Ssq, &format!("{}2倍", "1 2 3 4 5 6+7 / ".repeat(200)));
    assert!(long[200].starts_with("error 201: it is not clear"), "{}", long[200]);
}

#[test]
fn zones_and_bankers_may_stand_on_lines_of_their_own() {
    check(
        Ssq,
        &[
            ("红球: R 07 / 蓝球: 08 09", &["R 07 + 08 09"]),
            ("红球: R 07", &["error 1: too few blue…"]),
            ("红球: R 07 / 红球: R / 蓝球: 08 / 倍数: 2", &["error 1…", "R + 08 2倍"]),
            ("蓝:07 / 红:R / 蓝:08 / 红:R", &["R + 07", "R + 08"]),
            ("红球 / R / 蓝球 / 07", &["R + 07"]),
            ("红复 F / 06 07 / 蓝单 08 / R+09", &["note 2: read as more…", "R 07 + 08", "R + 09"]),
            (
                "胆:1 2 / 拖:3 4 5 6 7 / 蓝:8 / 胆:1 / 拖:2 3 4 5 6 7 / 蓝:9",
                &["01 02 # 03 04 05 06 07 + 08", "01 # 02 03 04 05 06 07 + 09"],
            ),
        ],
    );
    check(
        Dlt,
        &[
            (
                "胆拖票 / 前区胆 1 2 / 前区拖 3 4 5 6 / 后区胆 / 后区拖 7 8",
                &["01 02 # 03 04 05 06 + 07 08"],
            ),
            ("前区 F / 后区胆 6 / 后区拖 7 8", &["F + 06 # 07 08"]),
        ],
    );
    check(Qlc, &[("胆: 8 9 / 拖: R 07", &["08 09 # R 07"])]);
    check(Fc3d, &[("百位: 1 2 / 十位: 3 / 个位: 4", &["单选 1 2 | 3 | 4"])]);
}
