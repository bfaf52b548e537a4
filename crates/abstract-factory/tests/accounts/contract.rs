//! What every family must do, in every form, on both stores.

use abstract_factory::accounts::*;

use crate::support::*;

on_both_stores!(password, sms, wechat, qq, weibo, enum_form, dyn_form);

async fn password(db: Db) {
    let world = World::new(db).await;
    contract(&world, world.password(), 0).await;
}

async fn sms(db: Db) {
    let world = World::new(db).await;
    contract(&world, world.sms(), 0).await;
}

async fn wechat(db: Db) {
    let world = World::new(db).await;
    contract(&world, world.wechat(), 0).await;
}

async fn qq(db: Db) {
    let world = World::new(db).await;
    contract(&world, Box::new(world.qq()), 0).await;
}

async fn weibo(db: Db) {
    let world = World::new(db).await;
    contract(&world, world.weibo(), 0).await;
}

async fn enum_form(db: Db) {
    let world = World::new(db).await;
    for (factory, round) in world.all(&world.accounts).into_iter().zip(0..) {
        contract(&world, factory, round * 10).await;
    }
}

async fn dyn_form(db: Db) {
    let world = World::new(db).await;
    let families = Families::from_iter(world.all(&world.accounts).map(DynFactory::new));
    for (name, round) in ["password", "SMS", "WeChat", "qq", "weibo"].into_iter().zip(0..) {
        contract(&world, families.get(name).unwrap(), round * 10).await;
    }
    let unknown = families.get("wechta").unwrap_err().to_string();
    assert!(unknown.contains(r#"did you mean "wechat"?"#), "{unknown}");
}

/// Uses the ten users from `first` on.
async fn contract(world: &World, factory: impl Factory, first: u32) {
    let other = DynFactory::new(
        world
            .all(&world.accounts)
            .into_iter()
            .find(|other| other.family() != factory.family())
            .unwrap(),
    );
    signs_in_and_out(world, &factory, first).await;
    keeps_a_profile(world, &factory, &other, first + 2).await;
    recovers(world, &factory, first + 3).await;
    links(world, &factory, &other, first + 4).await;
    unlinks(world, &factory, &other, first + 7).await;
}

async fn signs_in_and_out(world: &World, factory: &impl Factory, user: u32) {
    let with = world.begin_registration(factory, user).await;
    let registration = factory.registration();
    let elsewhere = registration.complete(&stranger(), read(&with)).await;
    refused!(elsewhere, Error::WrongCode | Error::WrongState);
    let first = registration.complete(&world.visitor, read(&with)).await.unwrap();
    let replayed = registration.complete(&world.visitor, read(&with)).await;
    refused!(replayed, Error::WrongCode | Error::WrongState);
    refused!(world.register(factory, user).await, Error::Taken);

    let second = world.login(factory, user).await.unwrap();
    assert_eq!((first.is_new(), second.is_new(), id(&first)), (true, false, id(&second)));
    assert_ne!(first.token().expose(), second.token().expose());
    let token = second.token().expose().parse().unwrap();
    let session = world.accounts.session(&token).await.unwrap().unwrap();
    assert_eq!((session.account(), session.family()), (id(&first), &factory.family()));
    // The two have the same nickname, where they have one.
    assert_ne!(id(&world.register(factory, user + 1).await.unwrap()), id(&first));

    factory.login().logout(&token).await.unwrap();
    factory.login().logout(&token).await.unwrap();
    assert!(world.is_open(&first).await && !world.is_open(&second).await);
    refused!(factory.profile().get(&session).await, Error::SignedOut);
    refused!(factory.profile().save(&session, UserInfo::default()).await, Error::SignedOut);
}

async fn keeps_a_profile(world: &World, factory: &impl Factory, other: &DynFactory, user: u32) {
    let (signed_in, profile) = (world.register(factory, user).await.unwrap(), factory.profile());
    let before = profile.get(signed_in.session()).await.unwrap();
    let is_local = [Family::PASSWORD, Family::SMS].contains(&factory.family());
    assert_eq!(before.nickname().map(Nickname::as_str), (!is_local).then_some(NICKNAME));

    let saved = UserInfo::new("'; DROP TABLE 茶".parse().ok(), before.avatar().cloned());
    profile
        .save(signed_in.session(), UserInfo::new(saved.nickname().cloned(), None))
        .await
        .unwrap();
    let again = world.login(factory, user).await.unwrap();
    assert_eq!(profile.get(again.session()).await.unwrap(), saved);
    assert_eq!(world.account(&again).await.info(), &saved);
    refused!(other.profile().get(again.session()).await, Error::NotLinked(_));
}

async fn recovers(world: &World, factory: &impl Factory, user: u32) {
    let (signed_in, recovery) = (world.register(factory, user).await.unwrap(), factory.recovery());
    let step = recovery.begin(&world.visitor, read(&details(user))).await.unwrap();
    assert!(world.is_open(&signed_in).await);
    if let Step::Elsewhere(page) = step {
        assert!(
            page.as_str().starts_with("https://")
                && page.as_str().contains(factory.family().as_str())
        );
        let outcome = recovery.complete(&world.visitor, read(&details(user))).await;
        return refused!(outcome, Error::RecoverElsewhere(ref url) if **url == page);
    }
    let with = world.answer(user, step);
    refused!(recovery.complete(&world.visitor, read(&mistyped(&with))).await, Error::WrongCode);
    recovery.complete(&world.visitor, read(&with)).await.unwrap();
    refused!(recovery.complete(&world.visitor, read(&with)).await, Error::WrongCode);
    assert!(!world.is_open(&signed_in).await);
    assert!(world.sandbox.outbox().letters()[0].text().contains("was recovered"));
    assert_eq!(id(&world.login(factory, user).await.unwrap()), id(&signed_in));

    let nobodys = world.begin_recovery(factory, 9999).await;
    refused!(recovery.complete(&world.visitor, read(&nobodys)).await, Error::NoAccount);
}

async fn links(world: &World, factory: &impl Factory, other: &DynFactory, user: u32) {
    let (host, registration) = (world.register(other, user).await.unwrap(), factory.registration());
    let rival = world.register(factory, user + 1).await.unwrap();
    refused!(world.link(factory, user + 1, &host).await, Error::Taken);

    // What was begun as a link completes nothing else, and nothing else completes a link.
    let step = registration.begin_link(&world.visitor, host.session(), read(&details(user))).await;
    let with = world.answer(user, step.unwrap());
    let as_new = registration.complete(&world.visitor, read(&with)).await;
    refused!(as_new, Error::WrongCode | Error::WrongState);
    let for_rival = registration.complete_link(&world.visitor, rival.session(), read(&with)).await;
    refused!(for_rival, Error::WrongCode | Error::WrongState);
    let planted = world.begin_registration(factory, user + 2).await;
    let planted = registration.complete_link(&world.visitor, host.session(), read(&planted)).await;
    refused!(planted, Error::WrongCode | Error::WrongState);

    registration.complete_link(&world.visitor, host.session(), read(&with)).await.unwrap();
    assert_eq!(id(&world.login(factory, user).await.unwrap()), id(&host));
    refused!(world.link(factory, user + 2, &host).await, Error::AlreadyLinked(_));
}

async fn unlinks(world: &World, factory: &impl Factory, other: &DynFactory, user: u32) {
    let (login, stale) = (factory.login(), world.register(factory, user).await.unwrap());
    refused!(login.unlink(stale.session()).await, Error::LastFamily(_));
    world.link(other, user, &stale).await.unwrap();
    world.wait(11 * 60);
    refused!(login.unlink(stale.session()).await, Error::StaleSession);

    let fresh = world.login(other, user).await.unwrap();
    login.unlink(fresh.session()).await.unwrap();
    assert!(world.is_open(&fresh).await && !world.is_open(&stale).await);
    refused!(login.unlink(fresh.session()).await, Error::NotLinked(_));
    refused!(other.login().unlink(fresh.session()).await, Error::LastFamily(_));

    // A link that is under way dies with its session.
    let registration = factory.registration();
    let step = registration.begin_link(&world.visitor, fresh.session(), read(&details(user))).await;
    let with = world.answer(user, step.unwrap());
    login.logout(fresh.token()).await.unwrap();
    let late = registration.complete_link(&world.visitor, fresh.session(), read(&with)).await;
    refused!(late, Error::SignedOut);
    assert_ne!(id(&world.register(factory, user).await.unwrap()), id(&fresh));

    let old = world.login(other, user).await.unwrap();
    world.wait(11 * 60);
    refused!(world.link(factory, user + 1, &old).await, Error::StaleSession);
}
