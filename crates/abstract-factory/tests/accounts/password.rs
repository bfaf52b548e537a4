use std::num::NonZeroUsize;

use abstract_factory::accounts::{password::*, *};
use argon2::{Argon2, PasswordVerifier};

use crate::support::*;

on_both_stores!(
    a_change_needs_the_current_password_and_ends_other_sessions,
    a_new_cost_rehashes_at_the_next_login,
    a_login_that_races_a_recovery_opens_no_session,
);

const NEW: &str = "a different kettle entirely";
const HASH: &str = "SELECT password_hash FROM accounts_identities";

async fn a_change_needs_the_current_password_and_ends_other_sessions(db: Db) {
    let world = World::new(db).await;
    let (passwords, here) = (world.password(), world.register(world.password(), 1).await.unwrap());
    world.link(world.qq(), 1, &here).await.unwrap();
    let there = world.login(world.qq(), 1).await.unwrap();
    let change = async |current: &str, new: &str| {
        passwords.change_password(here.session(), current.parse()?, new.parse()?).await
    };
    refused!(change("a guess", NEW).await, Error::Denied);
    refused!(change(PASSWORD, "short").await, Error::WeakPassword(_));
    assert!(world.is_open(&there).await);

    change(PASSWORD, NEW).await.unwrap();
    assert!(world.is_open(&here).await && !world.is_open(&there).await);
    assert!(world.sandbox.outbox().letters()[0].text().contains("password was changed"));
    refused!(world.login(&passwords, 1).await, Error::Denied);
    world.complete(&passwords, &details(1).with("password", NEW)).await.unwrap();

    for _ in 0..5 {
        refused!(change("a guess", PASSWORD).await, Error::Denied);
    }
    refused!(change(NEW, PASSWORD).await, Error::Throttled(_));

    let with = world.begin_recovery(&passwords, 1).await;
    passwords.recovery().complete(&world.visitor, read(&with)).await.unwrap();
    assert!(world.sandbox.outbox().letters()[0].text().contains("sign in to it: password, QQ."));
    refused!(world.complete(&passwords, &details(1).with("password", NEW)).await, Error::Denied);
}

async fn a_new_cost_rehashes_at_the_next_login(db: Db) {
    let world = World::new(db).await;
    let signed_in = world.register(world.password(), 1).await.unwrap();
    let (cheap, standard) = (world.db.text(HASH).await, PasswordFactory::new(&world.accounts));
    assert!(cheap.starts_with("$argon2id$v=19$m=64,t=1,p=1$"), "{cheap}");
    refused!(world.complete(&standard, &details(1).with("password", NEW)).await, Error::Denied);
    assert_eq!(world.db.text(HASH).await, cheap);

    // Neither login's new hash is taken for a change of password by the other.
    let (a, b) = tokio::join!(world.login(&standard, 1), world.login(&standard, 1));
    assert_eq!(id(&a.unwrap()), id(&b.unwrap()));
    let rehashed = world.db.text(HASH).await;
    assert!(rehashed.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"), "{rehashed}");
    Argon2::default().verify_password(PASSWORD.as_bytes(), &*rehashed).unwrap();
    world.login(&standard, 1).await.unwrap();
    assert_eq!(world.db.text(HASH).await, rehashed);
    assert!(world.is_open(&signed_in).await);
}

async fn a_login_that_races_a_recovery_opens_no_session(db: Db) {
    let world = World::new(db).await;
    world.register(world.password(), 1).await.unwrap();
    let with = world.begin_recovery(world.password(), 1).await.with("password", NEW);
    // Its rehash is slow, and would put the old password back.
    let slow = world.password().hashing(Hashing::new(19456, 20).unwrap());
    let recovery = async {
        while world.db.count("failures").await == 0 && world.db.count("sessions").await < 2 {}
        world.password().recovery().complete(&world.visitor, read(&with)).await.unwrap();
    };
    let (login, ()) = tokio::join!(world.login(&slow, 1), recovery);
    assert!(matches!(login, Ok(_) | Err(Error::Denied)), "{login:?}");
    assert_eq!(world.db.count("sessions").await, 0);
    world.complete(world.password(), &with).await.unwrap();
}

#[tokio::test]
async fn weak_passwords_are_refused_without_spending_the_code() {
    let world = World::new(Db::sqlite()).await;
    let with = world.begin_registration(world.password(), 1).await;
    let set = async |min_length, password| {
        let registration = world.password().min_length(min_length).registration();
        registration.complete(&world.visitor, read(&with.clone().with("password", password))).await
    };
    use MinLength::{OnlyFactor, WithSecondFactor};
    for (min_length, password, weakness) in [
        (OnlyFactor, "fourteen chars", Weakness::Short(15)),
        (OnlyFactor, "十四个字的密码还是不够长的呀", Weakness::Short(15)),
        (OnlyFactor, "1qaz2wsx3edc4rfv", Weakness::Common),
        (OnlyFactor, "1QAZ2WSX3EDC4RFV", Weakness::Common),
        (OnlyFactor, "passwordpassword", Weakness::Common),
        (OnlyFactor, "123456789012345", Weakness::Common),
        (OnlyFactor, "茶茶茶茶茶茶茶茶茶茶茶茶茶茶茶", Weakness::Common),
        (OnlyFactor, "                ", Weakness::Common),
        (OnlyFactor, "abcdefghijklmno", Weakness::Common),
        (OnlyFactor, "ZYXWVUTSRQPONML", Weakness::Common),
        (OnlyFactor, "qwertyuiopasdfgh", Weakness::Common),
        (OnlyFactor, "asdfghjkl;'zxcvb", Weakness::Common),
        (OnlyFactor, "bcdefghijklmnop7!", Weakness::Common),
        (OnlyFactor, "aabbccddeeffgghh", Weakness::Common),
        (OnlyFactor, "a1b2c3d4e5f6g7h8", Weakness::Common),
        (OnlyFactor, "zaq1xsw2cde3vfr4", Weakness::Common),
        (OnlyFactor, "абвгдежзийклмно", Weakness::Common),
        (OnlyFactor, "User1@example.com", Weakness::OwnName),
        (WithSecondFactor, "x9#kq2m", Weakness::Short(8)),
        (WithSecondFactor, "iloveyou", Weakness::Common),
    ] {
        let outcome = set(min_length, password).await;
        assert!(
            matches!(outcome, Err(Error::WeakPassword(w)) if w == weakness),
            "{password}: {outcome:?}"
        );
    }
    set(OnlyFactor, "十五个字的密码就已经足够长了呀").await.unwrap();
}

#[tokio::test]
async fn a_password_is_normalised_and_otherwise_exact() {
    let world = World::new(Db::sqlite()).await;
    let long = format!("Caf\u{e9} {} end", (0..300).map(|n| n.to_string()).collect::<String>());
    let with = world.begin_registration(world.password(), 1).await.with("password", &long);
    world.password().registration().complete(&world.visitor, read(&with)).await.unwrap();
    for (password, works) in [
        (long.replace('\u{e9}', "e\u{301}"), true),
        (long.to_lowercase(), false),
        (format!("{long} "), false),
        (long.replace("end", "enD"), false),
    ] {
        let outcome =
            world.complete(world.password(), &details(1).with("password", &password)).await;
        assert_eq!(outcome.is_ok(), works);
    }
}

#[tokio::test]
async fn known_and_unknown_accounts_get_the_same_answers() {
    let world = World::new(Db::sqlite()).await;
    let passwords = world.password();
    world.register(&passwords, 1).await.unwrap();
    let mut seen = Vec::new();
    for user in [1, 2] {
        let guess = details(user).with("password", NEW).with("code", "000000");
        let sent = world.sandbox.outbox().letters().len();
        seen.push(format!(
            "{:?}",
            (
                world.complete(&passwords, &guess).await,
                passwords.registration().complete(&world.visitor, read(&guess)).await,
                passwords.recovery().complete(&world.visitor, read(&guess)).await,
                passwords.registration().begin(&world.visitor, read(&guess)).await,
                passwords.recovery().begin(&world.visitor, read(&guess)).await,
                world.sandbox.outbox().letters().len() - sent,
            )
        ));
    }
    assert_eq!(seen[0], seen[1]);
}

#[tokio::test]
async fn a_full_queue_refuses_at_once_and_counts_no_failure() {
    let world = World::new(Db::sqlite()).await;
    let hashing = Hashing::new(19456, 40).unwrap().at_once(NonZeroUsize::MIN).queue(0);
    let slow = world.password().hashing(hashing);
    let (a, b) = tokio::join!(world.login(&slow, 1), world.login(&slow, 1));
    let mut errors = [a, b].map(|outcome| format!("{:?}", outcome.unwrap_err()));
    errors.sort();
    assert_eq!(errors, ["Busy", "Denied"]);
    assert_eq!(world.db.text("SELECT CAST(count AS TEXT) FROM accounts_failures").await, "1");
    refused!(Hashing::new(1, 0), Error::Invalid { what: "hashing cost", .. });
}
