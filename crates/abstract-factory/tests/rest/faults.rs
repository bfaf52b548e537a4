//! Each way of failing is its own error, and none shows a secret.

use std::{
    fs::{self, File},
    io::Read,
    time::Duration,
};

use abstract_factory::rest::{Body, Call, Client, Error, Timeout, http::Method};
use tokio::net::TcpSocket;

use crate::{
    Item, get, offline,
    server::{Server, reply},
};

pub(crate) const BRIEF: Duration = Duration::from_millis(150);
pub(crate) const HALF: &str = "HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\n{\"id";

type IsExpected = fn(&Error) -> bool;

fn with_secrets(client: &Client) -> Call<Item> {
    let request = client.request(Method::GET, "item?fixed=s3cret").query("key", "s3cret");
    request.header("X-Key", "s3cret").call()
}

#[tokio::test]
async fn faults_are_distinct_and_keep_secrets() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::TRACE);
    // Global, because a scoped one misses call sites that other threads reach first.
    let subscriber = subscriber.with_writer(File::create(&log).unwrap()).finish();
    tracing::subscriber::set_global_default(subscriber).unwrap();

    // Bound and not listening: the port stays this test's own, and refuses.
    let closed = TcpSocket::new_v4().unwrap();
    closed.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let refusing = Client::builder().base_url(format!("http://{}/", closed.local_addr().unwrap()));
    let always = |reply: Vec<u8>| Server::always(reply).builder();
    let cookie = ["set-cookie: s3cret"];
    let rows: [(_, IsExpected, _); _] = [
        (refusing, |e| matches!(e, Error::Connect { .. }), "refused"),
        (always(Vec::new()), |e| matches!(e, Error::Disconnected { .. }), "before a reply"),
        (always("hello\r\n\r\n".into()), |e| matches!(e, Error::Protocol { .. }), "not valid HTTP"),
        (always(HALF.into()), |e| matches!(e, Error::CutOff { .. }), "cut off"),
        (
            always(reply(200, &["content-encoding: gzip"], "not gzip at all")),
            |e| matches!(e, Error::CutOff { .. }),
            "damaged",
        ),
        (
            Server::stalling("").builder().read_timeout(BRIEF),
            |e| matches!(e, Error::Timeout(Timeout::Read(BRIEF))),
            "for 150ms",
        ),
        (
            Server::stalling(HALF).builder().read_timeout(BRIEF),
            |e| matches!(e, Error::Timeout(Timeout::Read(BRIEF))),
            "timed out",
        ),
        (
            Server::stalling(HALF).builder().call_timeout(BRIEF),
            |e| matches!(e, Error::Timeout(Timeout::Call(BRIEF))),
            "more than 150ms",
        ),
        (
            always(reply(302, &["location: ?key=s3cret"], "")),
            |e| matches!(e, Error::RedirectLoop { .. }),
            "20 redirects",
        ),
        (always(reply(401, &cookie, "s3cret")), |e| matches!(e, Error::Status(_)), "HTTP 401"),
        (always(reply(200, &cookie, "{")), |e| matches!(e, Error::Decode { .. }), "JSON"),
    ];
    for (builder, is_expected, expected) in rows {
        let client = builder.default_header("Authorization", "s3cret").build().unwrap();
        let call = with_secrets(&client);
        let shown = format!("{client:?} {call:?} {:?}", call.request().unwrap().headers());
        let error = call.await.unwrap_err();
        assert!(is_expected(&error) && error.to_string().contains(expected), "{error}");
        let shown = format!("{shown} {error} {error:?}");
        assert!(!shown.contains("s3cret"), "{shown}");
    }
    let log = fs::read_to_string(&log).unwrap();
    assert!(log.contains("/v2/item: timed out: the call took more than 150ms"), "{log}");
    assert!(log.contains("/v2/item status=401") && !log.contains("s3cret"), "{log}");
}

#[test]
fn a_request_that_cannot_be_built_keeps_secrets() {
    let request = || offline().request(Method::GET, "x");
    for builder in [
        request().header("X-Key", "s3cret\n"),
        request().header("X-Key: s3cret", "x"),
        offline().request_url(Method::GET, "ftp://shop.test/?key=s3cret"),
        offline().request_url(Method::GET, "http://bo:s3cret@shop.test/"),
        offline().request_url(Method::GET, "https:bo:s3cret@shop.test:port/"),
        offline().request_url(Method::GET, "https://bo:s3cret/x@shop.test/"),
    ] {
        let error = builder.call::<()>().request().unwrap_err();
        assert!(!format!("{error} {error:?}").contains("s3cret"), "{error:?}");
    }
    let error = offline().to_builder().default_header("X-Key", "s3cret\n").build().unwrap_err();
    assert!(!format!("{error:?}").contains("s3cret"), "{error:?}");
}

#[test]
fn https_to_a_server_without_tls_cannot_connect() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let base = format!("https://{}/", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let mut start = [0; 2];
        listener.accept().unwrap().0.read_exact(&mut start).unwrap();
        start
    });
    let error =
        get::<()>(&Client::builder().base_url(base).build().unwrap()).execute().unwrap_err();
    assert!(matches!(error, Error::Connect { .. }), "{error}");
    assert_eq!(server.join().unwrap(), [0x16, 3], "a TLS handshake begins");
}

#[test]
fn a_cut_off_stream_fails_at_the_read_and_keeps_failing() {
    let body = get::<Body>(&Server::always(HALF.into()).client()).execute().unwrap();
    let mut reader = body.into_reader();
    for _ in 0..2 {
        let error = reader.read_to_end(&mut Vec::new()).unwrap_err();
        assert!(matches!(error.downcast(), Ok(Error::CutOff { .. })));
    }
}
