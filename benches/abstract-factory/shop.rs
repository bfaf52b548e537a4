//! One web API called two ways, and the loopback server that answers both.

use std::{io, thread, time::Duration};

use abstract_factory::{
    converter::Json,
    rest::{Call, Client, service},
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
}

pub(crate) fn client(base: &str) -> Client {
    Client::builder().base_url(base).converter(Json).build().unwrap()
}

/// The same calls on reqwest, with the same timeouts, and the quickest way into the codec.
pub(crate) struct ByHand {
    http: reqwest::Client,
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

    pub(crate) async fn order(&self, id: &str, page: u32) -> Order {
        let id = utf8_percent_encode(id, NON_ALPHANUMERIC);
        fetch(self.http.get(format!("{}orders/{id}?page={page}", self.base))).await
    }

    pub(crate) async fn place(&self, order: &Order) -> Order {
        let request = self.http.post(format!("{}orders", self.base));
        let request = request.header(reqwest::header::CONTENT_TYPE, "application/json");
        fetch(request.body(serde_json::to_vec(order).unwrap())).await
    }
}

async fn fetch(request: reqwest::RequestBuilder) -> Order {
    let body = request.send().await.unwrap().error_for_status().unwrap().bytes().await.unwrap();
    serde_json::from_str(str::from_utf8(&body).unwrap()).unwrap()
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
    let body = serde_json::to_string(&order())?;
    let head = "HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length:";
    let reply = format!("{head} {}\r\n\r\n{body}", body.len());

    stream.set_nodelay(true)?;
    let (mut stream, mut request) = (BufReader::with_capacity(1 << 16, stream), String::new());
    loop {
        request.clear();
        while !request.ends_with("\r\n\r\n") {
            if stream.read_line(&mut request).await? == 0 {
                return Ok(());
            }
        }
        let length = request.split_once("content-length:").map(|(_, rest)| rest);
        if let Some(length) = length.and_then(|rest| rest.split_whitespace().next()?.parse().ok()) {
            tokio::io::copy_buf(&mut (&mut stream).take(length), &mut tokio::io::sink()).await?;
        }
        stream.write_all(reply.as_bytes()).await?;
    }
}
