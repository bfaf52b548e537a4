//! Lifetimes and limits: of codes, of sessions, and of failed logins.

use std::time::Duration;

use abstract_factory::accounts::*;

use crate::support::*;

on_both_stores!(
    a_code_expires_and_a_resend_replaces_it,
    a_code_takes_five_guesses,
    a_code_serves_one_purpose_family_and_recipient,
    sends_are_limited_by_minute_hour_and_day,
    waits_grow_alike_for_known_and_unknown_accounts,
    a_hundred_failures_lock_until_recovery,
    sessions_end_when_idle_or_old,
    what_has_expired_is_purged,
);

const DAY: u64 = 24 * 3600;

/// The wait that a refusal asks for, to the next ten seconds, as the real clock runs on too.
#[track_caller]
fn wait<T: std::fmt::Debug>(outcome: Result<T, Error>) -> u64 {
    let Err(Error::Throttled(wait)) = outcome else { panic!("{outcome:?} is no wait") };
    wait.as_secs().next_multiple_of(10)
}

async fn a_code_expires_and_a_resend_replaces_it(db: Db) {
    let world = World::new(db).await;
    let expired = world.begin_login(world.sms(), 1).await;
    world.wait(301);
    refused!(world.complete(world.sms(), &expired).await, Error::WrongCode);

    let old = world.begin_login(world.sms(), 1).await;
    let mut new = old.clone();
    while new.get("code") == old.get("code") {
        new = world.begin_login(world.sms(), 1).await;
    }
    world.wait(280);
    refused!(world.complete(world.sms(), &old).await, Error::WrongCode);
    let retyped = new.with("phone", "＋86 138-0000-0001");
    assert!(world.complete(world.sms(), &retyped).await.unwrap().is_new());
}

async fn a_code_takes_five_guesses(db: Db) {
    let world = World::new(db).await;
    let registration = world.sms().registration();
    for (user, guesses, works) in [(1, 4, true), (2, 5, false)] {
        let with = world.begin_registration(world.sms(), user).await;
        for _ in 0..guesses {
            // Another browser's guesses use up nothing.
            for visitor in [&world.visitor, &stranger()] {
                refused!(
                    registration.complete(visitor, read(&mistyped(&with))).await,
                    Error::WrongCode
                );
            }
        }
        assert_eq!(registration.complete(&world.visitor, read(&with)).await.is_ok(), works);
    }
}

async fn a_code_serves_one_purpose_family_and_recipient(db: Db) {
    let world = World::new(db).await;
    let with = world.begin_registration(world.sms(), 1).await.with("contact", "13800000001");
    let (sms, visitor) = (world.sms(), &world.visitor);
    refused!(world.complete(&sms, &with).await, Error::WrongCode);
    refused!(sms.recovery().complete(visitor, read(&with)).await, Error::WrongCode);
    refused!(
        world.password().registration().complete(visitor, read(&with)).await,
        Error::WrongCode
    );
    let anothers = with.clone().with("phone", "13800000002");
    refused!(sms.registration().complete(visitor, read(&anothers)).await, Error::WrongCode);
    sms.registration().complete(visitor, read(&with)).await.unwrap();
}

async fn sends_are_limited_by_minute_hour_and_day(db: Db) {
    let world = World::with(db, Policy::default()).await;
    let other = sms::SmsFactory::new(&world.other_server().await).recovery();
    let send = async || world.sms().login().begin(&stranger(), read(&details(1))).await;
    let mut waits = Vec::new();
    for _ in 0..10 {
        send().await.unwrap();
        let asked = wait(other.begin(&stranger(), "+86 138 0000 0001".parse().unwrap()).await);
        waits.push(asked.div_ceil(60));
        world.wait(asked.next_multiple_of(60));
    }
    assert_eq!(waits, [1, 1, 1, 1, 56, 1, 1, 1, 1, 22 * 60 + 56]);
    assert_eq!(send().await.unwrap(), Step::CodeSent(Duration::from_mins(5)));
}

async fn waits_grow_alike_for_known_and_unknown_accounts(db: Db) {
    let world = World::new(db).await;
    world.register(world.password(), 1).await.unwrap();
    let restarted = cheap_passwords(&world.other_server().await);
    for user in [1, 2] {
        let guess = details(user).with("password", "a guess");
        for _ in 0..4 {
            refused!(world.complete(world.password(), &guess).await, Error::Denied);
        }
        for expected in [30, 60, 120, 240, 480, 960, 1920, 3600, 3600] {
            refused!(world.complete(world.password(), &guess).await, Error::Denied);
            let respelled = details(user).with("contact", &format!(" USER{user}@Example.com"));
            assert_eq!(wait(world.complete(&restarted, &respelled).await), expected);
            world.wait(expected);
        }
    }
    world.login(world.password(), 1).await.unwrap();
    for _ in 0..5 {
        refused!(
            world.complete(&restarted, &details(1).with("password", "x")).await,
            Error::Denied
        );
    }
}

async fn a_hundred_failures_lock_until_recovery(db: Db) {
    let world = World::new(db).await;
    for factory in world.all(&world.accounts).into_iter().take(2).map(DynFactory::new) {
        world.register(&factory, 1).await.unwrap();
        let guess = details(1).with("password", "a guess").with("code", "000000");
        for _ in 0..100 {
            refused!(world.complete(&factory, &guess).await, Error::Denied | Error::WrongCode);
            world.wait(3600);
        }
        refused!(world.login(&factory, 1).await, Error::Locked);
        let with = world.begin_recovery(&factory, 1).await;
        factory.recovery().complete(&world.visitor, with).await.unwrap();
        world.login(&factory, 1).await.unwrap();
    }
}

#[tokio::test]
async fn a_registration_that_can_be_guessed_is_throttled_too() {
    struct Guessable;

    impl Registration for Guessable {
        type Request = ();
        type Credentials = ();
        type Outcome = Identity;

        async fn begin(&self, _: &Visitor, (): ()) -> Result<Step, Error> {
            Ok(Step::Ready)
        }

        async fn complete(&self, _: &Visitor, (): ()) -> Result<Identity, Error> {
            Err(Error::Denied)
        }

        fn claim(&self, (): &()) -> Option<String> {
            Some("badge 1".into())
        }
    }

    let world = World::new(Db::sqlite()).await;
    let host = world.login(world.sms(), 1).await.unwrap();
    let proxy = Proxy::new(&world.accounts, Family::new("staff"), Guessable);
    for _ in 0..5 {
        refused!(proxy.complete(&world.visitor, ()).await, Error::Denied);
    }
    refused!(proxy.complete_link(&world.visitor, host.session(), ()).await, Error::Throttled(_));
}

async fn sessions_end_when_idle_or_old(db: Db) {
    let world = World::new(db).await;
    let idle = world.login(world.sms(), 1).await.unwrap();
    let used = world.login(world.sms(), 1).await.unwrap();
    for days in [6, 12, 18, 24] {
        world.wait(6 * DAY);
        assert!(world.is_open(&used).await, "after {days} days");
    }
    assert!(!world.is_open(&idle).await);
    world.wait(6 * DAY);
    assert!(!world.is_open(&used).await);
    assert!(world.accounts.session(&Token::random()).await.unwrap().is_none());
}

async fn what_has_expired_is_purged(db: Db) {
    let world = World::with(db, Policy::default()).await;
    world.login(world.sms(), 1).await.unwrap();
    world.begin_login(world.sms(), 2).await;
    world.complete(world.password(), &details(3)).await.unwrap_err();
    // More than one batch.
    for _ in 0..520 {
        world.qq().login().begin(&world.visitor, ()).await.unwrap();
    }
    assert_eq!(world.accounts.purge().await.unwrap(), 0);
    world.wait(31 * DAY);
    let live = world.login(world.sms(), 1).await.unwrap();
    assert_eq!(world.accounts.purge().await.unwrap(), 525);
    for (table, left) in TABLES.into_iter().zip([1, 1, 1, 0, 0, 0, 1]) {
        assert_eq!(world.db.count(table).await, left, "{table}");
    }
    assert!(world.is_open(&live).await);

    world.wait(31 * DAY);
    let _started = world.other_server().await;
    let purged_unasked = async { while world.db.count("sessions").await > 0 {} };
    tokio::time::timeout(Duration::from_mins(1), purged_unasked).await.unwrap();
}
