//! One table, saved in every way that people save it.

mod guesses;
mod workbooks;

use std::io;

use encoding_rs::{Encoding, GB18030, UTF_8, WINDOWS_1252};
use simple_factory::table::{self, Error, Format, MAX_LINE};

/// The format, and the rows as `line:cell|cell`, with each error in its row's place.
fn read(bytes: impl AsRef<[u8]>) -> (Format, Vec<String>) {
    let table = table::from_reader(bytes.as_ref()).unwrap();
    let format = table.format();
    let rows = table.map(|row| match row {
        Ok(row) => format!("{}:{}", row.line(), row.cells().collect::<Vec<_>>().join("|")),
        Err(error) => format!("{error:?}"),
    });
    (format, rows.collect())
}

fn lines(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let lines = table::lines(bytes.as_ref()).unwrap();
    lines.map(|line| line.map_or_else(|error| format!("{error:?}"), |(_, text)| text)).collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

#[test]
fn every_separator_encoding_and_line_end_gives_the_same_rows() {
    let separators = [
        (",", Format::Commas),
        (";", Format::Semicolons),
        ("\t", Format::Tabs),
        ("  ", Format::Spaces),
    ];
    for (separator, format) in separators {
        for end in ["\n", "\r\n", "\r"] {
            let text = "历史开奖\n\n期号|红球|蓝球\n1|02|3\n||\n4|5|6".replace('|', separator);
            let text = text.replace('\n', end);
            let marked = format!("\u{feff}{text}");
            for bytes in [
                encoded(&text, UTF_8),
                encoded(&marked, UTF_8),
                encoded(&text, GB18030),
                utf16(&text, u16::to_le_bytes),
                utf16(&text, u16::to_be_bytes),
                utf16(&marked, u16::to_le_bytes),
                utf16(&marked, u16::to_be_bytes),
            ] {
                let (found, rows) = read(&bytes);
                assert_eq!(rows, ["3:期号|红球|蓝球", "4:1|02|3", "6:4|5|6"], "{bytes:?}");
                assert_eq!(found, format);
            }
        }
    }
}

#[test]
fn the_separator_is_the_one_that_makes_columns() {
    let cases: [(&str, Format, &[&str]); 12] = [
        ("1,5;2,5\n3,5;4,5\n", Format::Semicolons, &["1:1,5|2,5", "2:3,5|4,5"]),
        ("a,b\n\"x;y\",\"1\n2\"\nz,3\n", Format::Commas, &["1:a|b", "2:x;y|1\n2", "4:z|3"]),
        ("sep=;\na,b;c\n", Format::Semicolons, &["2:a,b|c"]),
        ("n balls\n1 2,3\n2 4,5\n", Format::Spaces, &["1:n|balls", "2:1|2,3", "3:2|4,5"]),
        ("a,b,c\n1,2\n1,2,3,4\n", Format::Commas, &["1:a|b|c", "2:1|2", "3:1|2|3|4"]),
        ("Sales 2026,,\na,b,c\n1,2,3\n", Format::Commas, &["2:a|b|c", "3:1|2|3"]),
        ("Sales\nDecember\na,b\n1,2\n", Format::Commas, &["3:a|b", "4:1|2"]),
        ("7\n1,2\n3,4\n", Format::Commas, &["1:7", "2:1|2", "3:3|4"]),
        ("a,b\n5\" nail,2\n", Format::Commas, &["1:a|b", "2:5\" nail|2"]),
        ("one\ntwo words\nand, a few\n", Format::Plain, &["1:one", "2:two words", "3:and, a few"]),
        ("a,b\n1,\"2\n3,4\n", Format::Commas, &["1:a|b", "UnclosedQuote(LineNumber(2))", "3:3|4"]),
        ("", Format::Plain, &[]),
    ];
    for (text, format, rows) in cases {
        let (found, found_rows) = read(text);
        assert_eq!(found_rows, rows, "{text:?}");
        assert_eq!(found, format, "{text:?}");
    }
}

#[test]
fn a_legacy_encoding_is_told_from_a_few_characters_however_late_they_come() {
    let chinese = ["5倍", "追加", "１２３", "1、2", "胆 1 拖 2", "A区 红球", "𠀀字"];
    let western = ["café", "Müller", "ação", "Größe", "5 €", "1\u{a0}000", "“quoted”", "Besançon"];
    for (encoding, texts) in [(GB18030, &chinese[..]), (WINDOWS_1252, &western[..])] {
        for text in texts {
            for padding in [0, 32_766, 100_000] {
                let file = "\n".repeat(padding) + text;
                assert_eq!(lines(encoded(&file, encoding)).last().unwrap(), text);
            }
        }
    }
}

#[test]
fn a_bad_line_costs_only_itself() {
    let stray = ["红球蓝球\n".as_bytes(), b"x\xff\n", "追加".as_bytes()].concat();
    assert_eq!(lines(stray), ["红球蓝球", "Encoding(LineNumber(2))", "追加"]);

    for extra in [1, MAX_LINE] {
        let long = format!("a\r\n{}\r\nb\r\n", "x".repeat(MAX_LINE + extra));
        assert_eq!(lines(&long), ["a", "LineTooLong(LineNumber(2))", "b"]);
    }
    assert_eq!(lines("x".repeat(MAX_LINE))[0].len(), MAX_LINE);

    let endless = table::lines(io::repeat(b'x')).unwrap().next().unwrap();
    assert!(matches!(endless, Err(Error::LineTooLong(_))));
}

#[test]
fn lines_keep_their_commas_and_survive_chunk_boundaries() {
    let file = "红1,2\r\n".repeat(30_000);
    for bytes in [encoded(&file, UTF_8), encoded(&file, GB18030), utf16(&file, u16::to_le_bytes)] {
        assert_eq!(lines(bytes), vec!["红1,2"; 30_000]);
    }
}

#[test]
fn other_files_are_named() {
    for (bytes, name) in [
        (&b"\xd0\xcf\x11\xe0\xa1\xb1"[..], "xls"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ] {
        assert!(table::from_reader(bytes).unwrap_err().to_string().contains(name));
    }
}
