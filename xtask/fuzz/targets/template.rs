//! URL templates, and the values that go into them. Nothing is sent.
#![no_main]

use std::sync::LazyLock;

use abstract_factory::rest::{
    Call, Client, Error,
    http::{Method, Uri},
};

static CLIENT: LazyLock<Client> =
    LazyLock::new(|| Client::builder().base_url("https://shop.test/v2/").build().unwrap());

fn uri(template: &'static str, value: &str) -> Result<Uri, Error> {
    let call: Call<()> =
        CLIENT.request(Method::GET, template).path("id", value).query("q", value).call();
    Ok(call.request()?.uri().clone())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Whatever a value holds, it stays in its own segment and its own parameter.
    if let Ok(uri) = uri("items/{id}/price", text) {
        let segments = Vec::from_iter(uri.path().split('/'));
        assert!(matches!(segments[..], ["", "v2", "items", _, "price"]), "{uri}");
        assert!(uri.host() == Some("shop.test") && !uri.query().unwrap().contains('&'), "{uri}");
    }
    // A template must live for ever, so only short ones are tried.
    if text.len() <= 64 {
        _ = uri(text.to_owned().leak(), "red mug");
    }
});
