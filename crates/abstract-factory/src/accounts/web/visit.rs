use std::{sync::Arc, time::Duration};

use axum::{
    body,
    extract::{FromRequest, Request},
    http::{HeaderMap, Method},
};
use maud::{Markup, html};
use subtle::ConstantTimeEq;

use super::{
    Builder, SignIn,
    guard::{self, VisitorToken},
    refusal::Refusal,
    site::Cookie,
};
use crate::accounts::{Error, Fields, Language, Session, Token, Visitor, model::secret::random};

const BODY_PATIENCE: Duration = Duration::from_secs(10);

/// One request, read and checked. Every handler takes this, so none can skip a check.
pub(super) struct Visit {
    pub(super) app: Arc<Builder>,
    /// The visitor's cookie.
    pub(super) token: Token,
    pub(super) visitor: Visitor,
    pub(super) language: Language,
    pub(super) headers: HeaderMap,
    /// A post's form, or else the query.
    pub(super) fields: Fields,
    /// Where to go after signing in: a path on this site.
    pub(super) next: String,
    pub(super) signed_in: Option<(Token, Session)>,
}

impl FromRequest<SignIn> for Visit {
    type Rejection = Refusal;

    async fn from_request(request: Request, SignIn(app): &SignIn) -> Result<Self, Refusal> {
        let (mut parts, body) = request.into_parts();
        let VisitorToken(token) = parts.extensions.remove().expect("the guard adds a visitor");
        let fields = if parts.method == Method::POST {
            let fields = Fields::from_form(&read(body).await?)?;
            let given = fields.get("csrf").unwrap_or_default().as_bytes();
            if !bool::from(given.ct_eq(form_token(&token).as_bytes())) {
                return Err(Refusal::cross_site());
            }
            fields
        } else {
            Fields::from_query(parts.uri.query().unwrap_or_default().as_bytes())?
        };
        let next = app.site.local(fields.optional("next")?.unwrap_or("/"));
        let next =
            next.ok_or_else(|| Error::invalid("return address", "must be a page of this site"))?;
        let language = guard::language(&parts.headers);
        let visitor = Visitor::new(&token).speaking(language);
        let visitor = app.clients.address(&parts).into_iter().fold(visitor, Visitor::at);
        let (signed_in, headers) = (signed_in(app, &parts.headers).await?, parts.headers);
        Ok(Self { app: app.clone(), token, visitor, language, headers, fields, next, signed_in })
    }
}

impl Visit {
    pub(super) fn session(&self) -> Result<&Session, Error> {
        self.signed_in.as_ref().map(|(_, session)| session).ok_or(Error::SignedOut)
    }

    pub(super) fn say(&self, english: &'static str, chinese: &'static str) -> &'static str {
        self.language.pick(english, chinese)
    }

    /// A form that posts to `route`, and that this browser alone can send.
    pub(super) fn form(&self, route: &str, body: Markup) -> Markup {
        html! {
            form method="post" action=(self.app.site.path(route)) {
                input type="hidden" name="csrf" value=(form_token(&self.token));
                input type="hidden" name="once" value=(hex::encode(random::<8>()));
                @if self.next != "/" { input type="hidden" name="next" value=(self.next); }
                (body)
            }
        }
    }

    /// A link to `route` that keeps the return address.
    pub(super) fn href(&self, route: &str) -> String {
        link(&self.app.site.path(route), None, &self.next)
    }

    /// The home page, saying that `what` was done.
    pub(super) fn home_after(&self, what: &str) -> String {
        link(&self.app.site.home(), Some(("done", what)), &self.next)
    }
}

/// A link to `path` with the parameter, if there is one, and the return address.
pub(super) fn link(path: &str, parameter: Option<(&str, &str)>, next: &str) -> String {
    let pairs = parameter.into_iter().chain((next != "/").then_some(("next", next)));
    match form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish() {
        query if query.is_empty() => path.to_owned(),
        query => format!("{path}?{query}"),
    }
}

pub(super) async fn signed_in(
    app: &Builder,
    headers: &HeaderMap,
) -> Result<Option<(Token, Session)>, Error> {
    let Some(token) = app.site.token(headers, Cookie::Session) else { return Ok(None) };
    let session = app.accounts.session(&token).await?;
    Ok(session.map(|session| (token, session.speaking(guard::language(headers)))))
}

/// A hash of the visitor's cookie, which another site cannot read.
pub(super) fn form_token(visitor: &Token) -> String {
    hex::encode(visitor.digest())
}

async fn read(body: body::Body) -> Result<body::Bytes, Refusal> {
    let read = tokio::time::timeout(BODY_PATIENCE, body::to_bytes(body, Fields::MAX_BYTES)).await;
    read.map_err(|_| Refusal::too_slow())?.map_err(|_| Refusal::too_large())
}
