//! Tickets and draws as people write them.

use products::lottery::{Draw, Game, Game::*, Issue, Terms, Ticket};
use proptest::{prelude::*, test_runner::RngSeed};

#[track_caller]
fn reads(game: Game, canonical: &str, spellings: &[&str]) {
    for text in spellings.iter().chain([&canonical]) {
        let read = Ticket::parse(game, text).map(|ticket| ticket.to_string());
        assert_eq!(read.as_deref(), Ok(canonical), "{text:?}");
    }
}

#[test]
fn zones_and_separators() {
    reads(
        Ssq,
        "03 08 11 16 25 29 + 06",
        &[
            "3 8 11 16 25 29+6",
            "29,25,16,11,08,03|06",
            "03，08，11，16，25，29：06",
            "03、08、11、16、25、29-06",
            "０３ ０８ １１ １６ ２５ ２９＋０６",
            "030811162529+06",
            "03081116252906",
            "03 08 11 16 25 29 06",
            "3\t8\t11\t16\t25\t29\t6",
            "3;8;11;16;25;29;6;;",
            "03 08 11 16 25 29@06",
            "03 08 11 16 25 29十06",
            "03-08-11-16-25-29+06",
            "03|08|11|16|25|29|06",
            "03.08.11.16.25.29+06",
            "03:08:11:16:25:29:06",
            "\"03,08,11,16,25,29+06\",,",
            "03 08 11 16 25 29;06",
            "\u{feff}03 08 11 16 25 29 + 06\u{200b}",
            "红球:03 08 11 16 25 29 蓝球:06",
            "蓝 6 红 3 8 11 16 25 29",
            "红单 03 08 11 16 25 29 + 篮球 06",
            "双色球 单式: 03 08 11 16 25 29 + 06",
            "ssq 03 08 11 16 25 29 + 06 1倍",
        ],
    );
    reads(
        Dlt,
        "01 02 03 04 05 06 + 07 08 09",
        &[
            "前区 1 2 3 4 5 6 后区 7 8 9",
            "1 2 3 4 5 6\t7 8 9",
            "大乐透复试 010203040506-070809",
            "前区胆 前区拖 1 2 3 4 5 6 后区胆 后区拖 7 8 9",
        ],
    );
    reads(Qlc, "01 02 03 04 05 06 07 08", &["1,2,3,4,5,6,7,8", "0102030405060708"]);
}

#[test]
fn row_labels() {
    let labels = [
        "A.",
        "A. ",
        "b: ",
        "C ",
        "① ",
        "1. ",
        "1.",
        "12) ",
        "(2) ",
        "第3注:",
        "第一注 ",
        "第十二注:",
        "3、",
        "5:",
    ];
    for label in labels {
        reads(Ssq, "03 08 11 16 25 29 + 06", &[&format!("{label}03 08 11 16 25 29:06")]);
        reads(Fc3d, "组六 1 2 3", &[&format!("{label}组六 123")]);
    }
}

#[test]
fn bankers() {
    reads(
        Ssq,
        "02 09 # 11 15 20 27 30 + 06",
        &[
            "02 09$11 15 20 27 30:06",
            "02,09#11,15,20,27,30|06",
            "胆:02 09 拖:11 15 20 27 30 蓝:06",
            "红胆 02 09 红拖 11 15 20 27 30 蓝单 06",
            "(02 09) 11 15 20 27 30 + 06",
            "红球:(02,09)11,15,20,27,30 蓝球:06",
            "2 9拖11 15 20 27 30+6",
            "2 9 胆 11 15 20 27 30 拖 + 6",
            "胆拖 拖码 11 15 20 27 30 胆码 2 9 + 6",
        ],
    );
    reads(
        Dlt,
        "01 02 # 03 04 05 06 + 07 # 08 09",
        &["前区胆 1 2 前区拖 3 4 5 6 后区胆 7 后区拖 8 9", "胆 1 2 拖 3 4 5 6 + 胆 7 拖 8 9"],
    );
    reads(Dlt, "01 02 03 04 05 + 07 # 08 09", &["1 2 3 4 5|7$8 9", "1 2 3 4 5 + (07) 08 09"]);
}

#[test]
fn multiples_and_options() {
    let options = [
        "2倍",
        "2 倍",
        "[2倍]",
        "(2)",
        "（2倍）",
        "倍:2",
        "倍数:2",
        "倍 2",
        "x2",
        "×2",
        "*2",
        "两倍",
        "二倍",
        "2倍4元",
        "(2) 4元",
        "x2 共1注 合计:4.00元",
        "2倍 第26014期",
    ];
    for option in options {
        reads(Ssq, "01 02 03 04 05 06 + 07 2倍", &[&format!("1 2 3 4 5 6+7 {option}")]);
    }
    reads(
        Dlt,
        "01 02 03 04 05 + 06 07 追加 5倍 3期",
        &[
            "5倍 追加投注 3期 1 2 3 4 5+6 7",
            "1 2 3 4 5+6 7(追加)5倍 3期",
            "5 倍: 1 2 3 4 5+6 7追加3期",
        ],
    );
}

#[test]
fn a_whole_zone_can_be_taken() {
    let back = "01 02 03 04 05 + 01 02 03 04 05 06 07 08 09 10 11 12";
    reads(Dlt, back, &["1 2 3 4 5+全包", "1 2 3 4 5 全包", "前区 1 2 3 4 5 后区全包"]);
    reads(
        Fc3d,
        "单选 1 | 0 1 2 3 4 5 6 7 8 9 | 3",
        &["直选 1|全包|3", "直选 1 全 3", "百位 1 十位 全包 个位 3"],
    );
    reads(Fc3d, "组六 1 # 0 2 3 4 5 6 7 8 9", &["组六 胆1 拖全包", "组六 1 全拖"]);
}

#[test]
fn a_ticket_gives_the_draw_and_the_price_that_it_states() {
    for text in [
        "第2026020期 1 2 3 4 5 6+7 二十五倍 三期 1,500元",
        "期号:26020-26022 1 2 3 4 5 6+7 25倍 ¥1500",
    ] {
        let (ticket, terms) = Ticket::parse_under(Ssq, text, &Terms::default()).unwrap();
        assert_eq!(ticket.to_string(), "01 02 03 04 05 06 + 07 25倍 3期");
        assert_eq!(terms.issue().map(Issue::get), Some(2026020));
        assert_eq!(terms.amount().unwrap().get(), 1500);
    }
}

#[test]
fn plays() {
    reads(
        Fc3d,
        "单选 1 | 5 | 4",
        &["直选154", "单选 1 5 4", "直选:1,5,4", "直选 01,05,04", "3D 直选 1-5-4"],
    );
    reads(
        Fc3d,
        "单选 1 2 | 5 | 4 7",
        &["直选 12|5|47", "直选复式 01,02|05|04,07", "单选 1 2;5;4 7"],
    );
    reads(Fc3d, "单选 0 1 | 5 | 4", &["直选 01|5|4"]);
    reads(Fc3d, "单选 7 | 7 | 7", &["直选 777"]);
    reads(Fc3d, "组三 2 2 1", &["组选3 122", "组3 2 1 2", "组选 221"]);
    reads(Fc3d, "组三 0 1", &["组三 01", "组选三 0,1"]);
    reads(Fc3d, "组三 1 # 2 3", &["组三 胆1 拖23"]);
    reads(Fc3d, "组六 3 4 5", &["组选345", "组选6 543", "组6 3 4 5"]);
    reads(Fc3d, "直选和值 9 10", &["和值直选 10 9", "单选和值 09,10"]);
    reads(Fc3d, "组选和值 12", &[]);
    reads(Fc3d, "和数 27", &[]);
    reads(Fj115, "任选三 01 02 03 04", &["任三 1 2 3 4", "任选3 01020304", "11选5 任3:1,2,3,4"]);
    reads(Fj115, "任选一 11", &["前一 11", "前一直选 11"]);
    reads(Fj115, "前二直选 02 | 01", &["前二直选 2 1", "前2直 2|1"]);
    reads(Fj115, "前三直选 01 02 | 01 03 | 04", &["前三直选 1,2;1,3;4"]);
    reads(Fj115, "前三组选 01 # 02 03 04", &["前三组选胆拖 1$2 3 4"]);
}

#[test]
fn refusals_name_the_cause() {
    let cases: &[(Game, &str, &[&str])] = &[
        (Ssq, "1 2 3 4 5 5 + 7", &["red ball 5 is repeated", "1 to 33"]),
        (Ssq, "1 01 02 03 04 05 06 + 07", &["red ball 1 is repeated"]),
        (Ssq, "1 2 # 2 3 4 5 6 7 + 7", &["red ball 2 is repeated"]),
        (Ssq, "1 2 3 4 5 34 + 7", &["red ball 34 is out of range", "1 to 33"]),
        (Ssq, "1 2 3 4 5 100 + 7", &["red ball 100 is out of range"]),
        (Ssq, "1 2 3 4 5 6 + 0", &["blue ball 0", "1 to 16"]),
        (Ssq, "1 2 3 4 5 + 7", &["too few red balls"]),
        (Ssq, "1 2 3 4 5 6", &["01 02 03 04 05 06 + 07"]),
        (Ssq, "", &["01 02 03 04 05 06 + 07"]),
        (Ssq, "1 2 3 4 5 6|7:1:1", &["not split"]),
        (Ssq, "1-8 10 12 14 16+1-3", &["not split"]),
        (Ssq, "1 2 3 4 5 6 # 7 8 + 9", &["too many bankers", "at most 5"]),
        (Ssq, "1 2 3 4 5 6 + 7 # 8 9", &["too many bankers", "blue"]),
        (Ssq, "1 2 # 3 4 5 6 + 7", &["too few drags"]),
        (Ssq, "1 # 2 # 3 4 5 6 7 + 7", &["\"#\""]),
        (Ssq, "01 (02 03) 04 05 06 07 + 08", &["(02 03)"]),
        (Ssq, "(12) 01 02 03 04 05 06 + 08", &["\"01 02", "\"12 # 01"]),
        (Ssq, "红球: 01 02 03 04 05 06 07", &["too few blue balls"]),
        (Ssq, "复式 01 02 03 04 05 06 07", &["too few blue balls"]),
        (Ssq, "单式 01 02 03 04 05 06 07 + 08", &["单式", "contradict"]),
        (Ssq, "胆拖 01 02 03 04 05 06 07 + 08", &["needs bankers"]),
        (Ssq, "020期 01 02 03 04 05 06+07", &["2026020期", "20 draws"]),
        (Ssq, "01 02 03 04 05 06+07,2", &["+ 02 07\"", "+ 07 2倍\""]),
        (Ssq, "01 02 03 04 05 06+07,10", &["+ 07 10\"", "+ 07 10倍\""]),
        (Ssq, "1 2 3 4 5 6 + 7 全包", &["全包"]),
        (Ssq, "1 2 3 4 5 6.5 + 7", &["\".5\""]),
        (Ssq, "1 x 3 4 5 6 7 8 + 9", &["\"x\""]),
        (Ssq, "30811162529+06", &["two digits"]),
        (Ssq, "1 2 3 4 5 6 + 7 100倍", &["100倍", "1 to 99"]),
        (Ssq, "1 2 3 4 5 6 + 7 2倍 3倍", &["3倍"]),
        (Ssq, "1 2 3 4 5 6 + 7 追加", &["only DLT"]),
        (Ssq, "大乐透 1 2 3 4 5 6 + 7", &["大乐透"]),
        (Ssq, "1 2 3 4 5 6 7 8", &["06 07 + 08\"", "06 + 07 08\""]),
        (Ssq, "1 03 08 11 16 25 29+06", &["\"01 03 08", "\"03 08"]),
        (Ssq, "02,09;11,15,20,27,30|06", &["02 09 # 11", "02 09 11"]),
        (Qlc, "1 2 3 4 5 6 7;8 9 10 11 12 13", &["\";\""]),
        (Qlc, "1 2 3 4 5 6 7 + 8", &["not split"]),
        (Fc3d, "123", &["单选 1 | 2 | 3", "组六 1 2 3"]),
        (Fc3d, "和值 10", &["直选和值 10", "和数 10"]),
        (Fc3d, "组选 1234", &["组三 1 2 3 4", "组六 1 2 3 4"]),
        (Fc3d, "直选 01|02|03", &["单选 1 | 2 | 3", "单选 0 1 | 0 2 | 0 3"]),
        (Fc3d, "组三 111", &["repeated"]),
        (Fc3d, "组六 3 4 12", &["digit 12 is out of range"]),
        (Fc3d, "组六和值 2", &["3 to 24"]),
        (Fc3d, "任选三 1 2 3", &["starts with its play", "组六"]),
        (Fj115, "前二 1 2", &["前二直选 01 | 02", "前二组选 01 02"]),
        (Fj115, "前三直选 1 2|1 2|1 2", &["repeated"]),
        (Fj115, "任选九 1 2 3 4 5 6 7 8 9", &["starts with its play"]),
    ];
    for (game, text, causes) in cases {
        let message = Ticket::parse(*game, text).expect_err(text).to_string();
        assert!(causes.iter().all(|cause| message.contains(cause)), "{text:?}: {message}");
    }
}

#[test]
fn draws() {
    let cases = [
        (Ssq, "29 3 8 11 16 25 3", Some("03 08 11 16 25 29 + 03")),
        (Ssq, "1 2 3 4 5 + 6 7", None),
        (Ssq, "1 2 3 4 5 6 7 + 8", None),
        (Ssq, "1 2 3 4 5 5 + 8", None),
        (Dlt, "['1', '2', '3', '4', '5'] + ['2', '1']", Some("01 02 03 04 05 + 01 02")),
        (Qlc, "05,14,17,24,26,28,29|16", Some("05 14 17 24 26 28 29 + 16")),
        (Qlc, "1 2 3 4 5 6 7 + 7", None),
        (Fc3d, "088", Some("0 8 8")),
        (Fc3d, "9|4|8", Some("9 4 8")),
        (Fj115, "9,2,11,4,5", Some("09 02 11 04 05")),
    ];
    for (game, text, canonical) in cases {
        let read = Draw::parse(game, text).ok().map(|draw| draw.to_string());
        assert_eq!(read.as_deref(), canonical, "{text:?}");
    }
}

#[test]
fn draw_numbers() {
    for text in [
        "26014",
        "2026014",
        "第 26014期",
        "2026-014",
        "26014.0",
        "2,026,014",
        "2.026.014",
        "２６０１４",
    ] {
        assert_eq!(Issue::parse(Ssq, text).map(Issue::get), Ok(2026014), "{text}");
    }
    for text in ["", "14", "2026-10-1", "26000", "20260201", "x"] {
        assert!(Issue::parse(Ssq, text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), cases: 3000, ..<_>::default() })]

    #[test]
    fn any_text_is_refused_or_prints_as_itself(
        text in "(组三|组选|直选|和值|任|前二|A\\.|\\(|第)?([0-9]{1,2}[ ,]|[-+|:;#$().、x胆拖倍期红蓝é全五十元第]){0,14}",
    ) {
        for &game in Game::ALL {
            let _ = Draw::parse(game, &text);
            if let Ok(ticket) = Ticket::parse(game, &text) {
                prop_assert_eq!(Ticket::parse(game, &ticket.to_string()), Ok(ticket));
            }
        }
    }
}
