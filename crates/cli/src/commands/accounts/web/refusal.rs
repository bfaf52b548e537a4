//! From an error to a status and a page.

use std::time::Duration;

use abstract_factory::accounts::{Error, Fault};
use axum::{
    http::{StatusCode, header::RETRY_AFTER},
    response::{AppendHeaders, IntoResponse, Response},
};
use maud::{Markup, html};

use super::layout::Page;

pub(super) struct Refusal {
    status: StatusCode,
    message: String,
    wait: Option<Duration>,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), wait: None }
    }

    pub(super) fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no such page")
    }

    pub(super) fn cross_site() -> Self {
        let message = "that form did not come from this site; allow cookies, and reload the page";
        Self::new(StatusCode::FORBIDDEN, message)
    }

    /// Shows the refusal on `page`, so that the user can try again there.
    pub(super) fn on(self, page: Page) -> Response {
        let retry = self.wait.map(|wait| (RETRY_AFTER, wait.as_secs_f64().ceil().to_string()));
        (self.status, AppendHeaders(retry), page.notice(self.alert())).into_response()
    }

    fn alert(&self) -> Markup {
        let mut rest = self.message.chars();
        let first = rest.next().map(|first| first.to_ascii_uppercase());
        html! { p .alert role="alert" { (first.unwrap_or_default()) (rest.as_str()) "." } }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::Invalid { .. }
            | Error::WeakPassword(_)
            | Error::WrongState
            | Error::RecoverElsewhere(_) => StatusCode::BAD_REQUEST,
            Error::Denied | Error::WrongCode | Error::SignedOut => StatusCode::UNAUTHORIZED,
            Error::Declined | Error::SnapshotUser | Error::StaleSession => StatusCode::FORBIDDEN,
            Error::UnknownFamily(_) => return Self::not_found(),
            Error::NoAccount => StatusCode::NOT_FOUND,
            Error::Taken | Error::AlreadyLinked(_) | Error::NotLinked(_) | Error::LastFamily(_) => {
                StatusCode::CONFLICT
            }
            Error::Throttled(_) | Error::Locked => StatusCode::TOO_MANY_REQUESTS,
            Error::Busy => StatusCode::SERVICE_UNAVAILABLE,
            Error::Service(service) => {
                tracing::warn!(%error, "an outside service failed");
                match service.fault() {
                    Fault::Spent | Fault::TokenExpired => StatusCode::BAD_REQUEST,
                    Fault::Slow => StatusCode::GATEWAY_TIMEOUT,
                    _ => StatusCode::BAD_GATEWAY,
                }
            }
            _ => {
                tracing::error!(%error, "a request failed");
                return Self::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    "the server failed; try again later",
                );
            }
        };
        let wait = if let Error::Throttled(wait) = error { Some(wait) } else { None };
        Self { status, message: error.to_string(), wait }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        self.on(Page::new(
            "That did not work",
            html! { a .button href="/" { "Back to the start" } },
        ))
    }
}
