//! From a reply to a value.

use std::io::{Read, Write};

use abstract_factory::{
    converter::{Json, MessagePack, Text, Xml},
    rest::{Body, Call, Client, Error, FromReply, RawReply, Response, http::StatusCode, service},
};
use serde_json::{Value, json};

use crate::{
    Item, get,
    server::{Server, reply},
};

const JSON: &str = "content-type: application/json";

#[service]
trait Replies {
    #[get("item")]
    #[expects("application/json")]
    fn pinned(&self) -> Call<Value>;
    #[head("item")]
    fn exists(&self) -> Call<Response<()>>;
}

fn client(reply: Vec<u8>) -> Client {
    let builder = Server::always(reply).builder();
    builder.converter(Xml).converter(MessagePack).converter(Text).build().unwrap()
}

fn read<T: FromReply>(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Result<T, Error> {
    get(&client(reply(status, headers, body))).execute()
}

#[test]
fn a_204_or_205_is_none_or_an_error() {
    for status in [204, 205] {
        let response = read::<Response<Option<Item>>>(status, &["content-type: a/b"], "").unwrap();
        assert_eq!((response.status().as_u16(), response.body()), (status, Some(&None)));
        let error = read::<Item>(status, &[], "").unwrap_err();
        assert!(matches!(error, Error::NoContent(_)), "{error}");
        assert!(error.to_string().contains("declare Call<Option<T>>"), "{error}");
        assert!(matches!(read::<()>(status, &[], "x"), Err(Error::Protocol { .. })));
    }
}

#[test]
fn an_error_status_keeps_its_headers_and_body() {
    let response = read::<Response<Item>>(404, &[JSON, "x-id: 9"], r#"{"e":1}"#).unwrap();
    assert!(!response.is_success() && response.body().is_none());
    assert_eq!(response.status(), StatusCode::NOT_FOUND);
    let body = response.error_body().unwrap();
    assert_eq!(body.bytes(), r#"{"e":1}"#);
    assert_eq!(body.decode(), Ok(json!({"e": 1})));
    assert_eq!(body.text().unwrap(), r#"{"e":1}"#);

    let error = response.into_body().unwrap_err();
    assert!(error.to_string().starts_with("HTTP 404 Not Found from GET http://127.0.0.1:"));
    assert_eq!(error.headers().unwrap()["x-id"], "9");
    assert!(matches!(read::<()>(500, &[], ""), Err(Error::Status(_))));
    assert!(matches!(read::<Body>(500, &[], ""), Err(Error::Status(_))));
    assert!(matches!(read::<RawReply>(304, &[], ""), Err(Error::Status(_))));
}

#[test]
fn a_malformed_body_keeps_its_status_and_names_the_field() {
    let error = read::<Item>(200, &[JSON, "x-id: 9"], r#"{"id":"#).unwrap_err();
    assert!(matches!(error, Error::Decode { .. }), "{error}");
    assert!(error.to_string().contains("cannot read JSON at id: EOF"), "{error}");
    assert_eq!(error.status(), Some(StatusCode::OK));
    assert_eq!(error.headers().unwrap()["x-id"], "9");
}

#[test]
fn unit_and_option_accept_an_empty_reply() {
    read::<()>(200, &["content-type: text/html"], "<p>ignored").unwrap();
    assert_eq!(read::<Option<Item>>(200, &[], "").unwrap(), None);
    assert_eq!(read::<Option<Item>>(200, &[], r#"{"id":1}"#).unwrap(), Some(Item { id: 1 }));
    assert_eq!(read::<String>(200, &["content-type: text/plain"], "").unwrap(), "");
    assert!(matches!(read::<Item>(200, &[JSON], ""), Err(Error::Decode { .. })));

    let head = b"HTTP/1.1 200 OK\r\ncontent-length: 99999999999\r\n\r\n".to_vec();
    let response = RepliesClient::new(client(head)).exists().execute().unwrap();
    assert_eq!(response.headers()["content-length"], "99999999999");
}

#[test]
fn the_pin_then_the_content_type_then_the_first_factory_decides() {
    let rows: [(&[&str], &[u8]); 4] = [
        (&["content-type: text/xml"], b"<a><id>1</id></a>"),
        (&["content-type: application/msgpack"], b"\x81\xa2id\x01"),
        (&["content-type: nonsense"], br#"{"id":1}"#),
        (&[], br#"{"id":1}"#),
    ];
    for (headers, body) in rows {
        assert_eq!(read::<Item>(200, headers, body).unwrap(), Item { id: 1 });
    }
    let error = read::<Item>(200, &["content-type: text/html"], "<p>").unwrap_err().to_string();
    assert!(error.ends_with("for text/html; tried: [JSON, XML, MessagePack, text]"), "{error}");

    let gbk = || reply(200, &["content-type: text/html; charset=gbk"], b"\"\xb2\xe8\"");
    assert_eq!(RepliesClient::new(client(gbk())).pinned().execute().unwrap(), "茶");
    assert_eq!(get::<RawReply>(&client(gbk())).execute().unwrap().text().unwrap(), "\"茶\"");
}

#[test]
fn a_copied_builder_can_change_the_format() {
    let json = client(reply(200, &[], "<a><id>1</id></a>"));
    let xml = json.to_builder().clear_converters().converter(Xml).converter(Json).build().unwrap();
    assert_eq!(get::<Item>(&xml).execute().unwrap(), Item { id: 1 });
    assert!(get::<Item>(&json).execute().is_err());
}

#[test]
fn deep_nesting_is_an_error() {
    for (media_type, level) in [
        (JSON, &b"["[..]),
        ("content-type: text/xml", b"<a>"),
        ("content-type: application/msgpack", b"\x91"),
    ] {
        let error = read::<Value>(200, &[media_type], level.repeat(200_000)).unwrap_err();
        assert!(matches!(error, Error::Decode { .. }), "{error}");
    }
}

#[test]
fn the_cap_applies_after_decompression_and_not_to_streams() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(&[b' '; 100_000]).unwrap();
    let packed = packed.finish().unwrap();
    let server = Server::always(reply(200, &["content-encoding: gzip"], &packed));
    let capped = |bytes| server.builder().max_body(bytes).build().unwrap();

    assert_eq!(get::<RawReply>(&capped(100_000)).execute().unwrap().bytes().len(), 100_000);
    assert_eq!(server.last().header("accept-encoding"), ["gzip"]);
    let error = get::<RawReply>(&capped(99_999)).execute().unwrap_err();
    assert!(matches!(error, Error::TooLarge { limit: 99_999, .. }), "{error}");
    assert_eq!(error.status(), Some(StatusCode::OK));
    get::<()>(&capped(10)).execute().unwrap();

    let mut text = String::new();
    get::<Body>(&capped(10)).execute().unwrap().into_reader().read_to_string(&mut text).unwrap();
    assert_eq!(text, " ".repeat(100_000));

    let own = server.builder().default_header("Accept-Encoding", "gzip").build().unwrap();
    assert_eq!(get::<RawReply>(&own).execute().unwrap().bytes(), &packed);
}

#[test]
fn an_empty_reply_may_claim_to_be_compressed() {
    const GZIP: &str = "content-encoding: gzip";
    assert_eq!(read::<Option<Item>>(204, &[GZIP], "").unwrap(), None);
    assert!(matches!(read::<Item>(404, &[GZIP], ""), Err(Error::Status(_))));
    let shop = RepliesClient::new(client(reply(200, &[GZIP], "")));
    assert!(shop.exists().execute().unwrap().is_success());
}

#[test]
fn a_declared_length_over_the_default_cap_is_refused_unread() {
    let server = Server::stalling("HTTP/1.1 200 OK\r\ncontent-length: 16777217\r\n\r\n");
    let error = get::<Item>(&server.client()).execute().unwrap_err();
    assert!(matches!(error, Error::TooLarge { limit: 16_777_216, .. }), "{error}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

#[test]
fn a_compressed_reply_is_whole_or_an_error() {
    let read = |coding, body| read::<String>(200, &[&format!("content-encoding: {coding}")], body);
    let members = [gzip(b"one "), gzip(b""), gzip(b"two")].concat();
    for coding in ["gzip", "x-gzip", "GZIP", "identity, Gzip"] {
        assert_eq!(read(coding, members.clone()).unwrap(), "one two");
    }
    assert_eq!(read("gzip, gzip", gzip(&members)).unwrap(), "one two");
    for damaged in [members[..members.len() - 3].to_vec(), [&members[..], b"and more"].concat()] {
        assert!(matches!(read("gzip", damaged), Err(Error::CutOff { .. })));
    }
    assert!(read("br", b"abc".into()).unwrap_err().to_string().contains("still compressed"));
}

#[test]
fn a_reply_that_is_cut_off_keeps_its_status() {
    const START: &str = "HTTP/1.1 503 Busy\r\ncontent-length: 9\r\n\r\nlat";
    let error = get::<Item>(&client(START.into())).execute().unwrap_err();
    assert!(error.to_string().contains("the 503 reply's body was cut off"), "{error}");
    assert_eq!(error.status(), Some(StatusCode::SERVICE_UNAVAILABLE));
    let error = read::<Body>(502, &["content-encoding: gzip"], "not gzip at all").unwrap_err();
    assert_eq!(error.status(), Some(StatusCode::BAD_GATEWAY));
}

#[test]
fn text_and_bytes_that_no_converter_claims_are_taken_as_they_are() {
    const PNG: &str = "content-type: image/png";
    let gbk = ["content-type: text/html; charset=gbk"];
    assert_eq!(read::<String>(200, &gbk, b"<p>\xb2\xe8").unwrap(), "<p>茶");
    assert_eq!(read::<Option<String>>(200, &[], "pong").unwrap().unwrap(), "pong");
    assert_eq!(read::<Vec<u8>>(200, &[PNG], b"\x89PNG").unwrap(), b"\x89PNG");
    assert_eq!(read::<Vec<u8>>(200, &[PNG], "").unwrap(), b"");
    assert_eq!(read::<Vec<u8>>(200, &[JSON], "[1,2]").unwrap(), [1, 2]);
    for (error, expected) in [
        (read::<String>(200, &[JSON], "{}").unwrap_err(), "Call<RawReply>"),
        (read::<Vec<u8>>(200, &[JSON], "{}").unwrap_err(), "Call<RawReply>"),
        (read::<String>(200, &[PNG], b"\x89PNG").unwrap_err(), "Call<Vec<u8>>"),
        (read::<Vec<u32>>(200, &[PNG], "").unwrap_err(), "no response converter"),
    ] {
        assert!(error.to_string().contains(expected), "{error}");
    }
    let mislabelled = ["content-type: application/json; charset=ISO-8859-1"];
    assert_eq!(read::<RawReply>(200, &mislabelled, "\"é\"").unwrap().text().unwrap(), "\"é\"");
}

#[test]
fn accept_prefers_what_can_be_read() {
    let server = Server::always(reply(200, &[JSON], "1"));
    let client = server.builder().converter(Xml).build().unwrap();
    get::<u8>(&client).execute().unwrap();
    RepliesClient::new(client.clone()).pinned().execute().unwrap();
    get::<RawReply>(&client).execute().unwrap();
    let own = server.builder().default_header("Accept", "a/b").build().unwrap();
    get::<u8>(&own).execute().unwrap();
    assert_eq!(
        Vec::from_iter(server.received().iter().flat_map(|request| request.header("accept"))),
        [
            "application/json, application/xml;q=0.9, */*;q=0.1",
            "application/json, */*;q=0.1",
            "*/*",
            "a/b"
        ]
    );
}
