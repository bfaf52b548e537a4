use std::time::Duration;

use axum::response::Response;
use serde_json::{Value, json};

use super::{
    wire::{self, Call, Outcome, Pairs, ensure},
    world::{Asking, Bad, Consent, Kind, SECRET, Service::Weibo, World},
};

pub(super) const APP: &str = "1000000001";

/// The callback's query after a refusal. It has no `state`.
pub(super) const DENIAL: [(&str, &str); 4] = [
    ("error_uri", "/oauth2/authorize"),
    ("error", "access_denied"),
    ("error_description", "user denied your request."),
    ("error_code", "21330"),
];

const TOKEN_SECONDS: u64 = 2_591_999;

pub(super) fn ask(world: &World, query: &Pairs) -> Result<Asking, &'static str> {
    ensure(query.get("client_id") == APP, "21324")?;
    ensure(query.get("response_type") == "code", "21323")?;
    let callback = world.callback(Weibo, query.get("redirect_uri"), |known, given| known == given);
    Ok(Asking {
        service: Weibo,
        app: APP,
        scope: query.get("scope").to_owned(),
        callback: callback.ok_or("21322")?,
        state: Some(query.get("state").to_owned()).filter(|state| !state.is_empty()),
        code_life: Duration::from_mins(10),
    })
}

pub(super) fn serve(world: &mut World, call: &Call<'_>) -> Outcome {
    let (query, token) = (&call.pairs, call.pairs.get("access_token"));
    let refused = |bad| if let Bad::Expired = bad { "21327" } else { "21332" };
    let body = match (call.method.as_str(), call.path) {
        ("POST", "oauth2/access_token") => exchange(world, query)?,
        ("POST", "oauth2/get_token_info") => {
            let uid = uid(&world.check(Weibo, Kind::Access, token).map_err(refused)?);
            json!({ "uid": uid, "appkey": wire::number(APP), "scope": null, "expire_in": TOKEN_SECONDS })
        }
        ("GET" | "POST", "oauth2/revokeoauth2") => {
            world.spend(Weibo, Kind::Access, token).map_err(refused)?;
            json!({ "result": "true" })
        }
        ("GET", "2/users/show.json") => {
            user(&world.check(Weibo, Kind::Access, token).map_err(refused)?, query)?
        }
        _ => return Ok(wire::not_found()),
    };
    Ok(answer(200, &body))
}

pub(super) fn refuse(call: &Call<'_>, code: &str) -> Response {
    let status = match code {
        "21324" | "21327" | "21332" => 401,
        "21321" | "10022" | "10023" | "10024" => 403,
        _ => 400,
    };
    let body = json!({
        "error": "refused",
        "error_code": wire::number(code),
        "request": format!("/{}", call.path),
        // Weibo's text repeats the user's code.
        "error_description": format!("invalid authorization code:{}", call.pairs.get("code")),
    });
    answer(status, &body)
}

fn answer(status: u16, body: &Value) -> Response {
    wire::answer(status, "text/plain;charset=UTF-8", body)
}

fn exchange(world: &mut World, form: &Pairs) -> Result<Value, &'static str> {
    form.require(
        &["client_id", "client_secret", "code", "redirect_uri"].map(|name| (name, "21323")),
    )?;
    ensure(form.get("client_id") == APP && form.get("client_secret") == SECRET, "21324")?;
    ensure(form.get("grant_type") == "authorization_code", "21328")?;
    let consent = world.spend(Weibo, Kind::Code, form.get("code")).map_err(|_| "21325")?;
    ensure(form.get("redirect_uri") == consent.asked.callback.as_str(), "21322")?;
    Ok(json!({
        "access_token": world.issue(Kind::Access, &consent, Duration::from_secs(TOKEN_SECONDS)),
        "remind_in": TOKEN_SECONDS.to_string(),
        "expires_in": TOKEN_SECONDS,
        "uid": uid(&consent).to_string(),
        "isRealName": "true",
    }))
}

fn user(consent: &Consent, query: &Pairs) -> Result<Value, &'static str> {
    let (uid, name) = (uid(consent), &consent.person.nickname);
    ensure(query.get("uid") == uid.to_string(), "20003")?;
    Ok(json!({
        "id": uid, "idstr": uid.to_string(), "screen_name": name, "name": name,
        "profile_image_url": format!("https://weibo.invalid/{uid}/50"),
        "avatar_large": format!("https://weibo.invalid/{uid}/180"),
        "gender": "m", "verified": false, "status": {},
    }))
}

fn uid(consent: &Consent) -> u64 {
    7_000_000_000 + u64::from(consent.person.number)
}
