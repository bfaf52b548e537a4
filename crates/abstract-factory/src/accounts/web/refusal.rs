//! From an error to a status and a page.

use std::time::Duration;

use axum::{
    Extension,
    http::{StatusCode, header::RETRY_AFTER},
    response::{AppendHeaders, IntoResponse, Response},
};

use super::layout::Card;
use crate::accounts::{Error, Fault, Fields, Language};

#[derive(Clone)]
pub(super) struct Refusal {
    status: StatusCode,
    english: String,
    chinese: String,
    wait: Option<Duration>,
}

impl Refusal {
    fn new(status: StatusCode, english: impl Into<String>, chinese: impl Into<String>) -> Self {
        Self { status, english: english.into(), chinese: chinese.into(), wait: None }
    }

    pub(super) fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no such page", "没有这个页面")
    }

    pub(super) fn wrong_method() -> Self {
        Self::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "that page cannot be opened this way",
            "该页面不能以这种方式打开",
        )
    }

    pub(super) fn cross_site() -> Self {
        Self::new(
            StatusCode::FORBIDDEN,
            "that form did not come from this site; allow cookies, and reload the page",
            "该表单并非来自本站，请允许 Cookie 并刷新页面",
        )
    }

    pub(super) fn too_large() -> Self {
        let most = Fields::MAX_BYTES;
        Self::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the form is cut off, or over {most} bytes"),
            format!("表单不完整，或超过了 {most} 字节"),
        )
    }

    pub(super) fn too_slow() -> Self {
        Self::new(StatusCode::REQUEST_TIMEOUT, "the form took too long to arrive", "表单提交超时")
    }

    pub(super) fn failed() -> Self {
        Self::new(
            StatusCode::INTERNAL_SERVER_ERROR,
            "the server failed; try again later",
            "服务器出错，请稍后重试",
        )
    }

    /// Shows the refusal on `card`, so that the user can try again there.
    pub(super) fn on(self, card: Card) -> Response {
        (Extension(card), self).into_response()
    }

    pub(super) fn sentence(&self, language: Language) -> String {
        capitalized(language.pick(&self.english, &self.chinese)) + language.pick(".", "。")
    }
}

pub(super) fn capitalized(text: &str) -> String {
    let mut rest = text.chars();
    rest.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(rest).collect()
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::Invalid { .. }
            | Error::WeakPassword(_)
            | Error::WrongState
            | Error::RecoverElsewhere(_) => StatusCode::BAD_REQUEST,
            Error::Denied | Error::WrongCode | Error::SignedOut => StatusCode::UNAUTHORIZED,
            Error::Declined | Error::SnapshotUser | Error::StaleSession | Error::Suspended => {
                StatusCode::FORBIDDEN
            }
            Error::UnknownFamily(_) => return Self::not_found(),
            Error::NoAccount => StatusCode::NOT_FOUND,
            Error::Taken
            | Error::SameAccount
            | Error::AlreadyLinked(_)
            | Error::NotLinked(_)
            | Error::LastFamily(_) => StatusCode::CONFLICT,
            Error::Throttled(_) | Error::OverBudget(_) | Error::Locked => {
                StatusCode::TOO_MANY_REQUESTS
            }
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
                return Self::failed();
            }
        };
        let wait = match error {
            Error::Throttled(wait) | Error::OverBudget(wait) => Some(wait),
            _ => None,
        };
        Self {
            wait,
            ..Self::new(status, error.to_string(), error.text(Language::SimplifiedChinese))
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let retry = self.wait.map(|wait| (RETRY_AFTER, wait.as_secs_f64().ceil().to_string()));
        (self.status, AppendHeaders(retry), Extension(self)).into_response()
    }
}
