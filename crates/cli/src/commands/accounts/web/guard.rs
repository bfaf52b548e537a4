//! What is done around every request.

use std::sync::Arc;

use abstract_factory::accounts::Token;
use axum::{
    extract::{Request, State},
    http::{HeaderMap, Method, header},
    middleware::Next,
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};

use super::{
    app::App,
    refusal::Refusal,
    site::{Cookie, Site},
};

const HEADERS: [(header::HeaderName, &str); 5] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; style-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    (header::X_FRAME_OPTIONS, "DENY"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

pub(super) async fn every_request(
    State(app): State<Arc<App>>,
    mut request: Request,
    next: Next,
) -> Response {
    let (site, method, uri) = (&app.site, request.method().clone(), request.uri().clone());
    let headers = request.headers();
    let known: Option<Token> =
        site.cookie(headers, Cookie::Visitor).and_then(|token| token.parse().ok());
    let response = if headers.get(header::HOST).is_some_and(|host| site.is_alias(host.as_bytes())) {
        // Cookies set for `localhost` would not come back with a provider's callback.
        let rest = uri.path_and_query().map_or("", |rest| rest.as_str().trim_start_matches('/'));
        Redirect::to(&format!("{}{rest}", site.url())).into_response()
    } else if method == Method::POST && is_cross_site(site, headers) {
        Refusal::cross_site().into_response()
    } else {
        let visitor = known.clone().unwrap_or_else(Token::random);
        let cookie = known.is_none().then(|| site.set(Cookie::Visitor, &visitor.expose()));
        request.extensions_mut().insert(visitor);
        (AppendHeaders(cookie), next.run(request).await).into_response()
    };
    // The query is left out: a callback's holds a code.
    tracing::debug!(%method, path = uri.path(), status = response.status().as_u16(), "request");
    (HEADERS, response).into_response()
}

/// What the browser says of where a post came from. Each form's token covers one that says nothing.
fn is_cross_site(site: &Site, headers: &HeaderMap) -> bool {
    headers.get(header::ORIGIN).is_some_and(|origin| !site.is_origin(origin.as_bytes()))
        || headers.get("sec-fetch-site").is_some_and(|from| from != "same-origin" && from != "none")
}
