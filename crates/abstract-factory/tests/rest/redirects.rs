//! When one call makes more than one request.

use std::io::Write;

use abstract_factory::rest::{Body, Call, Client, Error, Resend, http::Method};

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
fn a_post_becomes_a_get_after_a_302() {
    let server = redirecting(302, "/done");
    let response = send(&server.client(), Method::POST).response().execute().unwrap();
    assert_eq!(response.redirected_to().unwrap().path(), "/done");
    let second = server.last();
    assert_eq!((second.line(), second.text()), ("GET /done", ""));
    assert!(second.header("content-type").is_empty() && second.header("content-length").is_empty());
    assert_eq!(second.header("authorization"), ["Bearer t"]);
}

#[test]
fn a_503_that_asks_for_no_wait_is_retried_once() {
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

#[test]
fn only_a_post_or_a_303_changes_the_verb() {
    for status in [300, 301, 302, 303, 307, 308] {
        for verb in ["POST", "PUT", "DELETE", "PATCH", "PURGE"] {
            let server = redirecting(status, "/done");
            let client = server.builder().resend_on_redirect(Resend::SameOrigin).build().unwrap();
            send(&client, verb.parse().unwrap()).execute().unwrap();
            let expected = match (status, verb) {
                (303, _) | (..303, "POST") => ("GET /done".into(), ""),
                _ => (format!("{verb} /done"), "[1]"),
            };
            assert_eq!((server.last().line().to_owned(), server.last().text()), expected);
        }
    }
}

#[test]
fn a_write_that_is_not_resent_is_an_error_that_says_what_would_resend_it() {
    let other = Server::ok();
    for (status, location, verb, resend, expected) in [
        (307, "/done", Method::POST, Resend::Idempotent, "resend_on_redirect(Resend::SameOrigin)"),
        (301, "/done", Method::PATCH, Resend::Idempotent, "resend_on_redirect(Resend::SameOrigin)"),
        (301, &other.base, Method::PUT, Resend::Idempotent, "Resend::AnyOrigin"),
        (308, &other.base, Method::POST, Resend::SameOrigin, "Resend::AnyOrigin"),
    ] {
        let server = redirecting(status, location);
        let client = server.builder().resend_on_redirect(resend).build().unwrap();
        let error = send(&client, verb).execute().unwrap_err();
        assert!(
            matches!(error, Error::Status(_)) && error.to_string().contains(expected),
            "{error}"
        );
        assert_eq!((server.received().len(), other.received().len()), (1, 0));
    }
    let request = redirecting(301, "/done").client().request(Method::PUT, "start");
    let error = request.call_with::<()>(Body::from_reader(&b"x"[..])).execute().unwrap_err();
    assert!(error.to_string().contains("a streamed body cannot be sent again"), "{error}");
}

#[test]
fn a_body_may_follow_to_another_origin_and_credentials_never_do() {
    let other = Server::ok();
    let builder = redirecting(308, &other.base).builder().resend_on_redirect(Resend::AnyOrigin);
    send(&builder.build().unwrap(), Method::POST).execute().unwrap();
    let arrived = other.last();
    assert_eq!((arrived.line(), arrived.text()), ("POST /v2/", "[1]"));
    assert_eq!(arrived.header("content-type"), ["application/json"]);
    for name in ["authorization", "cookie", "x-api-key"] {
        assert!(arrived.header(name).is_empty(), "{name}");
    }
}
