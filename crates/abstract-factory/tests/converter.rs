//! One contract for every family in every form, and the choice by media type.

use std::collections::BTreeMap;

use abstract_factory::converter::{
    AnyFactory, Chain, DynFactory, Error, Factory, Form, Json, MediaType, MessagePack,
    RequestConverter, ResponseConverter, StringConverter, Text, Xml,
};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Item<Price = u32> {
    name: String,
    price: Price,
    tags: Vec<String>,
}

fn item<Price>(price: Price) -> Item<Price> {
    Item { name: "茶 <&=+%> \"mug\"".into(), price, tags: vec!["a".into(), "b c".into()] }
}

fn media(text: &str) -> MediaType {
    text.parse().unwrap()
}

fn all() -> Chain<AnyFactory> {
    use AnyFactory::*;
    Chain::from_iter([Json, Form, Xml, MessagePack, Text])
}

fn structured_contract(factory: impl Factory) {
    let gbk = media(&format!("{}; charset=GBK", factory.media_type()));
    for media_type in [factory.media_type(), gbk] {
        let request = factory.request_converter(&media_type).unwrap();
        let response = factory.response_converter(&media_type).unwrap();
        assert_eq!(response.decode(&request.encode(&item(7)).unwrap()), Ok(item(7)));

        let error = response.decode::<Item>(&request.encode(&item("free")).unwrap()).unwrap_err();
        assert!(matches!(&error, Error::Decode { field: Some(f), .. } if f == "price"), "{error}");
    }
    let own = factory.media_type();
    let (request, response) = (factory.request_converter(&own), factory.response_converter(&own));
    let (request, response) = (request.unwrap(), response.unwrap());
    for name in ["", " a\r\n\tb ", "]]>"] {
        for (price, tags) in [(None, vec![]), (Some(0), vec![name.to_owned()])] {
            let sparse = Item { name: name.into(), price, tags };
            assert_eq!(response.decode(&request.encode(&sparse).unwrap()), Ok(sparse));
        }
    }
    assert!(factory.request_converter(&media("image/png")).is_none());
    assert!(factory.response_converter(&media("image/png")).is_none());
    if let Some(string) = factory.string_converter() {
        assert_eq!(string.stringify("a \"b\"").unwrap(), "a \"b\"");
        assert_eq!(string.stringify(&1.5).unwrap(), "1.5");
    }
}

fn text_contract(factory: impl Factory) {
    let request = factory.request_converter(&factory.media_type()).unwrap();
    let response = factory.response_converter(&factory.media_type()).unwrap();
    assert_eq!(request.encode("茶").unwrap(), "茶".as_bytes());
    assert_eq!(response.decode(b"42"), Ok(42));
    assert!(matches!(request.encode(&item(7)), Err(Error::Encode { .. })));
}

macro_rules! mount {
    ($($test:ident: $contract:ident($family:ident);)*) => {$(
        #[test]
        fn $test() {
            $contract($family);
            $contract(&$family);
            $contract(AnyFactory::$family);
            $contract(DynFactory::new($family));
        }
    )*};
}

mount! {
    json: structured_contract(Json);
    form: structured_contract(Form);
    xml: structured_contract(Xml);
    message_pack: structured_contract(MessagePack);
    text: text_contract(Text);
}

#[test]
fn the_media_type_picks_the_family_and_the_charset() {
    let rows: &[(&str, &[u8])] = &[
        ("Application/JSON ; Charset=\"UTF-8\";", "\u{feff}{\"k\":\"é\"}".as_bytes()),
        ("application/json; charset=ISO-8859-1", r#"{"k":"é"}"#.as_bytes()),
        ("application/json; charset=utf-16", r#"{"k":"é"}"#.as_bytes()),
        ("application/json; charset=none", r#"{"k":"é"}"#.as_bytes()),
        ("application/json; charset=ISO-8859-1", b"{\"k\":\"\xe9\"}"),
        ("application/vnd.a+b+json", r#"{"k":"é"}"#.as_bytes()),
        ("application/json", b"\xff\xfe{\0\"\0k\0\"\0:\0\"\0\xe9\0\"\0}\0"),
        ("application/atom+xml; charset=latin1", b"<a><k>\xe9</k></a>"),
        ("text/xml", b"<?xml version='1.0' encoding='GBK'?><a><k>\xa8\xa6</k></a>"),
        ("application/x-www-form-urlencoded; charset=gbk", b"k=%A8%A6\n"),
        ("application/x-msgpack", b"\x81\xa1k\xa2\xc3\xa9"),
    ];
    for (media_type, body) in rows {
        let converter = all().response_converter(Some(&media(media_type))).unwrap();
        let expected = BTreeMap::from([("k".to_owned(), "é".to_owned())]);
        assert_eq!(converter.decode(body), Ok(expected), "{media_type}");
    }
    assert_eq!(all().request_converter(None).unwrap().1, media("application/json"));
}

#[test]
fn when_none_fits_the_error_lists_those_tried() {
    assert_eq!(
        all().response_converter(Some(&media("image/png"))).unwrap_err().to_string(),
        "no response converter for image/png; tried: [JSON, form, XML, MessagePack, text]"
    );
    let error = Chain::from_iter([MessagePack]).string_converter().unwrap_err();
    assert_eq!(error.to_string(), "no string converter; tried: [MessagePack]");
    for text in ["json", "text/", ""] {
        let refusal = text.parse::<MediaType>().unwrap_err().to_string();
        assert!(refusal.starts_with(&format!("{text:?} is not a media type")));
    }
}

#[test]
fn a_shape_that_the_format_cannot_hold_is_an_error() {
    fn check(media_type: &str, value: impl Serialize) {
        let (converter, _) = all().request_converter(Some(&media(media_type))).unwrap();
        assert!(matches!(converter.encode(&value), Err(Error::Encode { .. })), "{media_type}");
    }
    check("application/json", BTreeMap::from([((1, 2), 3)]));
    check("application/x-www-form-urlencoded", item(item(1)));
    check("application/xml", [1, 2]);
    check("text/plain; charset=latin1", "茶");
}

#[test]
fn malformed_and_deeply_nested_bodies_are_errors() {
    #[derive(Debug, Deserialize)]
    enum Tree {
        N(#[expect(dead_code, reason = "only its depth matters")] Box<Tree>),
    }
    for (media_type, body, expected) in [
        ("application/json", b"{\"N\":".repeat(100_000), "recursion limit"),
        ("application/xml", b"<N>".repeat(100_000), "128"),
        ("application/msgpack", b"\x81\xa1N".repeat(100_000), "depth limit"),
        ("application/json", b"{\n\"N\" 1".to_vec(), "line 2 column 5"),
        ("text/plain", b"ab\xff".to_vec(), "not valid UTF-8 near byte 3"),
        ("application/x-www-form-urlencoded", b"k=%FF".to_vec(), "not valid UTF-8"),
        ("application/x-www-form-urlencoded", b"k=%FF%FEa%00".to_vec(), "not valid UTF-8"),
        ("application/json", br#"{"\u001b[2J": 1}"#.to_vec(), r"unknown variant `\u{1b}[2J`"),
    ] {
        let converter = all().response_converter(Some(&media(media_type))).unwrap();
        let error = converter.decode::<Tree>(&body).unwrap_err().to_string();
        assert!(error.contains(expected), "{media_type}: {error}");
    }
}

#[test]
fn bytes_after_the_value_are_an_error() {
    for (media_type, body) in [
        ("application/json", &b"1 2"[..]),
        ("application/msgpack", b"<html>"),
        ("application/msgpack", b"\x01\x91"),
        ("application/xml", b"<a>1</a><a>2</a>"),
        ("application/xml", b"<a>1</a>\n<a/>"),
        ("application/xml", b"<a>1</a> Warning: disk full"),
    ] {
        let converter = all().response_converter(Some(&media(media_type))).unwrap();
        assert!(converter.decode::<u8>(body).is_err(), "{media_type}: {body:?}");
    }
    let xml = Xml.response_converter(&Xml.media_type()).unwrap();
    assert_eq!(xml.decode(b"<?xml version='1.0'?>\n<a>1</a>\n<!-- end -->\n"), Ok(1));
}

#[test]
fn json_reads_back_text_whose_bytes_would_pass_for_utf8() {
    let latin = Json.request_converter(&media("application/json; charset=latin1")).unwrap();
    assert_eq!(latin.decode(&latin.encode("Ã©").unwrap()), Ok("Ã©".to_owned()));
}

#[test]
fn xml_reads_lists_that_are_scattered_or_absent_and_leaves_out_none() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Order {
        #[serde(rename = "@id")]
        id: Option<u8>,
        note: Option<String>,
        line: Vec<Item<Option<u8>>>,
        #[serde(default = "seven")]
        a: Vec<u8>,
    }
    fn seven() -> Vec<u8> {
        vec![7]
    }
    let xml = Xml.response_converter(&Xml.media_type()).unwrap();
    let order = Order { id: None, note: None, line: vec![], a: vec![1, 3] };
    assert_eq!(xml.encode(&order).unwrap(), b"<Order><a>1</a><a>3</a></Order>");
    assert_eq!(xml.decode(b"<r><a>1</a><b/><a>3</a></r>"), Ok(order));
    assert_eq!(xml.decode::<Order>(b"<r/>").unwrap().a, [7]);

    let line = vec![Item { tags: vec![], ..item(None) }, item(Some(1))];
    let order = Order { id: Some(1), note: Some(String::new()), line, a: seven() };
    assert_eq!(xml.decode(&xml.encode(&order).unwrap()), Ok(order));
    assert!(matches!(xml.encode(&item([None, Some(1)])), Err(Error::Encode { .. })));

    let error = xml.decode::<Order>(b"<r><line/></r>").unwrap_err().to_string();
    assert!(error.contains("missing field `name`"), "{error}");
    let json = Json.response_converter(&Json.media_type()).unwrap();
    assert!(json.decode::<Order>(b"{}").unwrap_err().to_string().contains("missing field `line`"));
}
