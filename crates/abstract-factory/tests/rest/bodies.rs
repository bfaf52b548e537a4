//! Verbs, headers and bodies, on the bytes that a server received.

use std::{fs, io};

use abstract_factory::{
    converter::Xml,
    rest::{
        Body, Call, Error, Part,
        http::{HeaderMap, HeaderValue, Method},
        service,
    },
};
use futures_util::stream;

use crate::{
    Item, offline, refused,
    server::{Received, Server},
};

#[service]
trait Bodies {
    #[post("join")]
    #[form]
    fn join(
        &self,
        #[field] mail: Option<&str>,
        #[field] note: Option<&str>,
        #[field] v: &[&str],
    ) -> Call<()>;
    #[post("join")]
    #[form]
    fn fields(
        &self,
        #[field_map] map: &[(&str, &str)],
        #[field(encoded)] k: Option<&str>,
    ) -> Call<()>;
    #[post("notes")]
    #[multipart]
    fn note(&self, #[part("note")] note: Option<&str>, #[part] files: Vec<Part>) -> Call<()>;
    #[put("notes")]
    #[multipart]
    #[sends("text/xml")]
    #[headers("Content-Type: multipart/related")]
    fn mixed(
        &self,
        #[part("item")] item: &Item,
        #[part_map] more: &[(&str, u8)],
        #[part("raw")] raw: Body,
    ) -> Call<()>;
    #[post("ping")]
    fn ping(&self) -> Call<()>;
    #[get("tags")]
    #[headers("X-Tag: a")]
    fn tags(&self, #[header] x_tag: &[Option<&str>]) -> Call<()>;
    #[options("tags")]
    fn maps(&self, #[header_map] map: &[(&str, &str)], #[headers] ready: &HeaderMap) -> Call<()>;
    #[post("items")]
    #[headers("Content-Type: application/vnd.shop+json")]
    fn add(
        &self,
        #[body] item: Option<&Item>,
        #[header("content-TYPE")] label: Option<&str>,
    ) -> Call<()>;
    #[patch("items")]
    #[sends("application/xml")]
    fn add_xml(&self, #[body] item: &Item) -> Call<()>;
    #[put("file")]
    fn upload(&self, #[body] body: Body) -> Call<()>;
    #[http("DELETE", "items", body)]
    fn remove(&self, #[body] ids: &[u32]) -> Call<()>;
    #[http("PURGE", "cache")]
    fn purge(&self) -> Call<()>;
    #[http("REPORT", "cache", body)]
    fn report(&self) -> Call<()>;
}

fn sent(call: impl FnOnce(BodiesClient) -> Call<()>) -> Received {
    let server = Server::ok();
    let client = server.builder().converter(Xml).default_header("X-App", "shop").build().unwrap();
    call(BodiesClient::new(client)).execute().unwrap();
    server.last()
}

fn shop() -> BodiesClient {
    BodiesClient::new(offline())
}

/// The body with its boundary as `B`, and each line end as `¶`.
fn parts(request: &Received) -> String {
    let (_, boundary) = request.header("content-type")[0].split_once("; boundary=").unwrap();
    request.text().replace(boundary, "B").replace("\r\n", "¶")
}

fn chunks(chunks: &'static [&'static str]) -> Body {
    Body::from_stream(stream::iter(chunks.iter().copied().map(io::Result::Ok)))
}

#[test]
fn form_fields_are_escaped_and_none_is_left_out() {
    let request = sent(|shop| shop.join(Some("a+b@c.test"), None, &["x&y=z"]));
    assert_eq!(request.text(), "mail=a%2Bb%40c.test&v=x%26y%3Dz");
    let empty = sent(|shop| shop.join(None, None, &[]));
    assert_eq!(empty.header("content-length"), ["0"]);
    assert_eq!(empty.header("content-type"), ["application/x-www-form-urlencoded"]);
}

#[test]
fn a_field_map_adds_its_entries() {
    assert_eq!(sent(|shop| shop.fields(&[("who", "Bo Li")], None)).text(), "who=Bo%20Li");
}

#[test]
fn an_encoded_field_keeps_its_escapes() {
    assert_eq!(sent(|shop| shop.fields(&[], Some("p%40q+r/s"))).text(), "k=p%40q+r%2Fs");
}

#[test]
fn a_string_part_is_plain_text() {
    let request = sent(|shop| shop.note(Some("hey"), vec![]));
    assert!(request.header("content-type")[0].starts_with("multipart/form-data; boundary="));
    assert_eq!(
        parts(&request),
        "--B¶Content-Disposition: form-data; name=\"note\"¶Content-Transfer-Encoding: binary¶\
         Content-Type: text/plain; charset=UTF-8¶Content-Length: 3¶¶hey¶--B--¶"
    );
}

#[test]
fn a_multipart_body_needs_a_part() {
    refused(shop().note(None, vec![]), "no parts");
}

#[test]
fn a_post_without_a_body_has_length_zero() {
    for request in [sent(|shop| shop.ping()), sent(|shop| shop.report())] {
        assert_eq!(request.header("content-length"), ["0"]);
        assert!(request.header("content-type").is_empty());
    }
}

#[test]
fn headers_of_one_name_add_up() {
    let request = sent(|shop| shop.tags(&[Some("b"), None, Some(" c\t")]));
    assert_eq!(request.header("x-tag"), ["a", "b", "c"]);
    assert!(request.header("content-length").is_empty());
}

#[test]
fn a_header_value_must_be_visible_ascii() {
    refused(shop().tags(&[Some("ok\r\nX-More: 1")]), r"not '\r' at index 2");
    refused(shop().tags(&[Some("café")]), "not 'é' at index 3");
}

#[test]
fn the_last_content_type_labels_the_body_and_picks_its_converter() {
    let item = Some(&Item { id: 7 });
    for (argument, label, body) in [
        (None, "application/vnd.shop+json", r#"{"id":7}"#),
        (Some("text/html"), "text/html", r#"{"id":7}"#),
        (Some("text/xml"), "text/xml", "<Item><id>7</id></Item>"),
    ] {
        let request = sent(|shop| shop.add(item, argument));
        assert_eq!((request.header("content-type"), request.text()), (vec![label], body));
    }
    refused(shop().add(item, Some("json")), "type/subtype");
    refused(shop().add(None, None), "the body is None");
}

#[test]
fn the_declared_type_picks_the_converter() {
    let request = sent(|shop| shop.add_xml(&Item { id: 7 }));
    assert_eq!((request.line(), request.text()), ("PATCH /v2/items", "<Item><id>7</id></Item>"));
    refused(
        shop().add_xml(&Item { id: 7 }),
        "PATCH http://shop.test/v2/items: no request converter for application/xml; tried: [JSON]",
    );
}

#[test]
fn custom_verbs() {
    let request = sent(|shop| shop.remove(&[1, 2]));
    assert_eq!((request.line(), request.text()), ("DELETE /v2/items", "[1,2]"));
    assert_eq!(sent(|shop| shop.purge()).line(), "PURGE /v2/cache");
    refused(offline().request(Method::GET, "x").call_with(1), "take no body");
    refused(offline().request(Method::POST, "x").field("a", 1).call_with(1), "one body");
}

#[test]
fn header_maps_and_defaults() {
    let name = "x-name".parse().unwrap();
    let ready = HeaderMap::from_iter([(name, HeaderValue::from_bytes("茶".as_bytes()).unwrap())]);
    let request = sent(|shop| shop.maps(&[("X-App", "mine"), ("X-Empty", "")], &ready));
    assert_eq!(request.header("x-name"), ["茶"]);
    assert_eq!(request.header("x-app"), ["mine"]);
    assert_eq!(request.header("x-empty"), [""]);
    assert_eq!(sent(|shop| shop.ping()).header("x-app"), ["shop"]);
    for (name, expected) in [
        ("Host", "a map cannot set it"),
        ("Content-Length", "set from the body"),
        ("X-A: 1\r\nX-B", "cannot hold ':', at index 3"),
        ("", "1 to 65535"),
    ] {
        refused(shop().maps(&[(name, "1")], &ready), expected);
    }
    let many = (0..40_000).map(|n| (format!("x-{n}"), n)).collect::<Vec<_>>();
    refused(offline().request(Method::GET, "x").header_map(many).call(), "too many headers");
}

#[test]
fn no_name_can_break_out_of_a_part() {
    let part = Part::new("a\"\r\nb", "--\r\n").file_name("茶\".txt\\").header("X-Note", "n");
    assert_eq!(
        parts(&sent(|shop| shop.note(None, vec![part]))),
        "--B¶Content-Disposition: form-data; name=\"a%22%0D%0Ab\"; filename=\"茶%22.txt%5C\"¶\
         x-note: n¶Content-Length: 4¶¶--¶¶--B--¶"
    );
    refused(shop().note(None, vec![Part::new("a", "").header("X", "1\r\nY: 2")]), "at index 1");
    let fixed =
        offline().request(Method::POST, "x").header("content-type", "multipart/x; boundary=a");
    refused(fixed.part("a", 1).call(), "leave out the boundary");
}

#[test]
fn parts_are_text_converted_or_raw() {
    let request = sent(|shop| shop.mixed(&Item { id: 7 }, &[("n\"", 3)], chunks(&["a", "b"])));
    assert!(request.header("content-type")[0].starts_with("multipart/related; boundary="));
    assert_eq!(request.header("transfer-encoding"), ["chunked"]);
    let body = parts(&request);
    for expected in [
        "Content-Type: text/xml¶Content-Length: 23¶¶<Item><id>7</id></Item>¶--B¶",
        "name=\"n%22\"¶Content-Transfer-Encoding: binary¶Content-Type: text/plain; charset=UTF-8¶",
        "name=\"raw\"¶Content-Transfer-Encoding: binary¶¶ab¶--B--¶",
    ] {
        assert!(body.contains(expected), "{body}");
    }
}

#[test]
fn files_and_streams_are_uploaded() {
    let folder = tempfile::tempdir().unwrap();
    let (path, content) = (folder.path().join("big.txt"), "0123456789".repeat(30_000));
    fs::write(&path, &content).unwrap();
    for body in [Body::file(&path).unwrap(), content.clone().into()] {
        let request = sent(|shop| shop.upload(body));
        assert_eq!((request.header("content-length"), request.text()), (vec!["300000"], &*content));
    }
    let request = sent(|shop| shop.note(None, vec![Part::file("f", &path).unwrap()]));
    assert_eq!(request.header("content-length"), [request.body.len().to_string()]);
    assert!(parts(&request).contains("\"big.txt\"¶Content-Type: application/octet-stream¶"));
    assert_eq!(sent(|shop| shop.upload(chunks(&["a", "", "b"]))).text(), "ab");
    assert!(shop().upload(chunks(&["a"])).try_clone().is_none());

    for missing in [&folder.path().join("none"), folder.path()] {
        let error = Body::file(missing).unwrap_err().to_string();
        assert!(error.contains(missing.to_str().unwrap()), "{error}");
    }
}

#[test]
fn a_failing_or_mismeasured_upload_is_an_error() {
    let server = Server::ok();
    let broken = Body::from_stream(stream::iter([Ok("a"), Err(io::Error::other("disk fell off"))]));
    for (body, expected) in [
        (broken, "disk fell off"),
        (chunks(&["ab"]).with_length(3), "shorter"),
        (chunks(&["ab"]).with_length(1), "longer"),
        (chunks(&["ab", "c"]).with_length(2), "longer"),
        (chunks(&["ab"]).with_length(0), "longer"),
    ] {
        let error = BodiesClient::new(server.client()).upload(body).execute().unwrap_err();
        assert!(
            matches!(error, Error::Source(_)) && error.to_string().contains(expected),
            "{error}"
        );
    }
    assert!(server.received().is_empty());
}
