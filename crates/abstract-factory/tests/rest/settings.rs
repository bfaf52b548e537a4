//! Credentials and cookies, and settings that cannot be used.

use std::io::Write;

use abstract_factory::rest::{Error, http::Method, transport};

use crate::{
    get, offline,
    server::{Server, reply},
};

#[test]
fn credentials_go_only_to_the_base_urls_origin_and_stay_hidden() {
    let (home, other) = (Server::ok(), Server::ok());
    for (builder, expected) in [
        (home.builder().bearer_auth("s3cret\n"), "Bearer s3cret"),
        (home.builder().basic_auth("Aladdin", "open sesame"), "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="),
    ] {
        let client = builder.build().unwrap();
        let call = get::<()>(&client);
        let shown = format!("{client:?} {:?}", call.request());
        assert!(!shown.contains(expected.split_once(' ').unwrap().1), "{shown}");
        call.execute().unwrap();
        assert_eq!(home.last().header("authorization"), [expected]);

        client
            .request(Method::GET, "x")
            .header("Authorization", "own")
            .call::<()>()
            .execute()
            .unwrap();
        assert_eq!(home.last().header("authorization"), ["own"]);
        client.request_url(Method::GET, &other.base).call::<()>().execute().unwrap();
        assert!(other.last().header("authorization").is_empty());
    }
}

#[test]
fn cookies_are_kept_on_request_even_within_a_redirect() {
    let server = Server::start(|request, stream| {
        let set = ["set-cookie: id=7; Path=/", "set-cookie: far=1; Path=/far", "location: /home"];
        stream.write_all(&match request.line() {
            "GET /v2/item" => reply(302, &set, ""),
            "GET /v2/out" => reply(200, &["set-cookie: id=; Path=/; Max-Age=0"], ""),
            _ => reply(200, &[], ""),
        })
    });
    get::<()>(&server.client()).execute().unwrap();
    assert!(server.last().header("cookie").is_empty());

    let client = server.builder().cookies(true).build().unwrap();
    for (path, own, expected) in [
        ("item", None, &["id=7"][..]),
        ("x", Some("a=b"), &["a=b; id=7"]),
        ("out", Some("id=8"), &["id=8"]),
        ("x", None, &[]),
    ] {
        client.request(Method::GET, path).header("Cookie", own).call::<()>().execute().unwrap();
        assert_eq!(server.last().header("cookie"), expected);
    }
}

#[test]
fn a_bad_setting_is_named_and_its_value_is_not() {
    let builder = || offline().to_builder();
    let own = transport::from_fn(|_| async { Err(Error::Cancelled) });
    for (builder, expected) in [
        (builder().proxy("ftp://bo:s3cret@proxy.test"), "the proxy setting"),
        (builder().proxy("http://bo:s3cret@proxy.test:port"), "the proxy setting"),
        (builder().root_certificate("/etc/s3cret.pem"), "the contents of a PEM file"),
        (builder().client_certificate("", "s3cret"), "the key must be PEM"),
        (builder().basic_auth("a:b", "s3cret"), "cannot hold a colon"),
        (builder().bearer_auth(""), "the token is empty"),
        (builder().bearer_auth("s3cret\r\nX: 1"), "only visible ASCII"),
        (builder().no_proxy().transport(own), "only to the default transport"),
    ] {
        let error = builder.build().unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
        assert!(!format!("{error:?}").contains("s3cret"), "{error:?}");
    }
}
