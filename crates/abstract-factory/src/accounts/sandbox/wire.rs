//! Requests and answers, as the stand-ins see them.

use axum::{
    http::{HeaderMap, Method, StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Response},
};

/// A query's or a form's pairs, in the order sent.
#[derive(Default)]
pub(super) struct Pairs(pub(super) Vec<(String, String)>);

impl Pairs {
    pub(super) fn parse(text: &[u8]) -> Self {
        Self(form_urlencoded::parse(text).into_owned().collect())
    }

    /// The value, which is empty if the name is missing.
    pub(super) fn get(&self, name: &str) -> &str {
        self.0.iter().find(|(known, _)| known == name).map_or("", |(_, value)| value)
    }

    /// Fails with the code beside the first name that is missing.
    pub(super) fn require<C: Copy>(&self, names: &[(&str, C)]) -> Result<(), C> {
        names
            .iter()
            .find(|(name, _)| self.get(name).is_empty())
            .map_or(Ok(()), |(_, code)| Err(*code))
    }
}

/// An API call.
pub(super) struct Call<'a> {
    pub(super) method: &'a Method,
    /// What follows the service's prefix.
    pub(super) path: &'a str,
    /// The query, and then the body if it is a form.
    pub(super) pairs: Pairs,
    pub(super) headers: &'a HeaderMap,
    pub(super) body: &'a [u8],
}

impl Call<'_> {
    pub(super) fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
    }
}

/// An answer, or the service's code for what is wrong.
pub(super) type Outcome = Result<Response, &'static str>;

/// Passes if `condition` holds, and otherwise fails with `code`.
pub(super) fn ensure(condition: bool, code: &'static str) -> Result<(), &'static str> {
    condition.then_some(()).ok_or(code)
}

pub(super) fn answer(status: u16, media_type: &'static str, body: impl ToString) -> Response {
    let status = StatusCode::from_u16(status).expect("the stand-ins use real statuses");
    (status, [(CONTENT_TYPE, media_type)], body.to_string()).into_response()
}

pub(super) fn not_found() -> Response {
    answer(404, "text/plain", "no such endpoint, or the wrong method")
}

/// An error code as JSON: a number if it is one.
pub(super) fn number(code: &str) -> serde_json::Value {
    code.parse::<i64>().map_or_else(|_| code.into(), Into::into)
}
