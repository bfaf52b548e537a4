//! Gives a browser that repeats a request the answer to its first.
//!
//! A code or a `state` works once, but people click twice, WeChat calls back twice, and a browser
//! may drop the first answer with its cookie. So the first request leaves a receipt in the store,
//! where any server finds it. It is named and sealed with the visitor's cookie, which no other
//! browser has, and neither does the store.

use std::time::Duration;

use axum::response::{AppendHeaders, IntoResponse, Redirect, Response};

use super::{site::Cookie, visit::Visit};
use crate::accounts::{Error, Pending, Token, engine::system::millis};

/// How long the first request may take before a repeat takes its server for dead.
const LEASE: Duration = Duration::from_secs(45);
const PAUSE: Duration = Duration::from_millis(50);

/// How a request that succeeded is answered.
pub(super) struct Done {
    pub(super) to: String,
    /// The session that it opened.
    pub(super) session: Option<Token>,
}

impl Done {
    pub(super) fn to(to: String) -> Self {
        Self { to, session: None }
    }

    pub(super) fn response(self, visit: &Visit) -> Response {
        let site = &visit.app.site;
        // The visitor's cookie is renewed too, so that the app's forms work as long as the session.
        let cookies = self.session.into_iter().flat_map(|session| {
            [
                site.set(Cookie::Session, &session.expose()),
                site.set(Cookie::Visitor, &visit.token.expose()),
            ]
        });
        (AppendHeaders(cookies), Redirect::to(&self.to)).into_response()
    }

    fn write(&self) -> Vec<u8> {
        format!("{} {}", self.session.as_ref().map(Token::expose).unwrap_or_default(), self.to)
            .into()
    }

    fn read(text: &[u8]) -> Option<Self> {
        let (session, to) = str::from_utf8(text).ok()?.split_once(' ')?;
        Some(Self { to: to.into(), session: session.parse().ok() })
    }
}

/// Runs a form's `work` once for each time that the form was shown. A script's post, which lacks
/// the form's random `once` field, always runs.
pub(super) async fn for_form(
    visit: &Visit,
    route: &str,
    work: impl Pending<Done>,
) -> Result<Done, Error> {
    if visit.fields.get("once").is_some() {
        for_fields(visit, route, work).await
    } else {
        work.await
    }
}

/// Runs `work` once for the same fields, which hold something that can be spent only once.
pub(super) async fn for_fields(
    visit: &Visit,
    route: &str,
    work: impl Pending<Done>,
) -> Result<Done, Error> {
    let request: Vec<_> = [route].into_iter().chain(visit.fields.texts()).collect();
    run(visit, &request, work).await
}

/// Runs `work`, unless this browser has made or is making the same `request`. A failure leaves no
/// receipt, so its repeat runs again.
pub(super) async fn run(
    visit: &Visit,
    request: &[&str],
    work: impl Pending<Done>,
) -> Result<Done, Error> {
    let (accounts, visitor) = (&visit.app.accounts, visit.token.expose());
    let (store, key) = (accounts.store(), accounts.key());
    let id = key.digest(&[&["receipt", &visitor], request].concat());
    while !store.open_receipt(&id, accounts.now(), accounts.now() + millis(LEASE)).await? {
        let Some(sealed) = store.receipt(&id).await? else {
            tokio::time::sleep(PAUSE).await;
            continue;
        };
        let done = key.unseal("receipt", &visitor, &sealed).and_then(|text| Done::read(&text));
        match done {
            // Signing out must not be undone by the Back button.
            Some(Done { session: Some(token), .. })
                if accounts.session(&token).await?.is_none() =>
            {
                break;
            }
            Some(done) => return Ok(done),
            None => break,
        }
    }
    let outcome = work.await;
    let sealed = outcome.as_ref().ok().map(|done| key.seal("receipt", &visitor, done.write()));
    let expires =
        sealed.as_ref().map_or(0, |_| accounts.now() + millis(accounts.policy().state_life));
    if let Err(error) = store.close_receipt(&id, sealed.as_deref(), expires).await {
        tracing::warn!(%error, "a request cannot be repeated, because its receipt was not kept");
    }
    outcome
}
