//! The home page, and what a signed-in user can do.

use abstract_factory::accounts::{Error, Factory, FromFields, Profile, UserInfo};
use axum::{
    extract::Path,
    http::{StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Redirect, Response},
};
use serde_json::json;

use super::{layout::Page, pages, refusal::Refusal, site::Cookie, visit::Visit};

type Answer = Result<Response, Refusal>;

pub(super) async fn home(visit: Visit) -> Result<Page, Refusal> {
    Ok(match visit.session() {
        Ok(session) => {
            pages::account(&visit, &visit.app.accounts.account(session.account()).await?)
        }
        Err(_) => pages::sign_in(&visit),
    })
}

pub(super) async fn me(visit: Visit) -> Answer {
    let (status, body) = match visit.session() {
        Ok(session) => {
            (StatusCode::OK, json!(visit.app.accounts.account(session.account()).await?))
        }
        Err(_) => (StatusCode::UNAUTHORIZED, json!({ "error": "not signed in" })),
    };
    // The same JSON, but harmless if something takes it for HTML.
    let body = body.to_string().replace('<', "\\u003c");
    Ok((status, [(CONTENT_TYPE, "application/json")], body).into_response())
}

pub(super) async fn outbox(visit: Visit) -> Result<Page, Refusal> {
    let outbox = visit.app.outbox.as_ref().ok_or_else(Refusal::not_found)?;
    Ok(pages::outbox(&visit, &outbox.letters()))
}

pub(super) async fn logout(visit: Visit) -> Answer {
    if let Some((token, _)) = &visit.signed_in {
        visit.app.accounts.logout(token).await?;
    }
    let cookie = visit.app.site.set(Cookie::Session, "");
    Ok(([cookie], Redirect::to("/?done=signed-out")).into_response())
}

pub(super) async fn save_profile(visit: Visit) -> Answer {
    let saved = async {
        let (app, session) = (&visit.app, visit.session()?);
        // Any of the account's families will do: what is saved holds for them all.
        let account = app.accounts.account(session.account()).await?;
        let mut linked =
            account.links().iter().map(|link| app.families.get(link.family().as_str()));
        let factory = linked.find_map(Result::ok).ok_or(Error::SignedOut)?;
        factory.profile().save(session, UserInfo::from_fields(&visit.fields)?).await
    };
    let outcome = saved.await;
    settle(visit, outcome, "saved").await
}

pub(super) async fn refresh(Path(family): Path<String>, visit: Visit) -> Answer {
    let outcome = visit.app.families.get(&family)?.profile().get(visit.session()?).await;
    settle(visit, outcome.map(drop), "refreshed").await
}

pub(super) async fn unlink(Path(family): Path<String>, visit: Visit) -> Answer {
    let outcome = visit.app.families.get(&family)?.login().unlink(visit.session()?).await;
    settle(visit, outcome, "unlinked").await
}

pub(super) async fn change_password(visit: Visit) -> Answer {
    let changed = async {
        let (current, new) = (visit.fields.parse("current")?, visit.fields.parse("password")?);
        visit.app.passwords.change_password(visit.session()?, current, new).await
    };
    let outcome = changed.await;
    settle(visit, outcome, "changed").await
}

/// Goes back to the home page, which says what was done or why it was not.
async fn settle(visit: Visit, outcome: Result<(), Error>, done: &str) -> Answer {
    Ok(match outcome {
        Ok(()) => Redirect::to(&format!("/?done={done}")).into_response(),
        Err(error) => Refusal::from(error).on(home(visit).await?),
    })
}
