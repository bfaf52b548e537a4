//! What is guessed about text, what is said of it, and how it is overruled.

use std::io::{self, Read};

use encoding_rs::{BIG5, EUC_JP, EUC_KR, GB18030, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};
use simple_factory::table::{self, Delimiter, Format, Note, Options};

use crate::{encoded, lines, read};

#[track_caller]
fn check(cases: &[(&str, &[&str])]) {
    for (text, expected) in cases {
        let rows = read(text).1;
        let cells = rows.iter().map(|row| row.split_once(':').map_or("error", |(_, cells)| cells));
        assert_eq!(cells.collect::<Vec<_>>(), *expected, "{text:?}");
    }
}

#[test]
fn a_row_that_may_be_data_is_no_title() {
    check(&[
        (
            "Ann,a@x.test,,\nBob,b@x.test,1,Oslo\nCy,c@x.test,2,Rome",
            &["Ann|a@x.test||", "Bob|b@x.test|1|Oslo", "Cy|c@x.test|2|Rome"],
        ),
        ("Ann,,\nBob,1,Oslo\nCy,2,Rome", &["Ann||", "Bob|1|Oslo", "Cy|2|Rome"]),
        ("Ann,\nBob,x\nCy,y", &["Ann|", "Bob|x", "Cy|y"]),
        ("Staff,,\nname,city,role\nCy,Rome,cook", &["name|city|role", "Cy|Rome|cook"]),
        ("Sales,,\n1,2,3\n4,5,6", &["1|2|3", "4|5|6"]),
        ("Saved,2026-01-01\na,b,c,d\n1,2,3,4", &["a|b|c|d", "1|2|3|4"]),
    ]);
}

#[test]
fn lists_and_logs_keep_their_whole_lines() {
    for text in [
        "milk\ngreen tea\nblack tea\nrye bread",
        "Ann Lee\nBob Stone",
        "10:00 up\n10:01 WARN slow disk\n10:02 WARN slow net\n10:03 INFO all well",
        "10:00:02,789 ERROR body {\"a\": 1,\"b\": 2}\n10:00:03,001 INFO ok",
        "{\"a\":1,\"b\":2}\n{\"a\":3,\"b\":4}",
        "It was late at night, and dark\nNobody came to the door, or called",
        "\"Well\" he said\nand left",
    ] {
        assert_eq!(read(text).0, Format::Plain, "{text:?}");
        check(&[(text, &text.lines().collect::<Vec<_>>())]);
    }
}

#[test]
fn columns_are_found_around_spaces() {
    check(&[
        ("name\n\"Lee, Ann\"\n\"Stone, Bob\"", &["name", "Lee, Ann", "Stone, Bob"]),
        ("a, \"b, c\"\nd, e", &["a|b, c", "d| e"]),
        ("tea 4\nrye 12", &["tea|4", "rye|12"]),
    ]);
    assert_eq!(read("id|name\n1|Ann Lee").0, Format::Pipes);
}

#[test]
fn a_stray_quote_costs_at_most_its_own_line() {
    check(&[
        ("1\t\"a\tx\n2\tb\ty\n3\t\"c\tz", &["1|\"a|x", "2|b|y", "3|\"c|z"]),
        ("1\t\"a\tx\n2\tb\"\ty\n3\tc\tz", &["1|\"a|x", "2|b\"|y", "3|c|z"]),
        ("1\t\"a\nb\"\tx\n2\tc\ty\n3\td\tz", &["1|a\nb|x", "2|c|y", "3|d|z"]),
        ("1,\"a,x\n2,b,y\n3,\"c\",z", &["error", "2|b|y", "3|c|z"]),
        ("1,\"a,x\n2,b,y\n3,5\",z", &["error", "2|b|y", "3|5\"|z"]),
        ("1,\"Main St\nOslo, NO\"\n2,b", &["1|Main St\nOslo, NO", "2|b"]),
        ("1,\"a\r\n\r\nb\rc\nd\"\r\n2,e\r\n3,f", &["1|a\r\n\r\nb\rc\nd", "2|e", "3|f"]),
    ]);
    let long = (1..=400).map(|n| format!("{n},{}a\n", if n == 301 { "\"" } else { "" }));
    let rows = read(long.collect::<String>()).1;
    assert_eq!((rows.len(), &*rows[300]), (400, "UnclosedQuote(LineNumber(301))"));
    // Each line closes a quote and opens the next.
    assert_eq!(read("x\",y,\"z\n".repeat(50_000)).1.len(), 50_000);
}

#[test]
fn a_header_is_judged_by_the_columns_below_it() {
    for (text, has_header) in [
        ("city,2023 votes,2024 votes\nOslo,5,6\nRome,7,8", true),
        ("land,2023,2024\nNorway,5,6\nItaly,7,8", true),
        (",a,b\n0,x,y\n1,z,w", true),
        ("name,mail\nAnn,a@x.test", true),
        ("Ann,a@x.test\nBob,b@x.test", false),
        ("Oslo,5,6\nRome,7,8", false),
        ("Ann,cook\nBob,cook", false),
        ("one line\nand another one", false),
    ] {
        assert_eq!(
            table::from_reader(text.as_bytes()).unwrap().has_header(),
            has_header,
            "{text:?}"
        );
    }
}

#[test]
fn legacy_encodings_are_read_and_named() {
    for (encoding, text) in [
        (BIG5, "姓名,城市\n陳大文,臺北\n林美玲,高雄"),
        (SHIFT_JIS, "名前,住所\n田中さん,東京\nスズキ,大阪"),
        (EUC_JP, "名前,住所\n田中さん,東京\nスズキ,大阪"),
        (EUC_KR, "이름,도시\n김철수,서울\n이영희,부산"),
        (WINDOWS_1251, "имя,город\nИван,Москва\nОльга,Казань"),
        (WINDOWS_1251, "1,Иван\n2,Анна"),
        (WINDOWS_1250, "imię,miasto\nŁukasz,Łódź\nMałgorzata,Gdańsk"),
        (GB18030, "红球,蓝球\n1,2"),
        (GB18030, "号码,倍数\n1,2"),
        (GB18030, "姓名,红球,蓝球,倍数\n甲,1,2,3"),
        (GB18030, "期号,红球,蓝球\n1,2,3"),
        (GB18030, "前区,后区,追加\n1,2,是"),
        (GB18030, "单式票 追加投注2倍"),
        (GB18030, "红胆 1 红拖 2 蓝单 3"),
        (GB18030, "玩法,号码\n组三,1\n组六,2"),
        (GB18030, "张三,北京\n李四,上海"),
        (GB18030, "大乐透合买"),
        (GB18030, "红1,红2,蓝球,奖金,日期"),
    ] {
        let bytes = encoded(text, encoding);
        let mut read = table::lines(&bytes[..]).unwrap();
        let found: Vec<_> = read.by_ref().map(|line| line.unwrap().1).collect();
        assert_eq!(found.join("\n"), text, "{:?}", read.notes());
        assert_eq!(read.notes(), [Note::Encoding(encoding.name().parse().unwrap())]);
    }
    assert_eq!(lines("caf\u{fffd}"), ["caf\u{fffd}"]);

    let damaged = [encoded(&"陳大文,臺北市\n".repeat(20), BIG5), b"\xff\n".to_vec()].concat();
    assert_eq!(lines(damaged)[19..], ["陳大文,臺北市", "Encoding(LineNumber(21))"]);
}

#[test]
fn any_few_words_of_chinese_are_read() {
    let words: Vec<_> = "红 红球 蓝球 合买 倍 倍数 号码 前区 后区 胆 金额 姓名 期号 日期 备注 单式 甲 乙 奖池 北京 大乐透".split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let texts = (0..400).map(|n| rng.choose_multiple(words.iter().copied(), 1 + n % 6).join(","));
    let misread: Vec<_> =
        texts.filter(|text| lines(encoded(text, GB18030)) != [text.as_str()]).collect();
    assert!(misread.is_empty(), "{misread:?}");
}

#[test]
fn every_guess_can_be_overruled() {
    let first = |options: Options, bytes: &[u8]| {
        options.read(bytes).unwrap().next().unwrap().unwrap().cells().collect::<Vec<_>>().join("|")
    };
    let file = b"Sales\na,b;c\n1,2;3\n";
    assert_eq!(first(Options::new(), file), "a,b|c");
    assert_eq!(first(Options::new().delimiter(Delimiter::COMMA), file), "a|b;c");
    assert_eq!(first(Options::new().keep_titles(true), file), "Sales");
    assert_eq!(first(Options::new().encoding("cp1251".parse().unwrap()), b"\xc4\xe0"), "Да");
}

#[test]
fn a_live_stream_gives_the_rows_that_have_come() {
    struct Stalled;

    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("a real stream would wait here")
        }
    }

    let stream = "茶,4\n\nrye,5\n\nunfini".as_bytes().chain(Stalled);
    let table = Options::new().live(true).read(stream).unwrap();
    assert!(table.take(2).map(|row| row.unwrap().source().to_owned()).eq(["茶,4", "rye,5"]));
}

#[test]
fn every_line_with_text_ends_as_a_row_a_title_or_an_error() {
    let mut rng = fastrand::Rng::with_seed(15);
    let parts =
        ["a", "tea", "7", "2.5", "茶", "\"", "\"\"", " ", ",", ",", ";", "\t", "|", "\n", "\n"];
    for _ in 0..1500 {
        let file: String = (0..rng.usize(..60)).map(|_| parts[rng.usize(..parts.len())]).collect();
        let mut table = table::from_reader(file.as_bytes()).unwrap();
        let (delimiter, mut left) = (table.delimiter(), file.split('\n').collect::<Vec<_>>());
        for note in table.notes() {
            let Note::Title { line, text } = note else { panic!("{note}") };
            left[line.get() as usize - 1..][..=text.matches('\n').count()].fill("");
        }
        for row in table.by_ref() {
            let line = row.as_ref().map_or_else(|error| error.line().unwrap(), |row| row.line());
            let count = row.as_ref().map_or(1, |row| row.source().split('\n').count());
            let lines = &mut left[line.get() as usize - 1..][..count];
            if let Ok(row) = row {
                assert_eq!(row.source(), lines.join("\n"), "{file:?}");
                assert!(delimiter.split(row.source()).eq(row.cells()), "{file:?}");
            }
            lines.fill("");
        }
        let is_sign = |c: char| c.is_whitespace() || c == '"' || delimiter == Delimiter::Char(c);
        assert!(left.concat().chars().all(is_sign), "{file:?} left {left:?}");
    }
}
