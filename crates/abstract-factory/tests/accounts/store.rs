//! Opening a database: its version and its key.

use std::{
    fs,
    time::{Duration, SystemTime},
};

use abstract_factory::accounts::{
    oauth::OAuthFactory,
    sandbox::{Mishap, Sandbox, Service},
    *,
};

use crate::support::*;

on_both_stores!(
    a_database_of_version_1_opens,
    a_newer_database_is_refused_untouched,
    the_key_must_be_the_first_one,
);

/// The fixtures are dumps of what the first release wrote. Never change them, or this test's facts.
async fn a_database_of_version_1_opens(db: Db) {
    db.run(match db {
        Db::Sqlite(_) => include_str!("fixtures/version_1.sqlite.sql"),
        Db::Postgres(_) => include_str!("fixtures/version_1.postgres.sql"),
    })
    .await;
    let then = || SystemTime::UNIX_EPOCH + Duration::from_secs(1_800_000_010);
    let builder = Accounts::builder(db.open().await.unwrap(), KEY.parse().unwrap());
    let accounts = builder.clock(then).open().await.unwrap();
    let fact =
        async |name| db.text(&format!("SELECT value FROM facts WHERE name = '{name}'")).await;

    let session = accounts.session(&fact("session").await.parse().unwrap()).await.unwrap().unwrap();
    let account = accounts.account(session.account()).await.unwrap();
    assert_eq!(account.info().nickname().unwrap().as_str(), "小明😀");
    assert_eq!(account.links().len(), 5);

    let visitor = Visitor::new(&KEY.parse().unwrap());
    let by_password =
        cheap_passwords(&accounts).login().complete(&visitor, read(&details(1))).await;
    assert_eq!(id(&by_password.unwrap()), account.id());
    let with_code = read(&details(1).with("code", &fact("code").await));
    let by_code = sms::SmsFactory::new(&accounts).login().complete(&visitor, with_code).await;
    assert_eq!(id(&by_code.unwrap()), account.id());
    let throttled = cheap_passwords(&accounts).login().complete(&visitor, read(&details(2))).await;
    refused!(throttled, Error::Throttled(_));

    // The provider is asked only if the stored grant can be decrypted and read.
    let sandbox = Sandbox::start().await.unwrap();
    sandbox.inject(Service::Qq, Mishap::Reply(br#"{"ret":0}"#.into()));
    OAuthFactory::new(&accounts, sandbox.qq(callback())).profile().get(&session).await.unwrap();
    assert_eq!(sandbox.calls(Service::Qq), ["user/get_user_info"]);
}

async fn a_newer_database_is_refused_untouched(db: Db) {
    db.run(
        "CREATE TABLE accounts_schema (version BIGINT); INSERT INTO accounts_schema VALUES (9999)",
    )
    .await;
    let files = || {
        let folder = fs::read_dir(db.file()?.parent()?).unwrap();
        Some(folder.map(|file| fs::read(file.unwrap().path()).unwrap()).collect::<Vec<_>>())
    };
    let before = files();
    refused!(db.open().await, Error::NewerSchema { found: 9999, .. });
    assert!(files() == before);
    assert_eq!(db.count("schema").await, 1);
}

async fn the_key_must_be_the_first_one(db: Db) {
    let (folder, store) = (tempfile::tempdir().unwrap(), db.open().await.unwrap());
    let (path, lost) = (folder.path().join("key"), folder.path().join("lost"));
    let open = async |key| Accounts::builder(store.clone(), key).open().await;
    open(store.key_file(&path).await.unwrap()).await.unwrap();
    open(fs::read_to_string(&path).unwrap().parse().unwrap()).await.unwrap();
    refused!(open(Key::random()).await, Error::WrongKey);

    refused!(store.key_file(&lost).await, Error::KeyFile { .. });
    assert!(!lost.exists());
    fs::write(&lost, "too short").unwrap();
    refused!(store.key_file(&lost).await, Error::KeyFile { .. });

    #[cfg(unix)]
    for file in db.file().into_iter().chain([path]) {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(fs::metadata(file).unwrap().permissions().mode() & 0o777, 0o600);
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL: run .ci/needs/postgres.sh"]
async fn a_postgres_role_that_cannot_change_the_schema_opens_a_migrated_database() {
    let db = Db::postgres().await;
    let Db::Postgres(url) = &db else { unreachable!() };
    let role = db.text("SELECT CAST(current_schema() AS TEXT)").await;
    db.run(&format!("CREATE ROLE {role}; GRANT USAGE ON SCHEMA {role} TO {role}")).await;
    let limited = Db::Postgres(format!("{url}%20-c%20role%3D{role}"));
    let error = limited.open().await.unwrap_err().to_string();
    assert!(error.contains("migration 1 must be applied by the tables' owner"), "{error}");

    db.open().await.unwrap();
    let rights = "SELECT, INSERT, UPDATE, DELETE";
    db.run(&format!("GRANT {rights} ON ALL TABLES IN SCHEMA {role} TO {role}")).await;
    let world = World::new(limited).await;
    assert!(world.is_open(&world.login(world.sms(), 1).await.unwrap()).await);
}

#[tokio::test]
async fn a_lost_key_costs_no_account() {
    let world = World::new(Db::sqlite()).await;
    let signed_in = world.register(world.password(), 1).await.unwrap();
    world.link(world.qq(), 1, &signed_in).await.unwrap();
    world.db.run("DELETE FROM accounts_key").await;
    let rekeyed =
        Accounts::builder(world.db.open().await.unwrap(), Key::random()).open().await.unwrap();
    let [password, _, _, qq, _] = world.all(&rekeyed);
    assert_eq!(id(&world.login(password, 1).await.unwrap()), id(&signed_in));
    assert_eq!(fault(qq.profile().get(signed_in.session()).await).0, Fault::TokenExpired);
    world.login(&qq, 1).await.unwrap();
    qq.profile().get(signed_in.session()).await.unwrap();
}

#[tokio::test]
async fn what_is_no_database_is_refused_and_left_alone() {
    let (db, text) = (Db::sqlite(), "a shopping list\n".repeat(100));
    let file = db.file().unwrap();
    fs::write(&file, &text).unwrap();
    for (path, expected) in [
        (file.clone(), "not a database"),
        (file.with_file_name(""), "a directory"),
        (file.with_file_name("missing/accounts.db"), "missing/accounts.db"),
    ] {
        let error = Store::sqlite(path).await.unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
    assert_eq!(fs::read_to_string(file).unwrap(), text);
    let error = Store::postgres("postgres://me:hunter2@[bad").await.unwrap_err();
    assert!(!format!("{error} {error:?}").contains("hunter2"));
}
