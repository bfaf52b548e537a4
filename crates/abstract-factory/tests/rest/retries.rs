//! Back-off, on tokio's paused clock.

use std::{
    sync::{Arc, Mutex},
    time::{Duration, SystemTime},
};

use abstract_factory::rest::{
    BackOff, Body, Error, RequestBuilder,
    http::{self, Method},
    transport,
};
use tokio::time::Instant;

use crate::offline;

type Replies<'a> = &'a [(u16, &'a str)];

/// Answers with each status and `Retry-After`, and then with 200. It gives the call's last status,
/// and the milliseconds between its requests.
async fn run(
    method: Method,
    replies: Replies<'_>,
    send: impl FnOnce(RequestBuilder) -> abstract_factory::rest::Call<()>,
) -> (u16, Vec<u128>) {
    let replies = Vec::from_iter(replies.iter().map(|(status, wait)| (*status, wait.to_string())));
    let times = Arc::new(Mutex::new(Vec::new()));
    let seen = times.clone();
    let server = transport::from_fn(move |_| {
        let mut seen = seen.lock().unwrap();
        let (status, wait) = replies.get(seen.len()).cloned().unwrap_or((200, String::new()));
        seen.push(Instant::now());
        let reply = http::Response::builder().status(status).header("retry-after", wait);
        std::future::ready(reply.body(Body::empty()).map_err(Error::other))
    });
    let client = offline().to_builder().transport(server).back_off(BackOff::retries(3));
    let call = send(client.build().unwrap().request(method, "item"));
    let status = call.response().await.unwrap().status().as_u16();
    let times = times.lock().unwrap();
    (status, times.windows(2).map(|pair| (pair[1] - pair[0]).as_millis()).collect())
}

#[tokio::test(start_paused = true)]
async fn waits_double_until_the_retries_run_out() {
    let replies = [(503, ""), (429, "soon"), (502, ""), (504, "")];
    let (status, waits) = run(Method::GET, &replies, RequestBuilder::call).await;
    assert_eq!((status, waits.len()), (504, 3));
    for (wait, least) in waits.into_iter().zip([200, 400, 800]) {
        assert!((least..=least * 3 / 2 + 1).contains(&wait), "{wait}");
    }
}

#[tokio::test(start_paused = true)]
async fn retry_after_is_obeyed_unless_it_outlasts_a_limit() {
    let get = async |wait| run(Method::GET, &[(429, wait)], RequestBuilder::call).await;
    assert_eq!(get("7").await, (200, vec![7000]));
    assert_eq!(get("Sun, 06 Nov 1994 08:49:37 GMT").await, (200, vec![0]));
    let tomorrow = httpdate::fmt_http_date(SystemTime::now() + Duration::from_hours(24));
    for too_long in ["31", "99999999999999999999999", &tomorrow] {
        assert_eq!(get(too_long).await, (429, vec![]));
    }
    let hurried = |request: RequestBuilder| request.call().timeout(Duration::from_secs(5));
    assert_eq!(run(Method::GET, &[(429, "7")], hurried).await, (429, vec![]));
}

#[tokio::test(start_paused = true)]
async fn only_what_is_safe_to_repeat_is_retried() {
    const BUSY: Replies<'_> = &[(503, "1")];
    assert_eq!(run(Method::PUT, BUSY, |request| request.call_with(1)).await.0, 200);
    assert_eq!(run(Method::POST, BUSY, |request| request.call_with(1)).await.0, 503);
    let keyed = |request: RequestBuilder| request.header("Idempotency-Key", "k").call_with(1);
    assert_eq!(run(Method::POST, BUSY, keyed).await.0, 200);
    let streamed = |request: RequestBuilder| request.call_with(Body::from_reader(&b"x"[..]));
    assert_eq!(run(Method::PUT, BUSY, streamed).await.0, 503);
    assert_eq!(run(Method::GET, &[(500, "1")], RequestBuilder::call).await.0, 500);
}
