//! The client's cost on loopback, timed in turns, and its memory while it streams a gigabyte.

mod order;
mod shop;
#[path = "../support/mod.rs"]
mod support;

use std::{hint::black_box, io};

use abstract_factory::rest::Body;
use tokio::{io::AsyncReadExt, runtime::Runtime};

use self::{
    shop::{ByHand, Shop, ShopClient},
    support::{probe, turns},
};

/// `cargo test` runs a debug build, only to see that it works.
const BYTES: u64 = if cfg!(debug_assertions) { 1 << 24 } else { 1 << 30 };
const CALLS: usize = 20;
const ROUNDS: usize = 500;

fn main() {
    let runtime = shop::runtime();
    if let Some(role) = probe::role() {
        return stream(&runtime, &role);
    }
    let base = shop::serve();
    calls(&runtime, &base);
    for job in ["by-hand", "download", "blocking", "upload"] {
        probe::spawn(&format!("{job} {base}"));
    }
}

fn calls(runtime: &Runtime, base: &str) {
    let (shop, hand) = (ShopClient::new(shop::client(base)), ByHand::new(base));
    let (control, order) = (ByHand::new(base), order::order());
    macro_rules! compare {
        ($group:literal, $method:ident($($argument:expr),*)) => {
            let by_hand = async || hand.$method($($argument),*).await;
            let generated = async || shop.$method($($argument),*).await.unwrap();
            assert_eq!(runtime.block_on(by_hand()), runtime.block_on(generated()));
            turns::record($group, &["reqwest", "generated", "reqwest again"], ROUNDS, CALLS, |at| match at {
                0 => turn(runtime, by_hand),
                1 => turn(runtime, generated),
                _ => turn(runtime, async || control.$method($($argument),*).await),
            });
        };
    }
    compare!("rest/turns GET JSON", order("red mug", 2));
    compare!("rest/turns POST JSON", place(&order));
    compare!("rest/turns GET MessagePack", packed("red mug", 2));
}

fn turn<T>(runtime: &Runtime, call: impl AsyncFn() -> T) {
    runtime.block_on(async {
        for _ in 0..CALLS {
            black_box(call().await);
        }
    });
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
    probe::record(group, name, probe::peak_memory(), "bytes");
}
