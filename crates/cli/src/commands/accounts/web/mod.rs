//! The web app. It knows the families only by name, in their dyn form; `forms` alone says which
//! fields each one takes.

mod account;
mod app;
mod flows;
mod forms;
mod guard;
mod layout;
mod pages;
mod refusal;
mod site;
mod visit;

use std::sync::Arc;

use axum::{
    Router,
    http::{StatusCode, header::CONTENT_TYPE},
    middleware,
    routing::{get, post},
};

use self::refusal::Refusal;
pub(super) use self::{app::App, site::Site};

pub(super) fn router(app: App) -> Router {
    let app = Arc::new(app);
    let style = ([(CONTENT_TYPE, "text/css; charset=utf-8")], include_str!("style.css"));
    Router::new()
        .route("/", get(account::home))
        .route("/me", get(account::me))
        .route("/profile", post(account::save_profile))
        .route("/logout", post(account::logout))
        .route("/change-password", post(account::change_password))
        .route("/outbox", get(account::outbox))
        .route("/style.css", get(async move || style))
        .route("/{family}/callback", get(flows::callback))
        .route("/{family}/unlink", post(account::unlink))
        .route("/{family}/refresh", post(account::refresh))
        .route("/{family}/{flow}", get(flows::open).post(flows::begin))
        .route("/{family}/{flow}/complete", post(flows::complete))
        .fallback(async || Refusal::not_found())
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "that page cannot be opened this way")
        })
        .layer(middleware::from_fn_with_state(app.clone(), guard::every_request))
        .with_state(app)
}
