use std::time::Duration;

use axum::response::Response;
use serde_json::{Value, json};

use super::{
    wire::{self, Call, Outcome, Pairs, ensure},
    world::{Asking, Bad, Consent, Kind, SECRET, Service::WeChat, World},
};
use crate::accounts::model::secret::random;

pub(super) const WEBSITE: &str = "wx5a9db0c5000000a1";
pub(super) const OFFICIAL: &str = "wx5a9db0c5000000b2";

const ACCESS_LIFE: Duration = Duration::from_secs(7200);
const SILENT: &str = "snsapi_base";

pub(super) fn ask_by_qr(world: &World, query: &Pairs) -> Result<Asking, &'static str> {
    ask(world, query, WEBSITE, &["snsapi_login"], Duration::from_mins(10))
}

pub(super) fn ask_in_app(world: &World, query: &Pairs) -> Result<Asking, &'static str> {
    query.require(&[("state", "10013")])?;
    ensure(query.get("appid") != WEBSITE, "10016")?;
    let asked = ask(world, query, OFFICIAL, &["snsapi_userinfo", SILENT], Duration::from_mins(5))?;
    let names = query.0.iter().map(|(name, _)| name).take(5);
    ensure(names.eq(["appid", "redirect_uri", "response_type", "scope", "state"]), "wrong-order")?;
    let state = query.get("state");
    ensure(state.len() <= 128 && state.bytes().all(|b| b.is_ascii_alphanumeric()), "bad-state")?;
    Ok(asked)
}

fn ask(
    world: &World,
    query: &Pairs,
    app: &'static str,
    scopes: &[&str],
    code_life: Duration,
) -> Result<Asking, &'static str> {
    query.require(&[("scope", "10010"), ("redirect_uri", "10011"), ("appid", "10012")])?;
    ensure(query.get("appid") == app, "40013")?;
    ensure(query.get("response_type") == "code", "bad-response-type")?;
    ensure(scopes.contains(&query.get("scope")), "10005")?;
    let callback = world.callback(WeChat, query.get("redirect_uri"), |a, b| a.host() == b.host());
    let (scope, state) = (query.get("scope").to_owned(), Some(query.get("state").to_owned()));
    Ok(Asking { service: WeChat, app, scope, callback: callback.ok_or("10003")?, state, code_life })
}

pub(super) fn serve(world: &mut World, call: &Call<'_>) -> Outcome {
    let query = &call.pairs;
    let body = match (call.method.as_str(), call.path) {
        ("GET", "sns/oauth2/access_token") => exchange(world, query)?,
        ("GET", "sns/oauth2/refresh_token") => refresh(world, query)?,
        ("GET", "sns/auth") => {
            bearer(world, query).map(|_| json!({ "errcode": 0, "errmsg": "ok" }))?
        }
        ("GET", "sns/userinfo") => user(&bearer(world, query)?)?,
        _ => return Ok(wire::not_found()),
    };
    Ok(answer(&body))
}

pub(super) fn refuse(_: &Call<'_>, code: &str) -> Response {
    let errmsg = format!("refused, rid: {}", hex::encode(random::<12>()));
    answer(&json!({ "errcode": wire::number(code), "errmsg": errmsg }))
}

fn answer(body: &Value) -> Response {
    wire::answer(200, "text/plain", body.to_string().replace('/', "\\/"))
}

fn exchange(world: &mut World, query: &Pairs) -> Result<Value, &'static str> {
    ensure([WEBSITE, OFFICIAL].contains(&query.get("appid")), "40013")?;
    ensure(query.get("secret") == SECRET, "40125")?;
    ensure(query.get("grant_type") == "authorization_code", "40002")?;
    query.require(&[("code", "41008")])?;
    let consent = world.spend(WeChat, Kind::Code, query.get("code")).map_err(|bad| match bad {
        Bad::Unknown => "40029",
        Bad::Spent => "40163",
        Bad::Expired => "42003",
    })?;
    ensure(consent.asked.app == query.get("appid"), "40029")?;
    let refresh = world.issue(Kind::Refresh, &consent, Duration::from_hours(30 * 24));
    let mut body = tokens(world, &consent, &refresh);
    if consent.asked.scope != SILENT {
        body["unionid"] = union_id(&consent).into();
    }
    if consent.person.is_snapshot {
        body["is_snapshotuser"] = 1.into();
    }
    Ok(body)
}

fn refresh(world: &mut World, query: &Pairs) -> Result<Value, &'static str> {
    ensure(query.get("grant_type") == "refresh_token", "40002")?;
    let token = query.get("refresh_token");
    let consent = world.check(WeChat, Kind::Refresh, token).map_err(|bad| match bad {
        Bad::Expired => "42002",
        _ => "40030",
    })?;
    ensure(consent.asked.app == query.get("appid"), "40013")?;
    Ok(tokens(world, &consent, token))
}

/// A live access token keeps its value and gains time; an expired one is replaced.
fn tokens(world: &mut World, consent: &Consent, refresh: &str) -> Value {
    let name = |generation: u32| {
        format!("80_{}", consent.person.id(&format!("{refresh} {generation}"), 48))
    };
    let is_over =
        |name: &String| matches!(world.check(WeChat, Kind::Access, name), Err(Bad::Expired));
    let access = (0..).map(name).find(|name| !is_over(name)).expect("only so many were issued");
    json!({
        "access_token": world.reissue(Kind::Access, access, consent, ACCESS_LIFE),
        "expires_in": ACCESS_LIFE.as_secs(),
        "refresh_token": refresh,
        "openid": open_id(consent),
        "scope": format!("{},", consent.asked.scope),
    })
}

fn bearer(world: &World, query: &Pairs) -> Result<Consent, &'static str> {
    let consent =
        world.check(WeChat, Kind::Access, query.get("access_token")).map_err(|bad| match bad {
            Bad::Expired => "42001",
            _ => "40001",
        })?;
    ensure(query.get("openid") == open_id(&consent), "40003")?;
    Ok(consent)
}

fn user(consent: &Consent) -> Result<Value, &'static str> {
    ensure(consent.asked.scope != SILENT, "48001")?;
    Ok(json!({
        "openid": open_id(consent),
        "nickname": consent.person.nickname,
        "sex": 0, "language": "", "city": "", "province": "", "country": "",
        "headimgurl": format!("https://wechat.invalid/{}/132", consent.person.number),
        "privilege": [],
        "unionid": union_id(consent),
    }))
}

fn open_id(consent: &Consent) -> String {
    format!("o-{}", consent.person.id(consent.asked.app, 26))
}

fn union_id(consent: &Consent) -> String {
    format!("o_{}", consent.person.id("wechat", 26))
}
