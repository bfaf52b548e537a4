//! Running, copying, cancelling and faking a call.

use std::{
    io::Write,
    pin::pin,
    sync::{
        Arc, Barrier, Mutex,
        atomic::{AtomicUsize, Ordering::SeqCst},
        mpsc,
    },
    task::{Context, Poll, Waker},
    thread,
    time::Duration,
};

use abstract_factory::rest::{
    Body, Call, Error, FromReply, RawReply,
    http::{self, HeaderMap, StatusCode},
    interceptor, service, transport,
};

use crate::{
    Item, get, offline,
    server::{Server, reply},
};

#[service]
trait Shop: Send + Sync {
    #[get("items/{id}")]
    fn item(&self, #[path] id: u32, #[tag] mark: &'static str) -> Call<Item>;
}

fn one_item() -> Server {
    Server::always(reply(200, &[], r#"{"id":1}"#))
}

/// Everything that the callback is given. It ends when the callback has been dropped.
fn enqueue<T: FromReply>(call: Call<T>) -> mpsc::IntoIter<Result<T, Error>> {
    let (sender, receiver) = mpsc::channel();
    call.enqueue(move |outcome| sender.send(outcome).unwrap());
    receiver.into_iter()
}

fn wait_for(requests: usize, server: &Server) {
    let arrived = (0..10_000).any(|_| {
        thread::sleep(Duration::from_millis(2));
        server.received().len() >= requests
    });
    assert!(arrived);
}

#[test]
fn a_call_and_its_copy_are_each_sent() {
    let server = one_item();
    let call = get::<Item>(&server.client());
    let copy = call.try_clone().unwrap();
    assert!(call.request().is_ok() && server.received().is_empty());
    assert_eq!(call.execute().unwrap(), copy.execute().unwrap());
    assert_eq!(server.received().len(), 2);
}

#[test]
fn a_call_cancelled_beforehand_sends_nothing_and_its_copy_runs() {
    let server = one_item();
    let call = get::<Item>(&server.client());
    let handle = call.cancel_handle();
    handle.cancel();
    handle.cancel();
    assert!(handle.is_cancelled());
    let copy = call.try_clone().unwrap();
    assert!(matches!(Vec::from_iter(enqueue(call))[..], [Err(Error::Cancelled)]));
    copy.execute().unwrap();
    assert_eq!(server.received().len(), 1);
}

#[test]
fn a_call_is_cancelled_in_flight_from_another_thread() {
    let server = Server::stalling("");
    let call = get::<Item>(&server.client());
    let handle = call.cancel_handle();
    let flight = thread::spawn(|| call.execute());
    wait_for(1, &server);
    handle.cancel();
    assert!(matches!(flight.join().unwrap(), Err(Error::Cancelled)));
}

#[tokio::test]
async fn a_download_streams_and_can_be_cancelled() {
    let server = Server::stalling("HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nfirst");
    let call = get::<Body>(&server.client());
    let handle = call.cancel_handle();
    let mut body = call.await.unwrap();
    assert_eq!(body.length(), Some(9));
    assert_eq!(body.chunk().await.unwrap().unwrap(), "first");
    handle.cancel();
    assert!(matches!(body.chunk().await, Err(Error::Cancelled)));
}

#[tokio::test]
async fn execute_works_inside_a_runtime_that_holds_a_kept_connection() {
    let server = Server::stalling("HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n");
    let client = server.builder().retry(false).build().unwrap();
    get::<()>(&client).await.unwrap();
    get::<()>(&client).execute().unwrap();
    assert_eq!(server.received().len(), 2);
}

#[test]
fn any_executor_can_await_a_call() {
    let mut future = pin!(get::<Item>(&one_item().client()).into_future());
    let outcome = loop {
        match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => break outcome,
            Poll::Pending => thread::sleep(Duration::from_millis(1)),
        }
    };
    assert_eq!(outcome.unwrap(), Item { id: 1 });
}

#[test]
fn callbacks_and_interceptors_may_block_on_other_calls() {
    let inner = one_item().client();
    let builder = inner.to_builder().interceptor(interceptor::from_fn(move |request, next| {
        let first = get::<Item>(&inner).execute();
        async move { first.and(next.send(request).await) }
    }));
    let (client, (sender, receiver)) = (builder.build().unwrap(), mpsc::channel());
    get::<Item>(&client).enqueue(move |first| {
        sender.send((first.unwrap(), get::<Item>(&client).execute().unwrap())).unwrap();
    });
    assert_eq!(receiver.recv().unwrap(), (Item { id: 1 }, Item { id: 1 }));
}

#[test]
fn an_interceptor_that_blocks_holds_up_no_other_call() {
    let (server, gate) = (one_item(), Arc::new(Barrier::new(3)));
    let held = gate.clone();
    let blocking = interceptor::from_fn(move |request, next| {
        held.wait();
        held.wait();
        async move { next.send(request).await }
    });
    let slow = server.builder().interceptor(blocking).build().unwrap();
    let (mut enqueued, call) = (enqueue(get::<Item>(&slow)), get::<Item>(&slow));
    let executed = thread::spawn(|| call.execute());
    gate.wait();
    get::<Item>(&server.client()).execute().unwrap();
    enqueue(get::<Item>(&server.client())).next().unwrap().unwrap();
    gate.wait();
    assert_eq!(executed.join().unwrap().unwrap(), enqueued.next().unwrap().unwrap());
}

#[test]
fn a_callback_fires_once_whatever_goes_wrong() {
    let unbuilt = offline().request(http::Method::GET, "{id}").call::<()>();
    assert!(matches!(Vec::from_iter(enqueue(unbuilt))[..], [Err(Error::Argument { .. })]));

    let broken = transport::from_fn(|_| async { panic!("the transport is broken") });
    let client = offline().to_builder().transport(broken).build().unwrap();
    assert!(matches!(Vec::from_iter(enqueue(get::<()>(&client)))[..], [Err(Error::Other(_))]));
    assert!(get::<()>(&client).execute().unwrap_err().to_string().contains("panicked"));
}

#[test]
fn five_enqueued_calls_fly_to_a_host_at_once() {
    let (flying, most) = (AtomicUsize::new(0), Arc::new(AtomicUsize::new(0)));
    let (seen, gate) = (most.clone(), Arc::new(Mutex::new(())));
    let (closed, opened) = (gate.lock().unwrap(), gate.clone());
    let server = Server::start(move |_, stream| {
        seen.fetch_max(flying.fetch_add(1, SeqCst) + 1, SeqCst);
        drop(opened.lock());
        flying.fetch_sub(1, SeqCst);
        stream.write_all(&reply(200, &[], ""))
    });
    let client = server.client();
    let calls = Vec::from_iter((0..20).map(|_| enqueue(get::<()>(&client))));
    wait_for(5, &server);
    thread::sleep(Duration::from_millis(100));
    drop(closed);
    assert_eq!(calls.into_iter().flatten().flatten().count(), 20);
    assert_eq!(most.load(SeqCst), 5);
}

#[test]
fn interceptors_run_in_order_around_the_transport_and_see_tags() {
    let step = |name: &'static str| {
        interceptor::from_fn(move |mut request, next| async move {
            let mark = request.extensions().get::<&str>().unwrap();
            let value = format!("{name}{mark}").parse().unwrap();
            request.headers_mut().append("x-step", value);
            next.send(request).await
        })
    };
    let fake = transport::from_fn(|request| async move {
        assert_eq!(Vec::from_iter(request.headers().get_all("x-step")), ["a!", "b!"]);
        Ok(http::Response::new(r#"{"id":3}"#.into()))
    });
    let builder = offline().to_builder().interceptor(step("a")).interceptor(Box::new(step("b")));
    let shop = ShopClient::new(builder.transport(Box::new(fake)).build().unwrap());
    assert_eq!(shop.item(3, "!").try_clone().unwrap().execute().unwrap(), Item { id: 3 });
}

#[test]
fn a_body_that_an_interceptor_replaces_arrives_whole() {
    let server = Server::ok();
    let pad = interceptor::from_fn(|request, next| async move {
        next.send(request.map(|_| "a longer body".into())).await
    });
    let client = server.builder().interceptor(pad).build().unwrap();
    client.request(http::Method::POST, "x").call_with::<()>(1).execute().unwrap();
    assert_eq!(server.last().text(), "a longer body");
}

#[tokio::test]
async fn the_trait_is_dyn_and_can_be_faked() {
    struct Fake;
    impl Shop for Fake {
        fn item(&self, id: u32, _: &'static str) -> Call<Item> {
            let gone = RawReply::new(StatusCode::GONE, HeaderMap::new(), r#"{"id":0}"#);
            match id {
                0 => Call::failed(Error::Status(gone)),
                1 => Call::ready(Item { id }),
                _ => Call::from_fn(move || Ok(Item { id })),
            }
        }
    }
    let shops: [Box<dyn Shop>; 2] =
        [Box::new(Fake), Box::new(ShopClient::new(one_item().client()))];
    for shop in shops {
        assert_eq!(shop.item(1, "").await.unwrap(), Item { id: 1 });
        assert_eq!(shop.item(1, "").response().await.unwrap().status(), StatusCode::OK);
    }
    let gone = Fake.item(0, "").response().await.unwrap();
    assert_eq!(gone.error_body().unwrap().decode(), Ok(Item { id: 0 }));
    assert_eq!(Fake.item(2, "").try_clone().unwrap().await.unwrap(), Item { id: 2 });
    assert!(Fake.item(1, "").request().is_err());
}

mod renamed {
    use abstract_factory as library;
    use library::rest::{Call, service};

    #[service(crate = library)]
    pub(super) trait Health {
        #[get("health")]
        fn check(&self) -> Call<()>;

        #[cfg(any())]
        #[get("absent")]
        fn absent(&self) -> Call<Absent>;
    }

    #[test]
    fn the_library_may_have_another_name() {
        let call = HealthClient::new(crate::offline()).check();
        assert_eq!(call.request().unwrap().uri().path(), "/v2/health");
    }
}
