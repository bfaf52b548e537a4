//! The HTTP client and `#[service]`.

mod arguments;
mod bodies;
mod calls;
mod faults;
mod httpbin;
mod network;
mod redirects;
mod replies;
mod retries;
mod server;
mod settings;
mod timeouts;
mod urls;

use abstract_factory::{
    converter::Json,
    rest::{Call, Client, FromReply, http::Method},
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Item {
    id: u32,
}

/// A client whose calls are only inspected.
fn offline() -> Client {
    Client::builder().base_url("http://shop.test/v2/").converter(Json).build().unwrap()
}

fn get<T: FromReply>(client: &Client) -> Call<T> {
    client.request(Method::GET, "item").call()
}

/// Checks that the request could not be built, and that the error says `expected`.
#[track_caller]
fn refused(call: Call<()>, expected: &str) {
    let message = call.request().unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
    assert_eq!(call.execute().unwrap_err().to_string(), message);
}
