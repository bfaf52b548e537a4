use std::time::Duration;

use axum::response::Response;
use serde_json::{Value, json};

use super::{
    wire::{self, Call, Outcome, Pairs, ensure},
    world::{Asking, Bad, Consent, Kind, SECRET, Service::Qq, World},
};

pub(super) const APP: &str = "101000001";

const TOKEN_LIFE: Duration = Duration::from_hours(60 * 24);
const USER_INFO: &str = "user/get_user_info";

pub(super) fn ask(world: &World, query: &Pairs) -> Result<Asking, &'static str> {
    ensure(query.get("response_type") == "code", "100000")?;
    query.require(&[("client_id", "100001"), ("redirect_uri", "100010"), ("state", "no-state")])?;
    ensure(query.get("client_id") == APP, "100008")?;
    // The real QQ also refuses a port and `localhost`, which an app on loopback cannot do without.
    let callback = world.callback(Qq, query.get("redirect_uri"), |known, given| {
        (known.origin(), known.path(), None) == (given.origin(), given.path(), given.fragment())
    });
    Ok(Asking {
        service: Qq,
        app: APP,
        scope: "get_user_info".into(),
        callback: callback.ok_or("100010")?,
        state: Some(query.get("state").to_owned()),
        code_life: Duration::from_mins(10),
    })
}

pub(super) fn serve(world: &mut World, call: &Call<'_>) -> Outcome {
    let query = &call.pairs;
    Ok(match (call.method.as_str(), call.path) {
        ("GET" | "POST", "oauth2.0/token") => token(world, query)?,
        ("GET", "oauth2.0/me") => {
            let consent = bearer(world, query)?;
            let mut body = json!({ "client_id": APP, "openid": open_id(&consent) });
            if query.get("unionid") == "1" {
                body["unionid"] =
                    format!("UID_{}", consent.person.id("qq", 32).to_uppercase()).into();
            }
            padded(query, &body)
        }
        ("GET", USER_INFO) => answer(user(world, query)?),
        _ => wire::not_found(),
    })
}

pub(super) fn refuse(call: &Call<'_>, code: &str) -> Response {
    let code = wire::number(code);
    if call.path == USER_INFO {
        return answer(json!({ "ret": code, "msg": "refused" }));
    }
    padded(&call.pairs, &json!({ "error": code, "error_description": "refused" }))
}

fn answer(body: impl ToString) -> Response {
    wire::answer(200, "text/html", body)
}

fn padded(query: &Pairs, body: &Value) -> Response {
    if query.get("fmt") == "json" { answer(body) } else { answer(format!("callback( {body} );\n")) }
}

fn token(world: &mut World, query: &Pairs) -> Outcome {
    query.require(&[("client_id", "100001"), ("client_secret", "100002")])?;
    ensure(query.get("client_id") == APP, "100008")?;
    ensure(query.get("client_secret") == SECRET, "100009")?;
    let consent = match query.get("grant_type") {
        "authorization_code" => {
            query.require(&[("code", "100005")])?;
            let consent =
                world.spend(Qq, Kind::Code, query.get("code")).map_err(|bad| match bad {
                    Bad::Spent => "100020",
                    _ => "100019",
                })?;
            ensure(query.get("redirect_uri") == consent.asked.callback.as_str(), "100010")?;
            consent
        }
        "refresh_token" => {
            query.require(&[("refresh_token", "100006")])?;
            world.spend(Qq, Kind::Refresh, query.get("refresh_token")).map_err(|_| "100021")?
        }
        _ => return Err("100004"),
    };
    let mut pairs = vec![
        ("access_token", world.issue(Kind::Access, &consent, TOKEN_LIFE)),
        ("expires_in", TOKEN_LIFE.as_secs().to_string()),
        ("refresh_token", world.issue(Kind::Refresh, &consent, TOKEN_LIFE * 2)),
    ];
    pairs.extend((query.get("need_openid") == "1").then(|| ("openid", open_id(&consent))));
    Ok(match query.get("fmt") {
        "json" => answer(Value::from_iter(pairs)),
        _ => answer(form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()),
    })
}

fn bearer(world: &World, query: &Pairs) -> Result<Consent, &'static str> {
    query.require(&[("access_token", "100007")])?;
    world.check(Qq, Kind::Access, query.get("access_token")).map_err(|bad| match bad {
        Bad::Expired => "100014",
        _ => "100016",
    })
}

fn user(world: &World, query: &Pairs) -> Result<Value, &'static str> {
    let consent = bearer(world, query)?;
    ensure(query.get("oauth_consumer_key") == APP, "100008")?;
    ensure(query.get("openid") == open_id(&consent), "-22")?;
    Ok(json!({
        "ret": 0, "msg": "", "is_lost": 0,
        "nickname": consent.person.nickname,
        "gender": "男", "gender_type": 2, "province": "广东", "city": "深圳", "year": "1990",
        "figureurl_qq_1": format!("http://qq.invalid/g?k={}&s=40", consent.person.number),
        "figureurl_qq_2": "",
        "is_yellow_vip": "0",
    }))
}

fn open_id(consent: &Consent) -> String {
    consent.person.id(APP, 32).to_uppercase()
}
