//! What an app does to accounts: finding, suspending, deleting and importing them.

use std::sync::mpsc;

use abstract_factory::accounts::{password::PasswordHash, *};

use crate::support::*;

on_both_stores!(
    a_suspended_account_has_no_way_in_until_it_is_reinstated,
    a_deleted_account_leaves_nothing_and_the_app_is_told,
    imported_hashes_sign_in_and_are_replaced,
    an_import_is_whole_or_nothing,
);

/// With a combining accent, which this crate's own hashes never keep.
const OLD: &str = "old cafe\u{301}";
/// Of `OLD`, by Python's bcrypt and argon2-cffi. PHP writes the first as the third.
const HASHES: [&str; 6] = [
    "$2b$04$g5FOu7zZg92KNpMCxMGpPefxpRunv3neCF0XViRTEn4wl6VC7qg36",
    "$2a$04$ulh8oXLVoVQZ3JUA71.gRu9cXBWmQC4QXFLufCP9Vy56vtS6GebLu",
    "$2y$04$g5FOu7zZg92KNpMCxMGpPefxpRunv3neCF0XViRTEn4wl6VC7qg36",
    "$argon2i$v=19$m=64,t=2,p=2$c2FsdHNhbHQ$s+RSW5qPYcjFWnA3zgp2BQ",
    "$argon2id$v=19$m=100,t=1,p=3$c2FsdHNhbHRzYWx0$V6uyHiz3EOXRaS2xEBJ1Ti6Y4mpr9ofRVtPhgzCgmtVgpPOV/FdgGIdREXI/ZzO3Lfk/cLxBXvJRPa5BetKN2Q",
    "$argon2d$v=16$m=64,t=1,p=1$c2FsdHNhbHQ$eRV1Jb+VzNup/S8mYmaSLdCduXXdsVK2Xwt7EO6zW08",
];

async fn a_suspended_account_has_no_way_in_until_it_is_reinstated(db: Db) {
    let world = World::new(db).await;
    let signed_in = world.register_as(world.password(), &number("13800000001")).await.unwrap();
    world.link(world.qq(), 1, &signed_in).await.unwrap();
    world.accounts.suspend(id(&signed_in)).await.unwrap();
    let found = world.accounts.find(&"+86 138 0000 0001".parse().unwrap()).await.unwrap();
    assert!(matches!(&found[..], [one] if one.is_suspended()) && !world.is_open(&signed_in).await);

    let [password, sms, _, qq, _] = &world.all(&world.accounts);
    for factory in [password, sms, qq].repeat(6) {
        refused!(world.login_as(factory, &number("13800000001")).await, Error::Suspended);
    }
    refused!(
        world.complete(password, &number("13800000001").with("password", "x")).await,
        Error::Denied
    );
    world.accounts.reinstate(id(&signed_in)).await.unwrap();
    assert_eq!(id(&world.login(qq, 1).await.unwrap()), id(&signed_in));
}

async fn a_deleted_account_leaves_nothing_and_the_app_is_told(db: Db) {
    let (mut world, (listener, events)) = (World::new(db).await, mpsc::channel());
    let builder = Accounts::builder(world.db.open().await.unwrap(), KEY.parse().unwrap());
    let builder = builder.on_event(move |event| listener.send(event).unwrap());
    world.accounts = builder.clock(world.sandbox.clock()).open().await.unwrap();
    let (from, stale) =
        (world.login(world.qq(), 1).await.unwrap(), world.login(world.weibo(), 1).await.unwrap());
    world.join(world.qq(), &Fields::default(), stale.session()).await.unwrap();
    refused!(world.accounts.delete(id(&from)).await, Error::NoAccount);
    world.wait(11 * 60);
    refused!(world.accounts.delete_own(stale.session()).await, Error::StaleSession);

    let fresh = world.login(world.qq(), 1).await.unwrap();
    world.accounts.delete_own(fresh.session()).await.unwrap();
    let again = world.login(world.qq(), 1).await.unwrap();
    world.accounts.delete(id(&again)).await.unwrap();
    for table in ["users", "identities", "sessions"] {
        assert_eq!(world.db.count(table).await, 0, "{table}");
    }
    let (from, into) = (id(&from), id(&stale));
    assert_eq!(
        Vec::from_iter(events.try_iter()),
        [Event::Joined { from, into }, Event::Deleted(into), Event::Deleted(id(&again))]
    );
}

async fn imported_hashes_sign_in_and_are_replaced(db: Db) {
    let world = World::new(db).await;
    for (hash, user) in HASHES.into_iter().zip(1..) {
        let import = Import::default().password(read(&details(user)), hash.parse().unwrap());
        let account = world.accounts.import(import).await.unwrap();
        refused!(world.login(world.password(), user).await, Error::Denied);
        for typed in [OLD, "old caf\u{e9}"] {
            let with = details(user).with("password", typed);
            assert_eq!(id(&world.complete(world.password(), &with).await.unwrap()), account);
        }
    }
    let stored = world.db.run("SELECT password_hash FROM accounts_identities").await;
    assert!(stored.iter().all(|hash| hash.starts_with(b"$argon2id$v=19$m=64,t=1,p=1$")));
}

async fn an_import_is_whole_or_nothing(db: Db) {
    let (world, elsewhere) = (World::new(db).await, World::new(Db::sqlite()).await);
    let known = elsewhere.account(&elsewhere.login(elsewhere.wechat(), 1).await.unwrap()).await;
    let wechat = || Identity::new(known.links()[0].subject()).unwrap();
    let import = |user| Import::default().sms(read(&details(user))).link(Family::WECHAT, wechat());
    let account = world.accounts.import(import(1)).await.unwrap();
    assert_eq!(id(&world.login(world.wechat(), 1).await.unwrap()), account);
    assert_eq!(id(&world.login(world.sms(), 1).await.unwrap()), account);

    refused!(world.accounts.import(import(2)).await, Error::Taken);
    let bare_openid = Import::default().link(Family::QQ, Identity::new("00FF").unwrap());
    for bad in [Import::default(), bare_openid] {
        refused!(world.accounts.import(bad).await, Error::Invalid { .. });
    }
    assert_eq!((world.db.count("users").await, world.db.count("identities").await), (1, 2));
}

#[test]
fn a_hash_that_is_unknown_or_too_costly_is_refused() {
    let costly = [HASHES[0].replace("$04$", "$31$"), HASHES[3].replace("m=64", "m=4194304")];
    let unknown =
        ["5f4dcc3b5aa765d61d8327deb882cf99", "$2b$04$short", "$argon2id$v=19$m=64,t=1,p=1"];
    for text in unknown.into_iter().chain(costly.iter().map(String::as_str)) {
        refused!(text.parse::<PasswordHash>(), Error::Invalid { what: "password hash", .. });
    }
}
