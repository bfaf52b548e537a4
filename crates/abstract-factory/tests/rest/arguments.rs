//! Structs, lists and bytes as arguments, and the headers that a request inherits.

use std::collections::BTreeMap;

use abstract_factory::{
    converter::Form,
    rest::{Call, Client, CommaSeparated, http::Method, service},
};
use serde::Serialize;

use crate::{Item, offline, refused};

#[service]
#[headers("X-Version: 2", "X-Team: shop")]
trait Shop {
    #[get("items/{ids}")]
    #[headers("X-Version: 3")]
    fn find(
        &self,
        #[path(comma)] ids: &[&str],
        #[query(comma)] tag: &[&str],
        #[header(comma)] x_team: &[u8],
    ) -> Call<()>;
    #[post("files")]
    #[multipart]
    fn upload(&self, #[part("file")] data: Vec<u8>) -> Call<()>;
}

#[derive(Serialize)]
struct Filter {
    size: Option<u8>,
    tag: [&'static str; 2],
    #[serde(flatten)]
    page: Page,
}

#[derive(Serialize)]
struct Page {
    page: u32,
    after: Option<u32>,
}

fn target(call: &Call<()>) -> String {
    call.request().unwrap().uri().path_and_query().unwrap().to_string()
}

fn header(call: &Call<()>, name: &str) -> String {
    let values = call.request().unwrap().headers().get_all(name).into_iter();
    Vec::from_iter(values.map(|value| value.to_str().unwrap())).join("|")
}

fn body(call: &Call<()>) -> String {
    call.request().unwrap().body().as_bytes().unwrap().escape_ascii().to_string()
}

#[test]
fn a_struct_with_a_flattened_field_spreads_as_any_other() {
    let filter = &Filter { size: None, tag: ["a", "b"], page: Page { page: 1, after: None } };
    let request = || offline().request(Method::POST, "x");
    assert_eq!(target(&request().query_map(filter).call()), "/v2/x?tag=a&tag=b&page=1");
    assert_eq!(body(&request().field_map(filter).call()), "tag=a&tag=b&page=1");
    assert_eq!(header(&request().header_map(filter).call(), "tag"), "a|b");
    assert_eq!(target(&request().query_map(CommaSeparated(filter)).call()), "/v2/x?tag=a,b&page=1");
}

#[test]
fn a_list_can_be_comma_separated() {
    let call = ShopClient::new(offline()).find(&["1", "2,/"], &["a b", "c,d"], &[1, 2]);
    assert_eq!(target(&call), "/v2/items/1,2%2C%2F?tag=a%20b,c%2Cd");
    assert_eq!(header(&call, "x-team"), "1,2");
    assert_eq!(target(&ShopClient::new(offline()).find(&["1"], &[], &[])), "/v2/items/1");
    refused(ShopClient::new(offline()).find(&[], &[], &[]), "the list is empty");
}

#[test]
fn a_methods_header_comes_before_the_traits_and_that_before_the_clients() {
    let client = offline().to_builder().default_header("X-Team", "all").build().unwrap();
    let call = ShopClient::new(client).find(&["1"], &[], &[]);
    assert_eq!([header(&call, "x-version"), header(&call, "x-team")], ["3", "shop"]);
}

#[test]
fn bytes_are_sent_as_bytes() {
    #[derive(Serialize)]
    struct Upload {
        files: Vec<Vec<u8>>,
        thumb: Option<Vec<u8>>,
    }
    const PART: &str = r"application/octet-stream\r\nContent-Length: 2\r\n\r\n\x00\xff\r\n";
    let (request, bytes) = (|| offline().request(Method::POST, "x"), || vec![0_u8, 255]);
    for (call, parts) in [
        (ShopClient::new(offline()).upload(bytes()), 1),
        (request().part("file", b"\0\xff").call(), 1),
        (request().part_map(BTreeMap::from([("file", bytes())])).call(), 1),
        (request().part_map(Upload { files: vec![bytes(); 2], thumb: Some(bytes()) }).call(), 3),
    ] {
        assert_eq!(body(&call).matches(PART).count(), parts, "{}", body(&call));
    }
    assert!(body(&ShopClient::new(offline()).upload(vec![])).contains("Content-Length: 0"));

    for (call, label, sent) in [
        (request().call_with(bytes()), "application/octet-stream", r"\x00\xff"),
        (request().call_with(Some(&[0_u8; 0][..])), "application/octet-stream", ""),
        (request().sends("application/json").call_with(b"{}"), "application/json", "{}"),
        (request().call_with(vec![0_u16, 255]), "application/json", "[0,255]"),
        (request().call_with([0_u16; 0].to_vec()), "application/json", "[]"),
    ] {
        assert_eq!([header(&call, "content-type"), body(&call)], [label, sent]);
    }
    refused(request().query("key", c"ab").call(), "send them as a Body");
}

#[test]
fn a_label_whose_family_is_missing_is_an_error_that_names_it() {
    let post = |client: Client, label| {
        client.request(Method::POST, "x").header("Content-Type", label).call_with(Item { id: 7 })
    };
    const FORM: &str = "application/x-www-form-urlencoded";
    refused(post(offline(), FORM), "tried: [JSON]; add the family converter::Form");
    refused(post(offline(), "application/soap+xml"), "converter::Xml");
    refused(post(offline(), "multipart/form-data"), "no request converter");
    assert_eq!(body(&post(offline().to_builder().converter(Form).build().unwrap(), FORM)), "id=7");
}

#[test]
fn a_default_content_type_labels_a_body_that_has_no_type_of_its_own() {
    const API: &str = "application/vnd.api+json";
    let client = offline().to_builder().default_header("Content-Type", API).build().unwrap();
    let request = || client.request(Method::POST, "x");
    for (call, expected) in [
        (request().call_with(Item { id: 7 }), API),
        (request().sends("text/json").call_with(Item { id: 7 }), "text/json"),
        (request().field("a", 1).call(), "application/x-www-form-urlencoded"),
    ] {
        assert_eq!(header(&call, "content-type"), expected);
    }
}
