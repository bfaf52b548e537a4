//! The home page, and what a signed-in user can do.

use axum::{
    extract::Path,
    http::{StatusCode, header::CONTENT_TYPE},
    response::{IntoResponse, Redirect, Response},
};
use serde_json::json;

use super::{
    layout::Card,
    once::{self, Done},
    pages,
    refusal::Refusal,
    site::Cookie,
    visit::Visit,
};
use crate::accounts::{Error, Factory, FromFields, Pending, Profile, UserInfo};

type Answer = Result<Response, Refusal>;

pub(super) async fn home(visit: Visit) -> Result<Card, Refusal> {
    home_card(&visit).await
}

async fn home_card(visit: &Visit) -> Result<Card, Refusal> {
    Ok(match visit.session() {
        Ok(session) => pages::account(visit, &visit.app.accounts.account(session.account()).await?),
        Err(_) => pages::sign_in(visit),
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

pub(super) async fn outbox(visit: Visit) -> Result<Card, Refusal> {
    let outbox = visit.app.outbox.as_ref().ok_or_else(Refusal::not_found)?;
    Ok(pages::outbox(&visit, &outbox.letters()))
}

pub(super) async fn logout(visit: Visit) -> Answer {
    if let Some((token, _)) = &visit.signed_in {
        visit.app.accounts.logout(token).await?;
    }
    let cookie = visit.app.site.set(Cookie::Session, "");
    Ok(([cookie], Redirect::to(&visit.home_after("signed-out"))).into_response())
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
    settle(&visit, "/profile", saved, "saved").await
}

pub(super) async fn refresh(Path(family): Path<String>, visit: Visit) -> Answer {
    let (profile, session) = (visit.app.families.get(&family)?.profile(), visit.session()?);
    let refreshed = async { profile.get(session).await.map(drop) };
    settle(&visit, &format!("/{family}/refresh"), refreshed, "refreshed").await
}

pub(super) async fn unlink(Path(family): Path<String>, visit: Visit) -> Answer {
    let (login, session) = (visit.app.families.get(&family)?.login(), visit.session()?);
    settle(&visit, &format!("/{family}/unlink"), login.unlink(session), "unlinked").await
}

pub(super) async fn change_password(visit: Visit) -> Answer {
    let passwords = visit.app.passwords.as_ref().ok_or_else(Refusal::not_found)?;
    let changed = async {
        let (current, new) = (visit.fields.parse("current")?, visit.fields.parse("password")?);
        passwords.change_password(visit.session()?, current, new).await
    };
    settle(&visit, "/change-password", changed, "changed").await
}

pub(super) async fn delete(visit: Visit) -> Answer {
    let deleted = async {
        visit.fields.require("confirm")?;
        let session = visit.session()?;
        let gone = visit.app.accounts.remove(session.account(), Some(session)).await?;
        for login in Vec::from_iter(visit.app.families.iter().map(Factory::login)) {
            login.give_back(&gone).await;
        }
        Ok(())
    };
    settle(&visit, "/delete", deleted, "deleted").await
}

/// Does `work`, and goes back to the home page, which says what was done or why it was not.
async fn settle(visit: &Visit, route: &str, work: impl Pending<()>, what: &str) -> Answer {
    let work = async { work.await.map(|()| Done::to(visit.home_after(what))) };
    Ok(match once::for_form(visit, route, work).await {
        Ok(done) => done.response(visit),
        Err(error) => Refusal::from(error).on(home_card(visit).await?),
    })
}
