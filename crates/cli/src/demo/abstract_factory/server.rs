//! A server for the shop's web API, on loopback.

use abstract_factory::{
    converter::{AnyFactory, Chain, MediaType, RequestConverter, ResponseConverter},
    rest::Bytes,
};
use axum::{
    Router,
    http::{HeaderMap, StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Response},
    routing::post,
};
use tokio::net::TcpListener;

use crate::demo::shop::{Order, Receipt};

pub(super) const FORMATS: [AnyFactory; 3] =
    [AnyFactory::Json, AnyFactory::Xml, AnyFactory::MessagePack];

/// Serves orders until the runtime ends, and gives the base URL.
pub(super) async fn serve() -> anyhow::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let base = format!("http://{}/v2/", listener.local_addr()?);
    let orders = post(async |headers: HeaderMap, body: Bytes| {
        answer(&headers, &body).map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))
    });
    tokio::spawn(axum::serve(listener, Router::new().route("/v2/orders", orders)).into_future());
    Ok(base)
}

/// Answers in the format of the request.
fn answer(headers: &HeaderMap, body: &[u8]) -> anyhow::Result<Response> {
    let chain = Chain::from_iter(FORMATS);
    let media_type = headers.get(CONTENT_TYPE).map_or(Ok(""), |value| value.to_str())?;
    let media_type: MediaType = media_type.parse()?;
    let Order { item, quantity } = chain.response_converter(Some(&media_type))?.decode(body)?;
    if item != "red mug" {
        return Ok(StatusCode::NOT_FOUND.into_response());
    }
    let receipt =
        Receipt { line: format!("{quantity} x {item}"), yuan: quantity.saturating_mul(35) };
    let body = chain.request_converter(Some(&media_type))?.0.encode(&receipt)?;
    Ok(([(CONTENT_TYPE, media_type.as_str())], body).into_response())
}
