use std::{sync::Arc, time::Duration};

use abstract_factory::accounts::{Error, Fields, Session, Token, Visitor};
use axum::{
    body,
    extract::{FromRequest, Request},
    http::{HeaderMap, Method, StatusCode},
};
use maud::{Markup, html};
use subtle::ConstantTimeEq;

use super::{app::App, refusal::Refusal, site::Cookie};

const BODY_PATIENCE: Duration = Duration::from_secs(10);

/// One request, read and checked. Every handler takes this, so none can skip a check.
pub(super) struct Visit {
    pub(super) app: Arc<App>,
    pub(super) visitor: Visitor,
    pub(super) headers: HeaderMap,
    /// A post's form, or else the query.
    pub(super) fields: Fields,
    /// Where to go after signing in: a path on this site.
    pub(super) next: String,
    pub(super) signed_in: Option<(Token, Session)>,
}

impl FromRequest<Arc<App>> for Visit {
    type Rejection = Refusal;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Refusal> {
        let (parts, body) = request.into_parts();
        let visitor = Visitor::new(parts.extensions.get().expect("the guard adds a visitor"));
        let fields = if parts.method == Method::POST {
            let fields = Fields::from_form(&read(body).await?)?;
            let given = fields.get("csrf").unwrap_or_default().as_bytes();
            if !bool::from(given.ct_eq(form_token(&visitor).as_bytes())) {
                return Err(Refusal::cross_site());
            }
            fields
        } else {
            Fields::from_form(parts.uri.query().unwrap_or_default().as_bytes())?
        };
        let next = app.site.local(fields.get("next").unwrap_or("/"));
        let next =
            next.ok_or_else(|| Error::invalid("return address", "must be a page of this site"))?;
        let token =
            app.site.cookie(&parts.headers, Cookie::Session).and_then(|token| token.parse().ok());
        let signed_in = match token {
            Some(token) => app.accounts.session(&token).await?.map(|session| (token, session)),
            None => None,
        };
        Ok(Self { app: app.clone(), visitor, headers: parts.headers, fields, next, signed_in })
    }
}

impl Visit {
    pub(super) fn session(&self) -> Result<&Session, Error> {
        self.signed_in.as_ref().map(|(_, session)| session).ok_or(Error::SignedOut)
    }

    /// A form that posts to `action`, and that this browser alone can send.
    pub(super) fn form(&self, action: &str, body: Markup) -> Markup {
        html! {
            form method="post" action=(action) {
                input type="hidden" name="csrf" value=(form_token(&self.visitor));
                @if self.next != "/" { input type="hidden" name="next" value=(self.next); }
                (body)
            }
        }
    }

    /// A link to `path` that keeps the return address.
    pub(super) fn href(&self, path: &str) -> String {
        match self.next.as_str() {
            "/" => path.to_owned(),
            next => format!(
                "{path}?next={}",
                form_urlencoded::byte_serialize(next.as_bytes()).collect::<String>()
            ),
        }
    }
}

/// A hash of the visitor's cookie, which another site cannot read.
fn form_token(visitor: &Visitor) -> String {
    visitor.binding().iter().map(|byte| format!("{byte:02x}")).collect()
}

async fn read(body: body::Body) -> Result<body::Bytes, Refusal> {
    match tokio::time::timeout(BODY_PATIENCE, body::to_bytes(body, Fields::MAX_BYTES)).await {
        Ok(Ok(bytes)) => Ok(bytes),
        Ok(Err(_)) => {
            let message = format!("the form is cut off, or over {} bytes", Fields::MAX_BYTES);
            Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message))
        }
        Err(_) => {
            Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, "the form took too long to arrive"))
        }
    }
}
