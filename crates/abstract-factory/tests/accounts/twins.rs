//! One person has one account, and the two that some have from the first release can be joined.

use std::time::{Duration, SystemTime};

use abstract_factory::accounts::*;
use serde_json::{Value, json};

use crate::support::*;

on_both_stores!(
    a_number_is_one_account_by_password_and_by_sms,
    a_password_and_a_code_at_once_make_one_account,
    wechat_by_qr_then_silently_then_in_app_is_one_account,
    two_accounts_with_data_are_joined_only_by_their_user,
    joining_needs_a_recent_sign_in_and_the_other_accounts_proof,
    the_twin_accounts_of_version_1_survive_and_can_be_joined,
);

fn entry(name: &str) -> Fields {
    Fields::default().with("entry", name)
}

async fn a_number_is_one_account_by_password_and_by_sms(db: Db) {
    let world = World::new(db).await;
    let (first, second) = (number("138 0000 0001"), number("+44 07700 900123"));
    let by_password = world.register_as(world.password(), &first).await.unwrap();
    let by_code = world.login_as(world.sms(), &first).await.unwrap();
    assert_eq!((id(&by_code), by_code.is_new()), (id(&by_password), false));

    let by_code = world.login_as(world.sms(), &second).await.unwrap();
    let respelled = number("+44 7700 900123");
    assert_eq!(id(&world.register_as(world.password(), &respelled).await.unwrap()), id(&by_code));
    assert_eq!(id(&world.login_as(world.password(), &second).await.unwrap()), id(&by_code));
    assert_eq!((world.db.count("users").await, world.db.count("identities").await), (2, 4));
}

async fn a_password_and_a_code_at_once_make_one_account(db: Db) {
    let world = World::new(db).await;
    for user in 1..=10 {
        let who = details(user).with("contact", &format!("138{user:08}"));
        let (registration, with_code) =
            (world.password().registration(), world.begin_login(world.sms(), user).await);
        let step = registration.begin(&world.visitor, read(&who)).await.unwrap();
        let with = who.with("code", world.answer(user, step).get("code").unwrap());
        let (a, b) = tokio::join!(
            registration.complete(&world.visitor, read(&with)),
            world.complete(world.sms(), &with_code)
        );
        assert_eq!(id(&a.unwrap()), id(&b.unwrap()));
    }
}

async fn wechat_by_qr_then_silently_then_in_app_is_one_account(db: Db) {
    let world = World::new(db).await;
    let by_qr = world.login_as(world.wechat(), &entry("qr")).await.unwrap();
    let silent = world.login_as(world.wechat(), &entry("silent")).await.unwrap();
    for name in ["in-app", "silent", "qr"] {
        assert_eq!(id(&world.login_as(world.wechat(), &entry(name)).await.unwrap()), id(&by_qr));
    }
    let moved = world.accounts.session(silent.token()).await.unwrap().unwrap();
    assert_eq!((moved.account(), world.account(&silent).await.id()), (id(&by_qr), id(&by_qr)));
}

async fn two_accounts_with_data_are_joined_only_by_their_user(db: Db) {
    let world = World::new(db).await;
    let by_qr = world.login_as(world.wechat(), &entry("qr")).await.unwrap();
    let silent = world.login_as(world.wechat(), &entry("silent")).await.unwrap();
    world.link(world.qq(), 1, &by_qr).await.unwrap();
    world.link(world.sms(), 1, &silent).await.unwrap();
    let in_app = world.login_as(world.wechat(), &entry("in-app")).await.unwrap();
    assert_eq!(id(&in_app), id(&silent));

    let joined = world.join(world.wechat(), &entry("in-app"), in_app.session()).await.unwrap();
    assert_eq!((joined, world.account(&in_app).await.links().len()), (id(&by_qr), 4));
    assert_eq!(id(&world.login(world.qq(), 1).await.unwrap()), id(&silent));
}

async fn joining_needs_a_recent_sign_in_and_the_other_accounts_proof(db: Db) {
    let world = World::new(db).await;
    let other = world.register(world.password(), 1).await.unwrap();
    let here = world.login(world.sms(), 1).await.unwrap();
    let join = async |who: Fields| world.join(world.password(), &who, here.session()).await;
    refused!(join(details(1).with("password", "a guess")).await, Error::Denied);
    refused!(world.join(world.sms(), &details(1), here.session()).await, Error::SameAccount);
    refused!(world.join(world.sms(), &details(2), here.session()).await, Error::NoAccount);

    // What was begun as a login or a link completes no join.
    let qq = world.qq();
    let step = qq.registration().begin_link(&world.visitor, here.session(), ()).await.unwrap();
    for with in [world.answer(1, step), world.begin_login(&qq, 1).await] {
        refused!(
            qq.login().complete_join(&world.visitor, here.session(), read(&with)).await,
            Error::WrongState
        );
    }
    world.accounts.suspend(id(&other)).await.unwrap();
    refused!(join(details(1)).await, Error::Suspended);
    world.wait(11 * 60);
    refused!(join(details(1)).await, Error::StaleSession);
}

/// The fixtures are dumps of what the first release wrote. Never change them.
async fn the_twin_accounts_of_version_1_survive_and_can_be_joined(db: Db) {
    // The world's own server would purge the sessions, once the real clock has passed their end.
    let mut world = World::new(Db::sqlite()).await;
    db.run(match db {
        Db::Sqlite(_) => include_str!("fixtures/version_1_twins.sqlite.sql"),
        Db::Postgres(_) => include_str!("fixtures/version_1_twins.postgres.sql"),
    })
    .await;
    let then = || SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_010);
    let builder = Accounts::builder(db.open().await.unwrap(), KEY.parse().unwrap()).clock(then);
    let builder = builder.policy(Policy::default().send_limits([])).sms(world.sandbox.outbox());
    world.accounts = builder.open().await.unwrap();

    let [password, sms, wechat, ..] = &world.all(&world.accounts);
    let mut sessions = Vec::new();
    for (name, factory, who) in [
        ("password", password, number("13800000001")),
        ("sms", sms, number("13800000001")),
        ("trunk", sms, number("+44 07700 900123")),
        ("no trunk", sms, number("+44 7700 900123")),
        ("trunk password", password, number("+33 6 39 98 12 34")),
        ("qr", wechat, entry("qr")),
        ("silent", wechat, entry("in-app")),
    ] {
        let fact = async |column| {
            db.text(&format!("SELECT {column} FROM facts WHERE name = '{name}'")).await
        };
        let token = fact("session").await.parse().unwrap();
        let session = world.accounts.session(&token).await.unwrap().unwrap();
        let account = world.accounts.account(session.account()).await.unwrap();
        assert_eq!(json!(account), fact("account").await.parse::<Value>().unwrap(), "{name}");
        assert_eq!(id(&world.login_as(factory, &who).await.unwrap()), account.id(), "{name}");
        sessions.push(session);
    }
    assert_eq!(db.count("users").await, 7);

    let shared = "13800000001".parse().unwrap();
    assert_eq!(world.accounts.find(&shared).await.unwrap().len(), 2);
    world.join(sms, &number("13800000001"), &sessions[0]).await.unwrap();
    let found = world.accounts.find(&shared).await.unwrap();
    assert!(
        matches!(&found[..], [one] if one.id() == sessions[0].account() && one.links().len() == 2)
    );
}
