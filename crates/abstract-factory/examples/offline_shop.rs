//! Extends the HTTP client from outside the crate: a call factory that answers from memory, and an
//! interceptor that renews a token.

use std::io::{self, Write};

use abstract_factory::{
    converter::Json,
    rest::{
        Body, Call, Client, DynTransport, Error, Interceptor, Transport,
        http::{HeaderValue, Request, Response, StatusCode, header::AUTHORIZATION},
        service,
    },
};
use serde::Deserialize;

#[derive(Deserialize)]
struct Item {
    name: String,
    price: u32,
}

#[service]
trait Shop {
    #[get("items/{id}")]
    fn item(&self, #[path] id: &str) -> Call<Item>;
}

struct Shelf;

impl Transport for Shelf {
    async fn send(&self, request: Request<Body>) -> Result<Response<Body>, Error> {
        let signed = request.headers().get(AUTHORIZATION).is_some_and(|t| t == "Bearer fresh");
        let (status, body) = match request.uri().path() {
            _ if !signed => (StatusCode::UNAUTHORIZED, ""),
            "/v2/items/red%20mug" => (StatusCode::OK, r#"{"name":"red mug","price":35}"#),
            _ => (StatusCode::NOT_FOUND, ""),
        };
        Response::builder().status(status).body(body.into()).map_err(Error::other)
    }
}

struct Renew;

impl Interceptor for Renew {
    async fn intercept(
        &self,
        request: Request<Body>,
        next: DynTransport,
    ) -> Result<Response<Body>, Error> {
        let (mut head, body) = request.into_parts();
        let spare = body.try_clone();
        let reply = next.send(Request::from_parts(head.clone(), body)).await?;
        let (StatusCode::UNAUTHORIZED, Some(body)) = (reply.status(), spare) else {
            return Ok(reply);
        };
        head.headers.insert(AUTHORIZATION, HeaderValue::from_static("Bearer fresh"));
        next.send(Request::from_parts(head, body)).await
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let client = Client::builder()
        .base_url("https://shop.test/v2/")
        .converter(Json)
        .default_header("Authorization", "Bearer stale")
        .interceptor(Renew)
        .transport(Shelf)
        .build()?;
    let shop = ShopClient::new(client);
    for id in ["red mug", "blue mug"] {
        match shop.item(id).execute() {
            Ok(Item { name, price }) => writeln!(io::stdout(), "{name}: {price} yuan")?,
            Err(error) => writeln!(io::stdout(), "{id}: {error}")?,
        }
    }
    Ok(())
}
