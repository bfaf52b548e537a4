use std::fmt;

use http::{HeaderMap, StatusCode, Uri};

use super::raw::RawReply;
use crate::rest::error::Error;

/// A whole response, successful or not: what `Call<Response<T>>` and
/// [`Call::response`](crate::rest::Call::response) give.
#[derive(Clone)]
pub struct Response<T> {
    pub(crate) status: StatusCode,
    pub(crate) headers: HeaderMap,
    pub(crate) redirected_to: Option<Uri>,
    pub(crate) body: Result<T, RawReply>,
}

impl<T> Response<T> {
    /// Makes a 200 with no headers, for a fake service to return.
    pub fn success(body: T) -> Self {
        let (status, headers) = (StatusCode::OK, HeaderMap::new());
        Self { status, headers, redirected_to: None, body: Ok(body) }
    }

    /// Makes a response with an error body, for a fake service to return.
    pub fn failure(reply: RawReply) -> Self {
        let (status, headers) = (reply.status(), reply.headers().clone());
        Self { status, headers, redirected_to: None, body: Err(reply) }
    }

    /// The status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The headers.
    pub fn headers(&self) -> &HeaderMap {
        &self.headers
    }

    /// Where the response came from, if a redirect was followed.
    pub fn redirected_to(&self) -> Option<&Uri> {
        self.redirected_to.as_ref()
    }

    /// Whether the status is from 200 to 299.
    pub fn is_success(&self) -> bool {
        self.body.is_ok()
    }

    /// The converted body of a success.
    pub fn body(&self) -> Option<&T> {
        self.body.as_ref().ok()
    }

    /// The body of a failure, which can be read again and decoded to any type.
    pub fn error_body(&self) -> Option<&RawReply> {
        self.body.as_ref().err()
    }

    /// The body of a success, or [`Error::Status`].
    pub fn into_body(self) -> Result<T, Error> {
        self.body.map_err(Error::Status)
    }

    /// Turns an error status from a failure into a response.
    pub(crate) fn settle(outcome: Result<T, Error>) -> Result<Self, Error> {
        match outcome {
            Ok(body) => Ok(Self::success(body)),
            Err(Error::Status(reply)) => Ok(Self::failure(reply)),
            Err(error) => Err(error),
        }
    }
}

/// Shows the headers' names only: a value may be a cookie.
impl<T: fmt::Debug> fmt::Debug for Response<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Response")
            .field("status", &self.status)
            .field("headers", &self.headers.keys().collect::<Vec<_>>())
            .field("body", &self.body)
            .finish_non_exhaustive()
    }
}
