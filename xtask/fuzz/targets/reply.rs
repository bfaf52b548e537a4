//! The providers' replies, which come from a server of our own on loopback.
#![no_main]

use std::{
    io::{self, BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{LazyLock, Mutex},
    thread,
};

use abstract_factory::accounts::{
    App, Grant,
    message::{Aliyun, Content, Message, Sender, Template},
    oauth::{Provider, Qq, WeChat, Weibo},
};
use tokio::runtime::{Builder, Runtime};

/// What the server answers every request with.
static REPLY: Mutex<Vec<u8>> = Mutex::new(Vec::new());

static WORLD: LazyLock<(Runtime, WeChat, Qq, Weibo, Aliyun)> = LazyLock::new(|| {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = &format!("http://{}/", listener.local_addr().unwrap()).parse().unwrap();
    thread::spawn(move || {
        listener.incoming().flatten().for_each(|peer| _ = thread::spawn(|| serve(peer)))
    });
    let (app, callback) = (|| App::new("101000001", "secret"), || Clone::clone(url));
    (
        Builder::new_current_thread().enable_all().build().unwrap(),
        WeChat::new(callback()).website(app()).base_urls(url, url).unwrap(),
        Qq::new(app(), callback()).base_urls(url, url).unwrap(),
        Weibo::new(app(), callback()).base_urls(url, url).unwrap(),
        Aliyun::new(app(), Template::new("sign", "SMS_1"))
            .notice(Template::new("sign", "SMS_2"))
            .base_url(url)
            .unwrap(),
    )
});

fn serve(peer: TcpStream) -> io::Result<()> {
    let (mut peer, mut line, mut body) = (BufReader::new(peer), String::new(), 0);
    while peer.read_line(&mut line)? > 0 {
        if let Some(len) = line.strip_prefix("content-length: ") {
            body = len.trim().parse().unwrap();
        } else if line == "\r\n" {
            io::copy(&mut peer.by_ref().take(std::mem::take(&mut body)), &mut io::sink())?;
            let reply = REPLY.lock().unwrap().clone();
            let head = format!("HTTP/1.1 200 OK\r\ncontent-length: {}\r\n\r\n", reply.len());
            peer.get_mut().write_all(&[head.as_bytes(), &reply].concat())?;
        }
        line.clear();
    }
    Ok(())
}

async fn ask(provider: &impl Provider) {
    let grant = Grant::new("101000001", "oA", "token").renewal(Some("again"), None);
    _ = provider.exchange("101000001", "code").await;
    _ = provider.identify(&grant).await;
    _ = provider.refresh(&grant).await;
}

libfuzzer_sys::fuzz_target!(|reply: &[u8]| {
    let (runtime, wechat, qq, weibo, aliyun) = &*WORLD;
    *REPLY.lock().unwrap() = reply.to_vec();
    runtime.block_on(async {
        ask(wechat).await;
        ask(qq).await;
        ask(weibo).await;
        _ = aliyun
            .send(&Message::new("13800138000".parse().unwrap(), Content::PasswordChanged))
            .await;
    });
});
