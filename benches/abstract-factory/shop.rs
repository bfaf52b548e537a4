//! One web API called two ways, and the loopback server that answers both.
#![allow(dead_code, reason = "the benchmark and the probe each use a part")]

use std::{io, thread, time::Duration};

use abstract_factory::{
    converter::{Json, MessagePack},
    rest::{Body, Call, Client, service},
};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
    runtime::Runtime,
};

use crate::order::{Order, order};

#[service]
pub(crate) trait Shop {
    #[get("orders/{id}")]
    fn order(&self, #[path] id: &str, #[query] page: u32) -> Call<Order>;

    #[post("orders")]
    fn place(&self, #[body] order: &Order) -> Call<Order>;

    #[get("packed/{id}")]
    fn packed(&self, #[path] id: &str, #[query] page: u32) -> Call<Order>;

    #[get("zeros/{bytes}")]
    fn zeros(&self, #[path] bytes: u64) -> Call<Body>;

    #[put("sink")]
    fn upload(&self, #[body] body: Body) -> Call<()>;
}

pub(crate) fn client(base: &str) -> Client {
    Client::builder().base_url(base).converter(Json).converter(MessagePack).build().unwrap()
}

/// The same calls on reqwest, with the same timeouts, and the quickest way into each codec.
pub(crate) struct ByHand {
    pub(crate) http: reqwest::Client,
    base: String,
}

impl ByHand {
    #[allow(deprecated, reason = "ring is the provider that the client uses too")]
    pub(crate) fn new(base: &str) -> Self {
        let _ = rustls::crypto::ring::default_provider().install_default();
        let limit = Duration::from_secs(10);
        let http = reqwest::Client::builder().connect_timeout(limit).read_timeout(limit).no_proxy();
        Self { http: http.user_agent("by-hand/0.1.0").build().unwrap(), base: base.into() }
    }

    pub(crate) fn get(&self, folder: &str, id: &str, page: u32) -> reqwest::RequestBuilder {
        let id = utf8_percent_encode(id, NON_ALPHANUMERIC);
        self.http.get(format!("{}{folder}/{id}?page={page}", self.base))
    }

    pub(crate) async fn order(&self, id: &str, page: u32) -> Order {
        json(&fetch(self.get("orders", id, page)).await)
    }

    pub(crate) async fn place(&self, order: &Order) -> Order {
        let request = self.http.post(format!("{}orders", self.base));
        let request = request.header(reqwest::header::CONTENT_TYPE, "application/json");
        json(&fetch(request.body(serde_json::to_vec(order).unwrap())).await)
    }

    pub(crate) async fn packed(&self, id: &str, page: u32) -> Order {
        rmp_serde::from_slice(&fetch(self.get("packed", id, page)).await).unwrap()
    }
}

async fn fetch(request: reqwest::RequestBuilder) -> bytes::Bytes {
    request.send().await.unwrap().error_for_status().unwrap().bytes().await.unwrap()
}

fn json(body: &[u8]) -> Order {
    serde_json::from_str(str::from_utf8(body).unwrap()).unwrap()
}

pub(crate) fn runtime() -> Runtime {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap()
}

/// Starts a server that does as little as it can, so that it hides none of a client's cost.
///
/// One thread serves every connection. With a thread for each, the core that it lands on would
/// matter more than the client.
pub(crate) fn serve() -> String {
    let runtime = runtime();
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let base = format!("http://{}/", listener.local_addr().unwrap());
    thread::spawn(move || {
        runtime.block_on(async {
            while let Ok((stream, _)) = listener.accept().await {
                tokio::spawn(answer(stream));
            }
        });
    });
    base
}

async fn answer(stream: TcpStream) -> io::Result<()> {
    let head = |media_type: &str, length: u64| {
        format!("HTTP/1.1 200 OK\r\ncontent-type: {media_type}\r\ncontent-length: {length}\r\n\r\n")
    };
    let whole =
        |media_type, body: Vec<u8>| [head(media_type, body.len() as u64).into(), body].concat();
    let json = whole("application/json", serde_json::to_vec(&order())?);
    let packed = whole("application/msgpack", rmp_serde::to_vec_named(&order()).unwrap());

    stream.set_nodelay(true)?;
    let (mut stream, mut request) = (BufReader::with_capacity(1 << 16, stream), String::new());
    loop {
        request.clear();
        while !request.ends_with("\r\n\r\n") {
            if stream.read_line(&mut request).await? == 0 {
                return Ok(());
            }
        }
        let number = |after| request.split_once(after)?.1.split_whitespace().next()?.parse().ok();
        if let Some(length) = number("content-length:") {
            tokio::io::copy_buf(&mut (&mut stream).take(length), &mut tokio::io::sink()).await?;
        }
        if let Some(length) = number("GET /zeros/") {
            stream.write_all(head("application/octet-stream", length).as_bytes()).await?;
            let mut zeros = BufReader::with_capacity(1 << 16, tokio::io::repeat(0).take(length));
            tokio::io::copy_buf(&mut zeros, &mut stream).await?;
        } else {
            stream
                .write_all(if request.starts_with("GET /packed") { &packed } else { &json })
                .await?;
        }
    }
}
