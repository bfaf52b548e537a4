use std::time::{Duration, SystemTime};

use axum::response::Response;
use serde_json::{Value, json};

use super::{
    wire::{self, Call, Outcome, ensure},
    world::{SECRET, World},
};
use crate::accounts::{Phone, message::signature, model::secret::random};

pub(super) const KEY_ID: &str = "SandboxAccessKeyId";
/// It has a space, a star, a tilde and Chinese, each of which a signature can get wrong.
pub(super) const SIGN_NAME: &str = "沙盒 Sandbox*~";
pub(super) const MAINLAND: &str = "SMS_100000001";
pub(super) const ABROAD: &str = "SMS_100000002";
pub(super) const NOTICE: &str = "SMS_100000003";
pub(super) const CHINESE: &str = "SMS_100000004";

const LIMITS: [(usize, Duration); 3] =
    [(1, Duration::from_mins(1)), (5, Duration::from_hours(1)), (10, Duration::from_hours(24))];

pub(super) fn serve(world: &mut World, call: &Call<'_>) -> Outcome {
    authenticate(world, call)?;
    let query = &call.pairs;
    query.require(&[
        ("PhoneNumbers", "MissingPhoneNumbers"),
        ("SignName", "MissingSignName"),
        ("TemplateCode", "MissingTemplateCode"),
    ])?;
    ensure(query.get("SignName") == SIGN_NAME, "isv.SMS_SIGNATURE_ILLEGAL")?;
    let phone = number(query.get("PhoneNumbers")).ok_or("isv.MOBILE_NUMBER_ILLEGAL")?;
    let (text, code) = match (query.get("TemplateCode"), phone.is_mainland()) {
        (NOTICE, true) => ("Your account's security settings changed.".to_owned(), None),
        (template @ (MAINLAND | CHINESE), true) | (template @ ABROAD, false) => {
            let code = variable(query.get("TemplateParam"))?;
            count(world, &phone)?;
            let text = if template == CHINESE {
                "是您的验证码，请勿泄露。"
            } else {
                "is your code. Do not share it."
            };
            (format!("{code} {text}"), code.parse().ok())
        }
        _ => return Err("isv.SMS_TEMPLATE_ILLEGAL"),
    };
    world.outbox.push(phone.into(), format!("【沙盒】{text}"), code);
    Ok(answer(200, json!({ "Message": "OK", "BizId": "900000000000000001^0", "Code": "OK" })))
}

pub(super) fn refuse(call: &Call<'_>, code: &str) -> Response {
    let status = if code.starts_with("isv.") || code.starts_with("isp.") { 200 } else { 400 };
    // The gateway has been seen to repeat the request, with the user's code in it.
    let message = format!("refused: {}", call.pairs.get("TemplateParam"));
    answer(status, json!({ "Message": message, "Code": code }))
}

fn answer(status: u16, mut body: Value) -> Response {
    body["RequestId"] = hex::encode_upper(random::<16>()).into();
    wire::answer(status, "application/json;charset=utf-8", body)
}

fn authenticate(world: &mut World, call: &Call<'_>) -> Result<(), &'static str> {
    let given = call.header("authorization");
    let part = |name| given.split([' ', ',']).find_map(|part| part.strip_prefix(name));
    let (key_id, signed) =
        part("Credential=").zip(part("SignedHeaders=")).ok_or("IncompleteSignature")?;
    ensure(key_id == KEY_ID, "InvalidAccessKeyId.NotFound")?;

    // A client may sign more headers than it must, so its own list is followed.
    let headers: Vec<_> = signed.split(';').map(|name| (name, call.header(name))).collect();
    let sent = call.headers.keys().map(|name| name.as_str());
    let mut required =
        sent.filter(|n| n.starts_with("x-acs-") || matches!(*n, "host" | "content-type"));
    ensure(
        required.all(|name| headers.iter().any(|(signed, _)| *signed == name)),
        "IncompleteSignature",
    )?;
    let query: Vec<_> = call.pairs.0.iter().map(|(name, value)| (&**name, &**value)).collect();
    let expected = signature::authorization(KEY_ID, SECRET, &query, &headers, call.body);
    let body_matches = call.header("x-acs-content-sha256") == signature::hash(call.body);
    ensure(given == expected && body_matches, "SignatureDoesNotMatch")?;

    let date = Some(call.header("x-acs-date")).filter(|date| !date.contains('.'));
    let date = date
        .and_then(|date| humantime::parse_rfc3339(date).ok())
        .ok_or("InvalidTimeStamp.Format")?;
    let skew = SystemTime::now().duration_since(date).unwrap_or_else(|ahead| ahead.duration());
    ensure(skew <= Duration::from_mins(15), "InvalidTimeStamp.Expired")?;
    let nonce = call.header("x-acs-signature-nonce");
    ensure(!nonce.is_empty(), "MissingSignatureNonce")?;
    ensure(world.nonces.insert(nonce.to_owned()), "SignatureNonceUsed")?;
    let action = (call.header("x-acs-action"), call.header("x-acs-version"));
    ensure(action == ("SendSms", "2017-05-25"), "InvalidAction.NotFound")
}

/// Aliyun takes a prefix and digits, and none of the noise that people type.
fn number(text: &str) -> Option<Phone> {
    let digits = text.strip_prefix('+').unwrap_or(text);
    let is_bare = digits.bytes().all(|b| b.is_ascii_digit());
    text.parse().or_else(|_| format!("+{digits}").parse()).ok().filter(|_| is_bare)
}

fn variable(json: &str) -> Result<String, &'static str> {
    ensure(!json.is_empty(), "isv.TEMPLATE_MISSING_PARAMETERS")?;
    let variables: Value = serde_json::from_str(json).map_err(|_| "isv.INVALID_JSON_PARAM")?;
    let code = variables.get("code").ok_or("isv.TEMPLATE_MISSING_PARAMETERS")?;
    let code = code.as_str().ok_or("isv.INVALID_JSON_PARAM")?;
    let fits = (4..=6).contains(&code.len()) && code.bytes().all(|b| b.is_ascii_alphanumeric());
    ensure(fits, "isv.INVALID_JSON_PARAM").map(|()| code.to_owned())
}

fn count(world: &mut World, phone: &Phone) -> Result<(), &'static str> {
    let now = world.now();
    let sent = world.texts.entry(phone.clone()).or_default();
    let within = |period| sent.iter().filter(|at| **at + period > now).count();
    ensure(
        LIMITS.iter().all(|(most, period)| within(*period) < *most),
        "isv.BUSINESS_LIMIT_CONTROL",
    )?;
    sent.push(now);
    Ok(())
}
