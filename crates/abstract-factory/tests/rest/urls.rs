//! Base URLs, templates, path values and queries.

use std::collections::BTreeMap;

use abstract_factory::rest::{Call, Client, Encoded, Error, http::Method, service};
use proptest::{prelude::*, test_runner::RngSeed};
use serde::Serialize;
use serde_json::{Value, json};

use crate::{offline, refused, server::Server};

#[service]
trait Urls {
    #[get("items")]
    fn items(&self) -> Call<()>;
    #[get("/health")]
    fn health(&self) -> Call<()>;
    #[get("../v1/items")]
    fn older(&self) -> Call<()>;
    #[get]
    fn at(&self, #[url] url: &str, #[query] y: Option<u32>) -> Call<()>;
    #[get("items/{id}")]
    fn item(&self, #[path] id: &str) -> Call<()>;
    #[get("items/{id}")]
    fn maybe(&self, #[path("id")] key: Option<&str>) -> Call<()>;
    #[get("items/{id}")]
    fn encoded(&self, #[path(encoded)] id: &str) -> Call<()>;
    #[get("{k}/copy/{k}")]
    fn copy(&self, #[path] k: u8) -> Call<()>;
    #[get("find")]
    fn find(&self, #[query] q: Option<&str>) -> Call<()>;
    #[get("find")]
    fn tagged(&self, #[query("t")] tags: &[Option<&str>]) -> Call<()>;
    #[get("find?sort=new")]
    fn sorted(&self, #[query] sort: &str) -> Call<()>;
    #[get("find")]
    fn find_encoded(&self, #[query("q", encoded)] text: &str) -> Call<()>;
    #[get("find")]
    fn flags(&self, #[query_name] names: &[&str]) -> Call<()>;
    #[get("find")]
    fn filter(&self, #[query_map] map: &Value) -> Call<()>;
    #[get("find")]
    fn typed<'a>(&self, #[query] r#type: &'a str, #[query] client: &'a str) -> Call<()>;

    fn provided(&self) -> Call<()> {
        self.item("first")
    }
}

fn shop() -> UrlsClient {
    UrlsClient::new(offline())
}

/// `expected` is a whole URL, or a target on the base URL's host.
#[track_caller]
fn check(call: Call<()>, expected: &str) {
    let url = call.request().unwrap().uri().to_string();
    assert_eq!(url.strip_prefix("http://shop.test").unwrap_or(&url), expected);
}

macro_rules! cases {
    ($($name:ident: $($method:ident($($argument:expr),*) => $expected:literal),+;)*) => {$(
        #[test]
        fn $name() {
            let server = Server::ok();
            $(
                check(shop().$method($($argument),*), $expected);
                if $expected.starts_with('/') {
                    UrlsClient::new(server.client()).$method($($argument),*).execute().unwrap();
                    assert_eq!(server.last().line(), concat!("GET ", $expected));
                }
            )+
        }
    )*};
}

cases! {
    a_relative_template_goes_under_the_base_path: items() => "/v2/items";
    a_leading_slash_replaces_the_base_path: health() => "/health";
    dots_in_a_template_climb_the_base_path: older() => "/v1/items";
    a_url_without_a_scheme_takes_the_bases: at("//cdn.test/a.png", None) => "http://cdn.test/a.png";
    a_whole_url_replaces_the_base_and_keeps_its_query: at("https://pay.test:8443/go?x=1", Some(2)) => "https://pay.test:8443/go?x=1&y=2";
    a_space_in_a_path_value_is_escaped: item("red mug") => "/v2/items/red%20mug";
    delimiters_in_a_path_value_are_escaped: item("a/b?c#d") => "/v2/items/a%2Fb%3Fc%23d";
    percent_and_non_ascii_in_a_path_value_are_escaped: item("50%") => "/v2/items/50%25", item("né€") => "/v2/items/n%C3%A9%E2%82%AC";
    harmless_punctuation_in_a_path_value_is_kept: item("a+b:c@d,e;f=[g]~") => "/v2/items/a+b:c@d,e;f=[g]~";
    dots_within_a_longer_path_value_are_kept: item("../x") => "/v2/items/..%2Fx", item("...") => "/v2/items/...";
    an_encoded_path_value_keeps_its_slashes_and_escapes: encoded("x/y%20z w") => "/v2/items/x/y%20z%20w";
    one_value_fills_every_placeholder_of_its_name: copy(7) => "/v2/7/copy/7";
    spaces_and_ampersands_in_a_query_are_escaped: find(Some("tea & milk")) => "/v2/find?q=tea%20%26%20milk";
    plus_equals_and_tilde_in_a_query_are_escaped: find(Some("1+1=2")) => "/v2/find?q=1%2B1%3D2",
        find(Some("~a*b-c_d.e/%")) => "/v2/find?q=%7Ea*b-c_d.e%2F%25";
    none_and_an_empty_list_add_no_query_pair: find(None) => "/v2/find", find(Some("")) => "/v2/find?q=", tagged(&[]) => "/v2/find";
    a_list_repeats_its_name_and_skips_none: tagged(&[Some("x"), None, Some("y"), Some("x")]) => "/v2/find?t=x&t=y&t=x";
    a_query_pair_follows_the_templates_own: sorted("old") => "/v2/find?sort=new&sort=old";
    an_encoded_query_value_cannot_add_a_pair: find_encoded("a%2Cb+c/d&e=f g") => "/v2/find?q=a%2Cb+c/d%26e%3Df%20g";
    a_query_name_has_no_equals_sign: flags(&["hot", "on sale"]) => "/v2/find?hot&on%20sale";
    names_are_the_arguments_own: typed("a", "b") => "/v2/find?type=a&client=b";
    a_provided_method_is_left_alone: provided() => "/v2/items/first";
    a_value_is_never_substituted_again: item("{id}") => "/v2/items/%7Bid%7D";
    a_url_is_a_link: at(" a\\b/../{c} d%20#top", Some(1)) => "/v2/a/%7Bc%7D%20d%20?y=1";
}

#[test]
fn an_unusable_base_url_is_refused_with_its_reason() {
    for (base, expected) in [
        ("http://shop.test/v2", "must end in /"),
        ("ftp://shop.test/", "http or https"),
        ("shop.test", "such as https://"),
        ("http://bo:s3cret@shop.test/?key=s3cret", "Authorization"),
    ] {
        let error = Client::builder().base_url(base).build().unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
        assert!(!format!("{error:?}").contains("s3cret"), "{error:?}");
    }
    assert!(matches!(Client::builder().build(), Err(Error::BaseUrl { .. })));
}

#[test]
fn a_bare_host_is_a_base_url() {
    let client = Client::builder().base_url("http://shop.test").build().unwrap();
    check(UrlsClient::new(client).items(), "/items");
}

#[test]
fn a_url_that_is_not_http_is_refused() {
    let expected = r#"malformed URL "mailto:bo@shop.test" on base "http://shop.test/v2/""#;
    refused(shop().at("mailto:bo@shop.test", None), expected);
}

#[test]
fn a_path_value_of_dots_or_none_is_refused() {
    refused(shop().item(".."), r#""id": it makes the segment "..""#);
    refused(shop().item("."), r#"the segment ".""#);
    refused(shop().maybe(None), "it is None");
}

#[test]
fn an_encoded_path_value_cannot_hide_dots() {
    refused(shop().encoded("a/%2E./b"), r#"the segment "%2E.""#);
    refused(shop().encoded(".\n."), r#"the segment "..""#);
}

#[test]
fn a_query_map_adds_its_entries_and_refuses_none() {
    check(shop().filter(&json!({"f[size]": "L", "n": 3})), "/v2/find?f%5Bsize%5D=L&n=3");
    refused(shop().filter(&json!({"size": null})), r#""size": it is None"#);
    for not_a_map in [json!(null), json!("a=b"), json!([["a"]]), json!([["a", 1, 2]]), json!([1])] {
        refused(shop().filter(&not_a_map), "must be a map");
    }
}

#[test]
fn a_map_may_be_pairs_or_a_struct() {
    #[derive(Serialize)]
    struct Filter {
        size: Option<u8>,
        tag: [char; 2],
    }
    let find = || offline().request(Method::GET, "find");
    check(find().query_map([("z", 1), ("a", 2), ("z", 3)]).call(), "/v2/find?z=1&a=2&z=3");
    check(find().query_map(Filter { size: None, tag: ['a', 'b'] }).call(), "/v2/find?tag=a&tag=b");
    check(find().query_map(BTreeMap::from([(1, [2, 3])])).call(), "/v2/find?1=%5B2%2C3%5D");
    check(find().query_map(Encoded([("a%20", "b+c")])).call(), "/v2/find?a%20=b+c");
    check(
        find().query("n", u128::MAX).call(),
        "/v2/find?n=340282366920938463463374607431768211455",
    );
}

#[test]
fn templates_resolve_as_links_do() {
    let client = Client::builder().base_url("http://shop.test/v2/?key=1").build().unwrap();
    for (template, expected) in [
        ("", "/v2/?key=1"),
        ("#top", "/v2/?key=1"),
        (".", "/v2/"),
        ("?q", "/v2/?q"),
        ("a//b", "/v2/a//b"),
        (" a\\b ", "/v2/a/b"),
        ("items:batch", "/v2/items:batch"),
        ("//cdn.test/x", "http://cdn.test/x"),
        ("https://pay.test", "https://pay.test/"),
    ] {
        check(client.request(Method::GET, template).call(), expected);
    }
}

#[test]
fn the_template_alone_settles_the_host() {
    let fill = |template, value| offline().request(Method::GET, template).path("a", value).call();
    check(fill("{a}/x", Encoded("user:7")), "/v2/user:7/x");
    check(fill("{a}:run", Encoded("job")), "/v2/job:run");
    check(fill("{a}/x", Encoded("")), "/v2//x");
    check(fill("/{a}/cdn.test?q", Encoded("")), "//cdn.test?q");
    check(fill("{a}?q", Encoded("https://cdn.test/")), "/v2/https://cdn.test/?q");
    check(fill("./x/../{a}", Encoded("y")), "/v2/y");
    refused(fill("{a}?q", Encoded("..")), "segment");
    refused(fill(".{a}", Encoded(".")), "segment");
    refused(fill("//{a}/{a}", Encoded("cdn.test")), "choose the host");
    refused(fill("x?q={a}", Encoded("1")), "the path has no {a}");
    refused(fill("{a}/{b}", Encoded("1")), r#""b": the path needs a value"#);
    refused(shop().item(&"x".repeat(70_000)), "too long");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_value_leaves_the_base_path(
        template in prop::sample::select(&["{a}", "{a}{a}/x", "./{a}/x?q", "x/.{a}"][..]),
        value in r"([./\\?#:@ \t\na茶]|%2e|%2F){0,6}",
        encoded: bool,
    ) {
        let request = offline().request(Method::GET, template);
        let request =
            if encoded { request.path("a", Encoded(&value)) } else { request.path("a", &value) };
        match request.call::<()>().request() {
            // Parsed again, as the transport does.
            Ok(request) => {
                let url = url::Url::parse(&request.uri().to_string()).unwrap();
                prop_assert!(url.as_str().starts_with("http://shop.test/v2/"), "{url}");
                prop_assert_eq!(url.path(), request.uri().path());
                prop_assert_eq!(url.query(), template.split_once('?').map(|(_, query)| query));
            }
            Err(error) => prop_assert!(error.to_string().contains("segment"), "{error}"),
        }
    }

    #[test]
    fn any_text_survives_a_query(name in any::<String>(), value in any::<String>()) {
        let call = offline().request(Method::GET, "x").query(&name, &value).call::<()>();
        let query = call.request().unwrap().uri().query().unwrap().as_bytes();
        prop_assert_eq!(Vec::from_iter(form_urlencoded::parse(query).into_owned()), [(name, value)]);
    }
}
