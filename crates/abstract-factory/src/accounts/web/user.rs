use axum::{
    extract::{FromRef, FromRequestParts, OptionalFromRequestParts, OriginalUri},
    http::request::Parts,
    response::{IntoResponse, Redirect, Response},
};

use super::{SignIn, guard, refusal::Refusal, site::Cookie, visit};
use crate::accounts::{Account, AccountId, Error, Session, Token};

/// Extracts the signed-in user, with one indexed read.
///
/// A browser that is not signed in is sent to the sign-in page, and comes back to the same address
/// afterwards. A request that could not be repeated that way, such as a post, gets a 401 instead.
/// Take an `Option<User>` on a page that anyone may see.
///
/// A post that the browser says came from another site gets a 403, so the app's own forms are
/// protected too.
#[derive(Clone, Debug)]
pub struct User {
    sign_in: SignIn,
    session: Session,
    visitor: Option<Token>,
}

impl User {
    /// The id to keep the user's data under.
    pub fn id(&self) -> AccountId {
        self.session.account()
    }

    /// The session.
    pub fn session(&self) -> &Session {
        &self.session
    }

    /// Reads the user's nickname, avatar and ways to sign in.
    pub async fn account(&self) -> Result<Account, Error> {
        self.sign_in.accounts().account(self.id()).await
    }

    /// The `csrf` field for a form of the app's own that posts to the router, such as to its
    /// `/logout`. It is `None` if the browser has lost its visitor cookie: link to the
    /// [home page](super::Site::home) then.
    pub fn form_token(&self) -> Option<String> {
        self.visitor.as_ref().map(visit::form_token)
    }
}

impl<S: Sync + Send> OptionalFromRequestParts<S> for User
where
    SignIn: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Option<Self>, Response> {
        let sign_in = SignIn::from_ref(state);
        let (site, headers) = (sign_in.site(), &request.headers);
        let found = visit::signed_in(&sign_in.0, headers).await;
        let found = found.map_err(|error| refuse(&sign_in, request, error.into()))?;
        let Some((_, session)) = found else { return Ok(None) };
        if !request.method.is_safe() && site.is_cross_site(headers) {
            return Err(refuse(&sign_in, request, Refusal::cross_site()));
        }
        let visitor = site.token(headers, Cookie::Visitor);
        Ok(Some(Self { sign_in, session, visitor }))
    }
}

impl<S: Sync + Send> FromRequestParts<S> for User
where
    SignIn: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Response> {
        if let Some(user) = Option::from_request_parts(request, state).await? {
            return Ok(user);
        }
        let sign_in = SignIn::from_ref(state);
        if !request.method.is_safe() {
            return Err(refuse(&sign_in, request, Error::SignedOut.into()));
        }
        // A nested router sees its path without the prefix.
        let uri = request.extensions.get().map_or(&request.uri, |OriginalUri(uri)| uri);
        let next = uri.path_and_query().and_then(|here| sign_in.site().local(here.as_str()));
        let page = visit::link(&sign_in.site().home(), None, next.as_deref().unwrap_or("/"));
        Err(Redirect::to(&page).into_response())
    }
}

fn refuse(SignIn(app): &SignIn, request: &Parts, refusal: Refusal) -> Response {
    guard::finish(app, guard::language(&request.headers), refusal.into_response())
}
