use abstract_factory::accounts::{
    oauth::Callback,
    password::NewPassword,
    sandbox::{Mishap, Service},
    *,
};

use crate::support::*;

on_both_stores!(no_secret_is_stored_readable_or_shown);

const ACCESS: &str = "access-7f3a9c";
const REFRESH: &str = "refresh-51be02";

async fn no_secret_is_stored_readable_or_shown(db: Db) {
    let world = World::new(db).await;
    let signed_in = world.register(world.password(), 1).await.unwrap();
    let tokens = format!(
        r#"{{"access_token":"{ACCESS}","refresh_token":"{REFRESH}","openid":"o","scope":"snsapi_base"}}"#
    );
    world.sandbox.inject(Service::WeChat, Mishap::Reply(tokens.into()));
    world.link(world.wechat(), 1, &signed_in).await.unwrap();
    let recovery = world.begin_recovery(world.password(), 1).await;
    let callback = world.begin_login(world.weibo(), 1).await;
    // Weibo's error text repeats the code.
    let refused = world.begin_login(world.weibo(), 1).await;
    world.sandbox.inject(Service::Weibo, Mishap::Error("21325".into()));
    let error = world.complete(world.weibo(), &refused).await.unwrap_err();

    let mut stored = Vec::new();
    for table in TABLES.into_iter().chain(["key"]) {
        stored.extend(world.db.run(&format!("SELECT * FROM accounts_{table}")).await.join(&b' '));
    }
    let shown = format!(
        "{error} {:?}",
        (
            (&error, &signed_in, &recovery, &callback, &world.visitor, KEY.parse::<Key>()),
            (read::<NewPassword>(&recovery), read::<Callback<oauth::Weibo>>(&callback)),
            (world.all(&world.accounts), world.sandbox.aliyun(), world.sandbox.outbox()),
            Grant::new("app", "user", ACCESS).renewal(Some(REFRESH), None),
        )
    );
    let holds =
        |haystack: &[u8], needle: &[u8]| haystack.windows(needle.len()).any(|w| w == needle);
    assert!(holds(&stored, b"user1@example.com") && shown.contains("user1@example.com"));
    let session = signed_in.token().expose();
    let codes = [&recovery, &callback, &refused].map(|fields| fields.get("code").unwrap());
    let fixed = [
        PASSWORD,
        KEY,
        ACCESS,
        REFRESH,
        "sandbox-secret",
        &session,
        callback.get("state").unwrap(),
    ];
    for secret in fixed.into_iter().chain(codes) {
        assert!(!shown.contains(secret), "{secret} is in {shown}");
        assert!(!holds(&stored, secret.as_bytes()), "{secret} is stored");
        let raw = hex::decode(secret).ok().filter(|raw| raw.len() > 8);
        assert!(!raw.is_some_and(|raw| holds(&stored, &raw)), "{secret} is stored as bytes");
    }
}
