//! What people type.

use std::time::Duration;

use abstract_factory::accounts::{password::Password, *};
use proptest::{prelude::*, test_runner::RngSeed};

#[test]
fn a_number_has_one_spelling() {
    for typed in [
        "13800138000",
        " 138 0013 8000\n",
        "138-0013-8000",
        "138.0013.8000",
        "8613800138000",
        "+86 138\u{a0}0013\u{3000}8000",
        "0086 13800138000",
        "(+86) 013800138000",
        "（＋８６）１３８００１３８０００",
        "\u{202d}138\u{200b}00138000\u{202c}",
        "013800138000",
        "17951 13800138000",
    ] {
        assert_eq!(typed.parse::<Phone>().unwrap().as_str(), "+8613800138000", "{typed:?}");
        assert_eq!(typed.parse::<Contact>().unwrap().as_str(), "+8613800138000");
    }
    for (typed, number) in [
        ("17951234567", "+8617951234567"),
        ("+44 (0)7700 900123", "+447700900123"),
        ("+44 07700 900123", "+447700900123"),
        ("+886 0912 345 678", "+886912345678"),
        ("+7 8 912 345 67 89", "+79123456789"),
        ("+7 812 345 67 89", "+78123456789"),
        ("+1 1 202 555 0143", "+12025550143"),
        ("+36 06 20 123 4567", "+36201234567"),
        ("+225 07 12 34 56 78", "+2250712345678"),
        ("001 202 555 0143", "+12025550143"),
    ] {
        assert_eq!(typed.parse::<Phone>().unwrap().as_str(), number);
    }
    let padded = format!("13800138000{}", " ".repeat(200));
    for bad in [
        "",
        "+",
        "1380013800",
        "138001380001",
        "12800138000",
        "+86 10 1234 5678",
        "++8613800138000",
        "13800138000,13900139000",
        "1380013800O",
        "+0123456789",
        "+1234567890123456",
        &padded,
    ] {
        refused!(bad.parse::<Phone>(), Error::Invalid { what: "phone number", .. });
    }
}

#[test]
fn an_address_has_one_spelling() {
    for (typed, address) in [
        (" Ming.Li+shop@Example.COM\n", "ming.li+shop@example.com"),
        ("ｍｉｎｇ＠ｅｘａｍｐｌｅ。ｃｏｍ", "ming@example.com"),
        ("ming@例子.test", "ming@xn--fsqu00a.test"),
    ] {
        assert_eq!(typed.parse::<Contact>().unwrap().as_str(), address);
    }
    let long = format!("{}@{}com", "a".repeat(60), "b.".repeat(200));
    for bad in [
        "ming",
        "@example.com",
        "ming@localhost",
        "ming@example.com.",
        "a@b@example.com",
        "\"a\"@example.com",
        "a@example.com\r\nBcc: b",
        "a,b@example.com",
        "<a@example.com>",
        "a@127.0.0.1",
        "a\0@example.com",
        &long,
    ] {
        assert!(
            matches!(bad.parse::<Contact>(), Err(Error::Invalid { what: "email address", .. })),
            "{bad:?}"
        );
    }
}

#[test]
fn fields_have_limits_and_errors_that_name_them() {
    fn message<T>(outcome: Result<T, Error>) -> String {
        outcome.err().expect("a refusal").to_string()
    }
    assert_eq!("０１２-３４５ ".parse::<Code>().unwrap().expose(), "012345");
    assert_eq!("茶".repeat(64).parse::<Nickname>().unwrap().as_str().len(), 192);
    for (message, expected) in [
        (message("1234567".parse::<Code>()), "the code must be six digits"),
        (Error::Throttled(Duration::from_millis(1)).to_string(), "try again in 1 second"),
        (Error::Throttled(Duration::from_secs(3541)).to_string(), "try again in 60 minutes"),
        (message("x".repeat(1025).parse::<Password>()), "at most 1024 bytes"),
        (message("茶".repeat(65).parse::<Nickname>()), "from 1 to 64 characters"),
        (message("a\x1b[2J".parse::<Nickname>()), "no control characters"),
        (message("javascript:alert(1)".parse::<Avatar>()), "http or https"),
        (message("zz".parse::<Token>()), "64 hexadecimal digits"),
        (message(Identity::new("")), "from 1 to 512 bytes"),
        (message(Fields::from_form(&[b'a'; 16385])), "over 16384 bytes"),
        (message(Fields::from_form(b"state=1&state=2")), "same field twice"),
        (message(Fields::from_form(b"password=%ff")), "not UTF-8"),
        (message(Phone::from_fields(&Fields::default())), "the phone field is missing"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_query_may_hold_anything_in_the_parameters_that_are_not_read() {
    let query = Fields::from_query(b"from=a&from=b&ad=%ff&%fe=1&phone=13800138000").unwrap();
    assert!(query.read::<Phone>().is_ok());
    assert_eq!(query.require("from").unwrap_err().to_string(), "the from field is given twice");
    assert_eq!(query.require("ad").unwrap_err().to_string(), "the ad field is not UTF-8");
}

#[test]
fn errors_name_families_as_users_do_and_can_be_in_chinese() {
    let chinese = Language::preferred("zh-CN,zh;q=0.9,en;q=0.8");
    let last = Error::LastFamily(Family::WECHAT);
    assert!(last.to_string().starts_with("WeChat is") && last.text(chinese).starts_with("微信是"));
    assert_eq!("1".parse::<Code>().unwrap_err().text(chinese), "验证码应为六位数字");
    for header in ["", "fr", "en-US,zh;q=0.5", "zh;q=0", "zh;q=x", "zha"] {
        assert_eq!(Language::preferred(header), Language::English, "{header}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), ..ProptestConfig::default() })]

    #[test]
    fn the_one_spelling_reads_back_as_itself(
        text in r"\PC{0,30}|[+0( ]{0,3}(86|17951|44)?[01][0-9 -]{6,13}|[a-zA-Z.+%]{1,8}@[a-zA-Z例%0-9]{1,6}\.[a-z]{2}",
    ) {
        if let Ok(contact) = text.parse::<Contact>() {
            prop_assert_eq!(contact.as_str().parse::<Contact>().unwrap(), contact);
        }
    }
}
