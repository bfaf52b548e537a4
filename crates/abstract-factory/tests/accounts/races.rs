//! Fifty at once, spread over two servers on one database.

use abstract_factory::accounts::*;
use tokio::task::JoinSet;

use crate::support::*;

on_both_stores!(
    one_code_or_state_works_once,
    one_identifier_registers_once,
    simultaneous_first_sign_ins_make_one_account,
    simultaneous_guesses_get_no_extra_tries,
    simultaneous_right_passwords_all_sign_in,
    simultaneous_requests_send_one_code,
    the_last_two_families_cannot_both_go,
    a_refresh_token_that_works_once_serves_everyone,
    servers_can_start_together,
);

async fn race<T: Send + 'static, F>(attempt: impl FnMut(usize) -> F) -> (Vec<T>, Vec<Error>)
where
    F: Future<Output = Result<T, Error>> + Send + 'static,
{
    let (mut won, mut lost) = (Vec::new(), Vec::new());
    for outcome in (0..50).map(attempt).collect::<JoinSet<_>>().join_all().await {
        outcome.map_or_else(|error| lost.push(error), |value| won.push(value));
    }
    (won, lost)
}

/// Each family, on this server and on another.
async fn pairs(world: &World) -> Vec<[DynFactory; 2]> {
    let (here, there) = (world.all(&world.accounts), world.all(&world.other_server().await));
    here.into_iter().zip(there).map(|(a, b)| [a, b].map(DynFactory::new)).collect()
}

async fn one_code_or_state_works_once(db: Db) {
    let world = World::new(db).await;
    for pair in pairs(&world).await {
        let with = world.begin_registration(&pair[0], 1).await;
        let (won, lost) = race(|n| {
            let (registration, visitor, with) =
                (pair[n % 2].registration(), world.visitor.clone(), with.clone());
            async move { registration.complete(&visitor, with).await }
        })
        .await;
        assert_eq!(won.len(), 1);
        assert!(lost.iter().all(|e| matches!(e, Error::WrongCode | Error::WrongState)), "{lost:?}");
    }
    assert_eq!(world.db.count("users").await, 5);
}

async fn one_identifier_registers_once(db: Db) {
    let world = World::new(db).await;
    for pair in pairs(&world).await.split_off(2) {
        let mut proofs = Vec::new();
        for _ in 0..50 {
            proofs.push(world.begin_registration(&pair[0], 1).await);
        }
        let (won, lost) = race(|n| {
            let (registration, visitor, with) =
                (pair[n % 2].registration(), world.visitor.clone(), proofs[n].clone());
            async move { registration.complete(&visitor, with).await }
        })
        .await;
        assert_eq!(won.len(), 1);
        assert!(lost.iter().all(|error| matches!(error, Error::Taken)), "{lost:?}");
    }
    assert_eq!(world.db.count("users").await, 3);
}

async fn simultaneous_first_sign_ins_make_one_account(db: Db) {
    let world = World::new(db).await;
    let (pair, mut proofs) = (pairs(&world).await.swap_remove(2), Vec::new());
    // Two openids, which only their unionid joins.
    for entry in ["qr", "qr", "in-app", "in-app"].into_iter().cycle().take(50) {
        let step =
            pair[0].login().begin(&world.visitor, Fields::default().with("entry", entry)).await;
        proofs.push(world.answer(1, step.unwrap()));
    }
    let (won, lost) = race(|n| {
        let (login, visitor, with) =
            (pair[n % 2].login(), world.visitor.clone(), proofs[n].clone());
        async move { login.complete(&visitor, with).await }
    })
    .await;
    assert!(lost.is_empty(), "{lost:?}");
    assert_eq!(won.iter().filter(|signed_in| signed_in.is_new()).count(), 1);
    assert_eq!((world.db.count("users").await, world.db.count("identities").await), (1, 2));
}

async fn simultaneous_guesses_get_no_extra_tries(db: Db) {
    let world = World::new(db).await;
    let pair = pairs(&world).await.swap_remove(0);
    world.register(&pair[0], 1).await.unwrap();
    let (_, lost) = race(|n| {
        let login = pair[n % 2].login();
        async move { login.complete(&stranger(), details(1).with("password", "a guess")).await }
    })
    .await;
    assert_eq!(lost.iter().filter(|error| matches!(error, Error::Denied)).count(), 5);
    assert_eq!(lost.iter().filter(|error| matches!(error, Error::Throttled(_))).count(), 45);

    let wrong = mistyped(&world.begin_recovery(&pair[0], 1).await);
    race(|n| {
        let (recovery, visitor, with) =
            (pair[n % 2].recovery(), world.visitor.clone(), wrong.clone());
        async move { recovery.complete(&visitor, with).await }
    })
    .await;
    assert_eq!(world.db.text("SELECT CAST(attempts AS TEXT) FROM accounts_codes").await, "5");
}

async fn simultaneous_right_passwords_all_sign_in(db: Db) {
    let world = World::new(db).await;
    let pair = pairs(&world).await.swap_remove(0);
    world.register(&pair[0], 1).await.unwrap();
    let (_, lost) = race(|n| {
        let login = pair[n % 2].login();
        async move { login.complete(&stranger(), details(1)).await }
    })
    .await;
    assert!(lost.is_empty(), "{lost:?}");
}

async fn simultaneous_requests_send_one_code(db: Db) {
    let world = World::with(db, Policy::default()).await;
    let pair = pairs(&world).await.swap_remove(1);
    let (won, _) = race(|n| {
        let login = pair[n % 2].login();
        async move { login.begin(&stranger(), details(1)).await }
    })
    .await;
    assert_eq!((won.len(), world.sandbox.outbox().letters().len()), (1, 1));
}

async fn the_last_two_families_cannot_both_go(db: Db) {
    let world = World::new(db).await;
    let pairs = pairs(&world).await;
    let signed_in = world.register(&pairs[0][0], 1).await.unwrap();
    world.link(&pairs[1][0], 1, &signed_in).await.unwrap();
    let (won, _) = race(|n| {
        let (login, session) = (pairs[n % 2][n % 2].login(), signed_in.session().clone());
        async move { login.unlink(&session).await }
    })
    .await;
    assert_eq!((won.len(), world.account(&signed_in).await.links().len()), (1, 1));
}

async fn a_refresh_token_that_works_once_serves_everyone(db: Db) {
    let year = std::time::Duration::from_hours(365 * 24);
    let world = World::with(db, Policy::default().session_life(year).session_idle(year)).await;
    let pair = pairs(&world).await.swap_remove(3);
    let signed_in = world.register(&pair[0], 1).await.unwrap();
    world.wait(61 * 24 * 3600);
    let [here, there] = pair.map(|factory| factory.profile());
    let (a, b) = tokio::join!(here.get(signed_in.session()), there.get(signed_in.session()));
    assert_eq!(a.unwrap(), b.unwrap());
}

async fn servers_can_start_together(db: Db) {
    let (a, b, c, d) = tokio::join!(db.open(), db.open(), db.open(), db.open());
    let (folder, stores) = (tempfile::tempdir().unwrap(), [a, b, c, d].map(Result::unwrap));
    let start = async |store: Store| {
        let key = store.key_file(folder.path().join("key")).await.unwrap();
        Accounts::builder(store, key).open().await.unwrap();
    };
    let [a, b, c, d] = stores.map(start);
    tokio::join!(a, b, c, d);
    assert_eq!(db.count("schema").await, 2);
}
