//! Which limit ends a call, and what counts as silence. Most run on tokio's paused clock.

use std::{io, time::Duration};

use abstract_factory::rest::{
    Body, Call, Client, ClientBuilder, Error, Timeout,
    http::{self, Method},
    service, transport,
};
use futures_util::{StreamExt, stream};
use tokio::time::{Instant, sleep};

use crate::{
    faults::{BRIEF, HALF},
    get, offline,
    server::Server,
};

#[service]
trait Slow {
    #[get("item")]
    #[timeout("1min")]
    fn report(&self) -> Call<()>;
}

const SECOND: Duration = Duration::from_secs(1);

fn answering_after(seconds: u32) -> ClientBuilder {
    offline().to_builder().transport(transport::from_fn(move |_| async move {
        sleep(seconds * SECOND).await;
        Ok(http::Response::new(Body::empty()))
    }))
}

#[tokio::test(start_paused = true)]
async fn a_limit_that_was_set_is_never_cut_short_by_a_default() {
    let client = answering_after(12).build().unwrap();
    let error = get::<()>(&client).await.unwrap_err().to_string();
    assert!(error.ends_with("for 10s, the read_timeout"), "{error}");
    get::<()>(&client).timeout(60 * SECOND).await.unwrap();
    SlowClient::new(client).report().await.unwrap();
    get::<()>(&answering_after(12).call_timeout(60 * SECOND).build().unwrap()).await.unwrap();

    for (builder, expected) in [
        (answering_after(61), Timeout::Call(60 * SECOND)),
        (answering_after(12).read_timeout(11 * SECOND), Timeout::Read(11 * SECOND)),
    ] {
        let outcome = SlowClient::new(builder.build().unwrap()).report().await;
        assert!(matches!(outcome, Err(Error::Timeout(which)) if which == expected), "{outcome:?}");
    }
}

#[tokio::test]
async fn connecting_is_not_silence() {
    // It never answers, so the TLS handshake never ends.
    let mute = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let builder = Client::builder().base_url(format!("https://{}/", mute.local_addr().unwrap()));
    let builder = builder.read_timeout(BRIEF);
    for builder in [builder.clone(), builder.connect_timeout(4 * BRIEF)] {
        let error = get::<()>(&builder.build().unwrap()).await.unwrap_err();
        assert!(matches!(error, Error::Timeout(Timeout::Connect)), "{error}");
        assert!(error.to_string().contains("connect_timeout"), "{error}");
    }
}

/// Uploads through a buffer of `room` bytes that drains at 125 KB/s, to a server that then answers
/// or does not. It gives the outcome and how long it took.
async fn upload(bytes: usize, room: usize, answers: bool) -> (Result<(), Error>, Duration) {
    let draining = |bytes: usize| sleep(Duration::from_micros(8 * bytes as u64));
    let socket = transport::from_fn(move |mut request: http::Request<Body>| async move {
        let mut buffered = 0;
        while let Some(chunk) = request.body_mut().chunk().await? {
            buffered += chunk.len();
            draining(buffered.saturating_sub(room)).await;
            buffered = buffered.min(room);
        }
        draining(buffered).await;
        if !answers {
            std::future::pending::<()>().await;
        }
        Ok(http::Response::new(Body::empty()))
    });
    let (client, start) =
        (offline().to_builder().transport(socket).build().unwrap(), Instant::now());
    (client.request(Method::PUT, "file").call_with(vec![0_u8; bytes]).await, start.elapsed())
}

#[tokio::test(start_paused = true)]
async fn bytes_in_a_buffer_are_not_silence() {
    for (bytes, room) in [(1_500_000, 200_000), (1_500_000, 4 << 20), (20_000_000, 4 << 20)] {
        upload(bytes, room, true).await.0.unwrap();
    }
    let (outcome, took) = upload(1_500_000, 4 << 20, false).await;
    assert!(matches!(outcome, Err(Error::Timeout(Timeout::Read(_)))) && took < 21 * SECOND);
}

#[tokio::test]
async fn a_calls_own_timeout_covers_its_stream() {
    let client = Server::stalling(HALF).client();
    let download = async { get::<Body>(&client).timeout(BRIEF).await?.buffer(100).await };
    assert!(matches!(download.await, Err(Error::Timeout(Timeout::Call(BRIEF)))));
}

#[tokio::test]
async fn the_longest_timeouts_do_not_overflow() {
    let builder = Server::ok().builder().connect_timeout(Duration::MAX);
    let client = builder.read_timeout(Duration::MAX).call_timeout(Duration::MAX).build().unwrap();
    assert!(get::<()>(&client).await.is_ok());
}

#[tokio::test]
async fn an_upload_that_keeps_moving_outlasts_the_read_timeout() {
    let server = Server::ok();
    let client = server.builder().read_timeout(Duration::from_secs(1)).build().unwrap();
    let slow = stream::iter(0..30).then(|_| async {
        tokio::time::sleep(Duration::from_millis(50)).await;
        io::Result::Ok("x")
    });
    client.request(Method::PUT, "file").call_with::<()>(Body::from_stream(slow)).await.unwrap();
    assert_eq!(server.last().body.len(), 30);
}
