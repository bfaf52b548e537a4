//! The client's memory while it streams a gigabyte.

mod order;
mod shop;

use std::io;

use abstract_factory::rest::Body;
use support::{Bench, Unit, probe};
use tokio::{io::AsyncReadExt, runtime::Runtime};

use self::shop::{ByHand, Shop, ShopClient};

/// `cargo test` runs a debug build, only to see that it works.
const BYTES: u64 = if cfg!(debug_assertions) { 1 << 24 } else { 1 << 30 };

fn main() {
    support::run(&[memory]);
}

fn memory(_: &mut Bench) {
    let runtime = shop::runtime();
    if let Some(role) = probe::role() {
        return stream(&runtime, &role);
    }
    let base = shop::serve();
    for job in ["by-hand", "download", "blocking", "upload"] {
        probe::spawn(&format!("{job} {base}"));
    }
}

/// Runs in a process of its own, without the server.
fn stream(runtime: &Runtime, role: &str) {
    let (job, base) = role.split_once(' ').unwrap();
    let shop = ShopClient::new(shop::client(base));
    let mut count = 0;
    let (group, name) = match job {
        "by-hand" => runtime.block_on(async {
            let request = ByHand::new(base).http.get(format!("{base}zeros/{BYTES}"));
            let mut reply = request.send().await.unwrap();
            while let Some(chunk) = reply.chunk().await.unwrap() {
                count += chunk.len() as u64;
            }
            ("rest/download", "reqwest")
        }),
        "download" => runtime.block_on(async {
            let mut body = shop.zeros(BYTES).await.unwrap();
            while let Some(chunk) = body.chunk().await.unwrap() {
                count += chunk.len() as u64;
            }
            ("rest/download", "generated")
        }),
        "blocking" => {
            let mut reader = shop.zeros(BYTES).execute().unwrap().into_reader();
            count = io::copy(&mut reader, &mut io::sink()).unwrap();
            ("rest/blocking download", "generated")
        }
        _ => {
            // The client fails a body that falls short of its length.
            let body = Body::from_reader(tokio::io::repeat(0).take(BYTES)).with_length(BYTES);
            count = shop.upload(body).execute().map(|()| BYTES).unwrap();
            ("rest/upload", "generated")
        }
    };
    assert_eq!(count, BYTES);
    probe::record(group, name, probe::peak_memory(), Unit::Bytes);
}
