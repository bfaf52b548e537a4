//! When one call makes more than one request.

use std::io::Write;

use abstract_factory::rest::{Call, Client, Error, http::Method};

use crate::{
    get,
    server::{Server, reply},
};

fn redirecting(status: u16, location: &str) -> Server {
    let moved = reply(status, &[&format!("location: {location}")], "");
    Server::start(move |request, stream| {
        let done = request.line().ends_with("/done");
        stream.write_all(&if done { reply(200, &[], "") } else { moved.clone() })
    })
}

fn send(client: &Client, method: Method) -> Call<()> {
    let request = client.request(method.clone(), "start").header("Authorization", "Bearer t");
    let request = request.header("Cookie", "a=b").header("X-Api-Key", "k").header("Accept", "a/b");
    if method == Method::GET { request.call() } else { request.call_with([1]) }
}

#[test]
fn case_40() {
    let server = redirecting(302, "/done");
    let response = send(&server.client(), Method::POST).response().execute().unwrap();
    assert_eq!(response.redirected_to().unwrap().path(), "/done");
    let second = server.last();
    assert_eq!((second.line(), second.text()), ("GET /done", ""));
    assert!(second.header("content-type").is_empty() && second.header("content-length").is_empty());
    assert_eq!(second.header("authorization"), ["Bearer t"]);
}

#[test]
fn case_41() {
    let server = Server::always(reply(503, &["retry-after: 0"], ""));
    assert_eq!(get::<()>(&server.client()).response().execute().unwrap().status(), 503);
    assert_eq!(server.received().len(), 2);
}

#[test]
fn only_idempotent_requests_are_repeated_and_only_once() {
    for (answer, repeated) in [
        (reply(408, &[], ""), true),
        (reply(503, &["retry-after: 0"], ""), true),
        (Vec::new(), true),
        (reply(408, &["retry-after: 1"], ""), false),
        (reply(503, &[], ""), false),
        (reply(429, &["retry-after: 0"], ""), false),
        (reply(500, &[], ""), false),
        (b"not HTTP\r\n\r\n".to_vec(), false),
    ] {
        for (method, retry, expected) in [
            (Method::GET, true, 1 + usize::from(repeated)),
            (Method::PUT, true, 1 + usize::from(repeated)),
            (Method::GET, false, 1),
            (Method::POST, true, 1),
            (Method::PATCH, true, 1),
        ] {
            let server = Server::always(answer.clone());
            let client = server.builder().retry(retry).build().unwrap();
            let error = send(&client, method).execute().unwrap_err();
            assert_eq!(server.received().len(), expected, "{error}");
        }
    }
}

#[test]
fn a_307_keeps_a_put_and_does_not_repeat_a_post() {
    for status in [307, 308] {
        let server = redirecting(status, "/done");
        let error = send(&server.client(), Method::POST).execute().unwrap_err();
        assert_eq!((error.status().unwrap().as_u16(), server.received().len()), (status, 1));
        send(&server.client(), Method::PUT).execute().unwrap();
        assert_eq!((server.last().line(), server.last().text()), ("PUT /done", "[1]"));
    }
}

#[test]
fn credentials_do_not_follow_to_another_origin() {
    let other = Server::ok();
    let server = redirecting(307, &other.base);
    let client = server.builder().default_header("X-Token", "t").build().unwrap();
    assert!(send(&client, Method::PUT).execute().is_err() && other.received().is_empty());

    send(&client, Method::GET).execute().unwrap();
    for name in ["authorization", "cookie", "x-api-key", "x-token", "referer"] {
        assert!(other.last().header(name).is_empty(), "{name}");
    }
    assert_eq!(other.last().header("accept"), ["a/b"]);
}

#[test]
fn a_loop_ends_after_twenty_redirects() {
    let server = redirecting(302, "again");
    let error = get::<()>(&server.client()).execute().unwrap_err();
    assert!(matches!(error, Error::RedirectLoop { limit: 20, .. }), "{error}");
    assert_eq!(server.received().len(), 21);
}

#[test]
fn a_redirect_that_is_not_followed_is_returned() {
    for client in [
        redirecting(302, "mailto:bo@shop.test").client(),
        Server::always(reply(302, &[], "")).client(),
        redirecting(302, "/done").builder().max_redirects(0).build().unwrap(),
    ] {
        assert_eq!(get::<()>(&client).execute().unwrap_err().status().unwrap(), 302);
    }
}
