use axum::{
    Router,
    body::Bytes,
    extract::State,
    http::{HeaderMap, Method, Uri},
    response::{IntoResponse, Response},
};
use tokio::{net::TcpListener, sync::oneshot};

use super::{
    aliyun, consent, qq, wechat, weibo,
    wire::{self, Call, Outcome, Pairs},
    world::{Mishap, Service, Shared, World},
};

pub(super) async fn run(listener: TcpListener, world: Shared, dropped: oneshot::Receiver<()>) {
    let server = axum::serve(listener, Router::new().fallback(route).with_state(world));
    if let Err(error) = server.with_graceful_shutdown(async { _ = dropped.await }).await {
        tracing::warn!(%error, "the sandbox stopped");
    }
}

async fn route(
    State(world): State<Shared>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Response {
    let mut pairs = Pairs::parse(uri.query().unwrap_or_default().as_bytes());
    let form = headers.get("content-type").map(|value| value.as_bytes());
    if form.is_some_and(|form| form.starts_with(b"application/x-www-form-urlencoded")) {
        pairs.0.extend(Pairs::parse(&body).0);
    }
    if let Some(page) = consent::serve(&mut world.lock(), &method, uri.path(), &pairs) {
        return page;
    }
    let (service, path) = Service::of(uri.path());
    if service == Service::Aliyun && (&method, path) != (&Method::POST, "/") {
        return wire::not_found();
    }
    let call = Call { method: &method, path, pairs, headers: &headers, body: &body };
    let (response, mishap) = api(&mut world.lock(), service, &call);
    if let Mishap::Delay(delay) = mishap {
        tokio::time::sleep(delay).await;
    }
    response
}

fn api(world: &mut World, service: Service, call: &Call<'_>) -> (Response, Mishap) {
    type Serve = fn(&mut World, &Call<'_>) -> Outcome;
    type Refuse = fn(&Call<'_>, &str) -> Response;
    let (serve, refuse): (Serve, Refuse) = match service {
        Service::WeChat => (wechat::serve, wechat::refuse),
        Service::Qq => (qq::serve, qq::refuse),
        Service::Weibo => (weibo::serve, weibo::refuse),
        Service::Aliyun => (aliyun::serve, aliyun::refuse),
    };
    world.calls.entry(service).or_default().push(call.path.to_owned());
    let mishap = world.mishaps.entry(service).or_default().pop_front().unwrap_or(Mishap::None);
    let response = match &mishap {
        Mishap::None | Mishap::Delay(_) => {
            serve(world, call).unwrap_or_else(|code| refuse(call, code))
        }
        Mishap::Down => wire::answer(503, "text/html", "<h1>503 Service Unavailable</h1>"),
        Mishap::Error(code) => refuse(call, code),
        Mishap::Reply(bytes) => bytes.clone().into_response(),
    };
    (response, mishap)
}
