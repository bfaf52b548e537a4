//! What is done around every request.

use axum::{
    extract::{NestedPath, Request, State},
    http::{HeaderMap, Method, header},
    middleware::Next,
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};

use super::{SignIn, layout, refusal::Refusal, site::Cookie};
use crate::accounts::{Language, Token};

const HEADERS: [(header::HeaderName, &str); 4] = [
    (header::X_FRAME_OPTIONS, "DENY"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];
const STRICT: &str =
    "default-src 'none'; style-src 'self'; base-uri 'none'; frame-ancestors 'none'";
const FOR_ANY_LAYOUT: &str = "frame-ancestors 'none'";

/// In a request's extensions: the visitor's cookie, or the one that it is being given.
#[derive(Clone)]
pub(super) struct VisitorToken(pub(super) Token);

pub(super) async fn every_request(
    State(SignIn(app)): State<SignIn>,
    mut request: Request,
    next: Next,
) -> Response {
    let (site, method, uri) = (&app.site, request.method().clone(), request.uri().clone());
    let (headers, nested) = (request.headers(), request.extensions().get::<NestedPath>());
    let (known, language) = (site.token(headers, Cookie::Visitor), language(headers));
    let route = uri.path_and_query().map_or("/", |route| route.as_str());
    let response = if let Some(path) = nested.filter(|path| !site.is_nested_at(path.as_str())) {
        tracing::error!(?site, "the router is nested at {}, which the Site lacks", path.as_str());
        Refusal::failed().into_response()
    } else if let Some(url) = site.unalias(headers, route) {
        Redirect::to(&url).into_response()
    } else if method == Method::POST && site.is_cross_site(headers) {
        // Each form's token covers a browser that does not say where a post came from.
        Refusal::cross_site().into_response()
    } else {
        let visitor = known.clone().unwrap_or_else(Token::random);
        let cookie = known.is_none().then(|| site.set(Cookie::Visitor, &visitor.expose()));
        request.extensions_mut().insert(VisitorToken(visitor));
        // A second click makes the browser hang up on the first. That must not stop it halfway,
        // with its code spent and nobody signed in.
        let response = tokio::spawn(next.run(request)).await;
        (AppendHeaders(cookie), response.map_err(|_| Refusal::failed())).into_response()
    };
    // The query is left out: a callback's holds a code.
    tracing::debug!(%method, path = uri.path(), status = response.status().as_u16(), "request");
    finish(&app, language, response)
}

/// Lays out the response's page, if it has one, and adds the headers that protect it.
pub(super) fn finish(app: &super::Builder, language: Language, response: Response) -> Response {
    let policy = if app.layout.is_some() { FOR_ANY_LAYOUT } else { STRICT };
    let response = layout::apply(app, language, response);
    (HEADERS, [(header::CONTENT_SECURITY_POLICY, policy)], response).into_response()
}

pub(super) fn language(headers: &HeaderMap) -> Language {
    let asked = headers.get(header::ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
    asked.map(Language::preferred).unwrap_or_default()
}
