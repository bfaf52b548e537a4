//! Workbooks of each kind.

use std::io::{self, Read, Write};

use rust_xlsxwriter::{ExcelDateTime, Workbook};
use simple_factory::table::{self, Error, Format, MAX_WORKBOOK, Note, Options, Sheet};

use crate::{lines, read};

#[test]
fn a_workbook_gives_its_first_sheet_with_data() {
    let mut book = Workbook::new();
    book.add_worksheet();
    let sheet = book.add_worksheet();
    let as_date = rust_xlsxwriter::Format::new().set_num_format("yyyy/m/d");
    let date = ExcelDateTime::from_ymd(2026, 2, 1).unwrap();
    sheet.write(0, 0, "Draws").unwrap().write_row(2, 0, ["期号", "date", "", "ok"]).unwrap();
    sheet.write(3, 0, 2026014).unwrap().write_with_format(3, 1, &date, &as_date).unwrap();
    sheet.write(3, 2, 0.5).unwrap().write(3, 3, true).unwrap();
    let bytes = book.save_to_buffer().unwrap();

    let rows = ["3:期号|date||ok", "4:2026014|2026-02-01|0.5|TRUE"].map(String::from).to_vec();
    assert_eq!(read(&bytes), (Format::Xlsx, rows));
    assert_eq!(lines(&bytes)[..2], ["Draws", "期号\tdate\t\tok"]);

    for cut in (4..bytes.len()).step_by(97) {
        assert!(matches!(table::from_reader(&bytes[..cut]), Err(Error::Workbook(_))), "{cut}");
    }
}

#[test]
fn a_cell_in_the_far_corner_is_cheap() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, 1).unwrap().write(1_048_575, 16_383, 2).unwrap();
    let bytes = book.save_to_buffer().unwrap();
    let last = table::from_reader(&bytes[..]).unwrap().last().unwrap().unwrap();
    assert_eq!((last.line().get(), last.cells().len()), (1_048_576, 16_384));
}

#[test]
fn a_workbook_over_the_limit_is_refused() {
    let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<workbook/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    // Declares a size, in the central directory, that is just over the limit.
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..][..4].copy_from_slice(&(MAX_WORKBOOK as u32 + 1).to_le_bytes());
    assert!(matches!(table::from_reader(&bytes[..]), Err(Error::WorkbookTooLarge)));

    let endless = b"PK\x03\x04".chain(io::repeat(0));
    assert!(matches!(table::from_reader(endless), Err(Error::WorkbookTooLarge)));
}

#[test]
fn other_sheets_are_named_and_can_be_picked() {
    let mut book = Workbook::new();
    for name in ["Cover", "Empty", "Draws", "1"] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 0, if name == "Empty" { "" } else { name }).unwrap();
    }
    let bytes = book.save_to_buffer().unwrap();
    let note = Note::Sheets { read: "Cover".into(), others: vec!["Draws".into(), "1".into()] };
    assert_eq!(table::from_reader(&bytes[..]).unwrap().notes(), [note]);

    let pick = |sheet| Options::new().sheet(Sheet::new(sheet)).read(&bytes[..]);
    for (sheet, first) in [("draws", "Draws"), ("3", "Draws"), ("1", "1")] {
        let mut table = pick(sheet).unwrap();
        assert_eq!(table.next().unwrap().unwrap().source(), first);
        assert_eq!(table.notes(), []);
    }
    assert!(pick("5").unwrap_err().to_string().contains(r#""Cover", "Empty", "Draws", "1""#));
}

#[test]
fn numbers_keep_the_zeros_that_their_format_shows_and_lose_no_digit() {
    for (number, format, shown) in [
        (12.0, "000", "012"),
        (1234.0, "000", "1234"),
        (-7.0, "00;-00", "-07"),
        (3.5, "0.00", "3.50"),
        (3.456, "0.00", "3.456"),
        (1234.5, "#,##0.00", "1234.50"),
        (123.0, "000\\-0000", "000-0123"),
        (0.25, "0%", "0.25"),
    ] {
        let (mut book, format) =
            (Workbook::new(), rust_xlsxwriter::Format::new().set_num_format(format));
        book.add_worksheet().write_with_format(0, 0, number, &format).unwrap();
        assert_eq!(lines(book.save_to_buffer().unwrap()), [shown]);
    }
}

#[test]
fn xls_and_ods_give_the_same_rows() {
    let cell = |text| {
        format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let content = format!(
        "<office:document-content><table:table table:name=\"Teas\">\
         <table:table-row><table:table-cell/></table:table-row>\
         <table:table-row><table:table-cell/>{}{}</table:table-row>\
         <table:table-row><table:table-cell/>{}\
         <table:table-cell office:value-type=\"float\" office:value=\"4.5\"/></table:table-row>\
         </table:table></office:document-content>",
        cell("茶"),
        cell("price"),
        cell("green"),
    );
    let rows = vec!["2:|茶|price".to_owned(), "3:|green|4.5".to_owned()];
    assert_eq!(read(ods(&content)), (Format::Ods, rows.clone()));
    assert_eq!(read(include_bytes!("teas.xls")), (Format::Xls, rows));
}

#[test]
fn a_damaged_xls_is_read_or_refused_without_a_panic() {
    let (whole, mut rng) = (include_bytes!("teas.xls"), fastrand::Rng::with_seed(3));
    let refused = (0..2000).filter(|_| {
        let mut bytes = whole.to_vec();
        bytes[rng.usize(4..2200)] = rng.u8(..);
        table::from_reader(&bytes[..]).is_err()
    });
    assert!(refused.count() > 0);
}

fn ods(content: &str) -> Vec<u8> {
    let mut ods = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", content),
    ] {
        ods.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        ods.write_all(text.as_bytes()).unwrap();
    }
    ods.finish().unwrap().into_inner()
}

#[test]
fn an_ods_that_repeats_itself_past_the_limit_is_refused() {
    let sheet = |cell| {
        ods(&format!(
            "<office:document-content><table:table table:name=\"a\">\
             <table:table-row table:number-rows-repeated=\"1000000\">\
             <table:table-cell table:number-columns-repeated=\"90\" {cell}/>\
             </table:table-row></table:table></office:document-content>"
        ))
    };
    let filled = sheet("office:value-type=\"float\" office:value=\"1\"");
    assert!(matches!(table::from_reader(&filled[..]), Err(Error::WorkbookTooLarge)));
    assert_eq!(read(sheet("table:style-name=\"ce1\"")), (Format::Ods, vec![]));
}
