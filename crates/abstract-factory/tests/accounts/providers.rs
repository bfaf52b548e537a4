//! The three providers' flows, against the sandbox.

use std::time::Duration;

use abstract_factory::accounts::{
    oauth::*,
    sandbox::{Mishap, Person, Service},
    *,
};

use crate::support::*;

on_both_stores!(
    a_state_is_bound_to_its_provider_and_expires,
    wechat_joins_its_two_apps_by_unionid,
    a_unionid_can_appear_later,
    a_failing_provider_leaves_no_account,
    expired_tokens_are_refreshed,
);

/// Each provider, and how many API calls its login makes.
fn providers(world: &World) -> [(DynFactory, Service, usize); 3] {
    [
        (DynFactory::new(world.wechat()), Service::WeChat, 2),
        (DynFactory::new(world.qq()), Service::Qq, 3),
        (DynFactory::new(world.weibo()), Service::Weibo, 2),
    ]
}

async fn page(world: &World, factory: impl Factory, request: &Fields) -> Url {
    let step = factory.login().begin(&world.visitor, read(request)).await.unwrap();
    let Step::Redirect(page) = step else { panic!("{step:?}") };
    page
}

async fn wechat_login(world: &World, entry: &str, person: Person) -> Result<SignedIn, Error> {
    let page = page(world, world.wechat(), &Fields::default().with("entry", entry)).await;
    let callback = Callback::from_query(&world.sandbox.approve(&page, &person)?)?;
    world.wechat().login().complete(&world.visitor, callback).await
}

#[test]
fn the_real_consent_pages_are_the_default() {
    let app = || App::new("A", "secret");
    let wechat = WeChat::new(callback()).website(app()).official_account(App::new("B", "secret"));
    let (qq, weibo) = (Qq::new(app(), callback()), Weibo::new(app(), callback()));
    let pages = [
        wechat.consent_page(&Entry::Qr, "S"),
        wechat.consent_page(&Entry::InApp, "S"),
        qq.consent_page(&(), "S"),
        weibo.consent_page(&(), "S"),
    ];
    assert_eq!(
        pages.map(|page| page
            .unwrap()
            .0
            .as_str()
            .replace("https%3A%2F%2Fshop.test%2Fcallback", "R")),
        [
            "https://open.weixin.qq.com/connect/qrconnect?appid=A&redirect_uri=R&response_type=code&scope=snsapi_login&state=S#wechat_redirect",
            "https://open.weixin.qq.com/connect/oauth2/authorize?appid=B&redirect_uri=R&response_type=code&scope=snsapi_userinfo&state=S#wechat_redirect",
            "https://graph.qq.com/oauth2.0/authorize?response_type=code&client_id=A&redirect_uri=R&state=S",
            "https://api.weibo.com/oauth2/authorize?client_id=A&redirect_uri=R&response_type=code&state=S",
        ]
    );
    // Only shown, never called.
    let shown = format!("{wechat:?}{qq:?}{weibo:?}");
    for api in ["https://api.weixin.qq.com/", "https://graph.qq.com/", "https://api.weibo.com/"] {
        assert!(shown.contains(api), "{shown}");
    }
    refused!(WeChat::new(callback()).consent_page(&Entry::InApp, "S"), Error::Invalid { .. });
    refused!(qq.base_urls(&callback(), &callback()), Error::Invalid { what: "base URL", .. });
}

async fn a_state_is_bound_to_its_provider_and_expires(db: Db) {
    let world = World::new(db).await;
    let with = world.begin_login(world.qq(), 1).await;
    refused!(world.complete(world.weibo(), &with).await, Error::WrongState);
    for state in ["", "forged", &Token::random().expose()] {
        refused!(
            world.complete(world.qq(), &with.clone().with("state", state)).await,
            Error::WrongState
        );
    }
    world.wait(601);
    refused!(world.complete(world.qq(), &with).await, Error::WrongState);
    assert!(
        world.sandbox.calls(Service::Qq).is_empty()
            && world.sandbox.calls(Service::Weibo).is_empty()
    );
}

#[tokio::test]
async fn every_kind_of_denial_is_understood() {
    let world = World::new(Db::sqlite()).await;
    for denial in ["", "code=authdeny", "usercancel=1", "error=access_denied&error_code=21330"] {
        let with = world.begin_login(world.wechat(), 1).await;
        let query = format!("{denial}&state={}", with.get("state").unwrap());
        let callback = Fields::from_form(query.as_bytes()).unwrap();
        refused!(world.complete(world.wechat(), &callback).await, Error::Declined);
        refused!(world.complete(world.wechat(), &with).await, Error::WrongState);
    }
    for (factory, service, _) in providers(&world) {
        let callback =
            world.sandbox.deny(&page(&world, &factory, &Fields::default()).await).unwrap();
        assert_eq!(callback.is_some(), service == Service::Weibo);
        if let Some(query) = callback {
            let callback = Fields::from_form(query.as_bytes()).unwrap();
            refused!(world.complete(&factory, &callback).await, Error::Declined);
        }
    }
    let failed =
        world.begin_login(world.weibo(), 1).await.with("error", "x").with("error_code", "21322");
    assert_eq!(
        fault(world.complete(world.weibo(), &failed).await),
        (Fault::Refused, "21322".into())
    );
    assert_eq!(world.db.count("users").await, 0);
}

async fn wechat_joins_its_two_apps_by_unionid(db: Db) {
    let world = World::new(db).await;
    let person = || Person::new(1, "小明");
    refused!(wechat_login(&world, "in-app", person().snapshot()).await, Error::SnapshotUser);
    assert_eq!(world.db.count("users").await, 0);

    let by_qr = wechat_login(&world, "qr", person()).await.unwrap();
    for entry in ["in-app", "silent"] {
        assert_eq!(id(&wechat_login(&world, entry, person()).await.unwrap()), id(&by_qr));
    }
    let account = world.account(&by_qr).await;
    let [a, b] = account.links() else { panic!("{account:?}") };
    assert!(a.subject() != b.subject() && a.union_id().is_some() && a.union_id() == b.union_id());
    let info = world.wechat().profile().get(by_qr.session()).await.unwrap();
    assert_eq!(info.nickname().unwrap().as_str(), "小明");
    // Two identities of one family are still only one way in.
    refused!(world.wechat().login().unlink(by_qr.session()).await, Error::LastFamily(_));
}

async fn a_unionid_can_appear_later(db: Db) {
    let world = World::new(db).await;
    let before = world.login(world.qq(), 1).await.unwrap();
    assert_eq!(world.account(&before).await.links()[0].union_id(), None);
    let qq = OAuthFactory::new(&world.accounts, world.sandbox.qq(callback()).with_union_id());
    assert_eq!(id(&world.login(qq, 1).await.unwrap()), id(&before));
    assert!(world.account(&before).await.links()[0].union_id().unwrap().starts_with("UID_"));

    let silent = wechat_login(&world, "silent", Person::new(2, "小明")).await.unwrap();
    assert_eq!(world.account(&silent).await.info(), &UserInfo::default());
    for entry in ["in-app", "qr"] {
        assert_eq!(
            id(&wechat_login(&world, entry, Person::new(2, "小明")).await.unwrap()),
            id(&silent)
        );
    }
}

async fn a_failing_provider_leaves_no_account(db: Db) {
    let world = World::new(db).await;
    let reply = |bytes: &[u8]| (Mishap::Reply(bytes.into()), Fault::Nonsense);
    let mishaps = [
        (Mishap::Down, Fault::Down),
        reply(b""),
        reply(b"<html lang=\xff>"),
        reply(b"[1]"),
        reply(br#"{"access_token":{},"openid":null,"uid":1.5}"#),
        reply(br#"{"access_token":"a\u0000b","openid":"a b","uid":"1","idstr":"2"}"#),
        reply(format!("{{\"a\":{}", "[".repeat(100_000)).as_bytes()),
        reply(&[b' '; 300_000]),
    ];
    for (factory, service, calls) in providers(&world) {
        for (at, (mishap, expected)) in
            (0..calls).flat_map(|at| mishaps.iter().map(move |m| (at, m)))
        {
            (0..at).for_each(|_| world.sandbox.inject(service, Mishap::None));
            world.sandbox.inject(service, mishap.clone());
            assert_eq!(
                fault(world.login(&factory, 1).await).0,
                *expected,
                "{service:?}, call {at}"
            );
        }
    }
    for table in TABLES {
        assert_eq!(world.db.count(table).await, 0, "{table}");
    }
}

#[tokio::test]
async fn a_known_user_signs_in_when_only_the_profile_call_fails() {
    let world = World::new(Db::sqlite()).await;
    for ((factory, service, calls), code) in
        providers(&world).into_iter().zip(["45009", "13002", "10023"])
    {
        let first = world.login(&factory, 1).await.unwrap();
        for mishap in [Mishap::Error(code.into()), Mishap::Down] {
            (1..calls).for_each(|_| world.sandbox.inject(service, Mishap::None));
            world.sandbox.inject(service, mishap);
            let account = world.account(&world.login(&factory, 1).await.unwrap()).await;
            assert_eq!(account.id(), id(&first));
            assert_eq!(account.info().nickname().unwrap().as_str(), NICKNAME);
        }
    }
}

#[tokio::test]
async fn a_slow_provider_is_not_sent_the_code_again() {
    let world = World::new(Db::sqlite()).await;
    let impatient = world.sandbox.wechat(callback()).timeout(Duration::from_secs(1));
    world.sandbox.inject(Service::WeChat, Mishap::Delay(Duration::from_mins(1)));
    assert_eq!(
        fault(world.login(OAuthFactory::new(&world.accounts, impatient), 1).await).0,
        Fault::Slow
    );
    assert_eq!(world.sandbox.calls(Service::WeChat), ["sns/oauth2/access_token"]);
}

#[tokio::test]
async fn a_provider_that_has_gone_is_down() {
    let world = World::new(Db::sqlite()).await;
    let closed = closed_port();
    let api = format!("http://{}/", closed.local_addr().unwrap()).parse().unwrap();
    let gone = world.sandbox.weibo(callback()).base_urls(&world.sandbox.url(Service::Weibo), &api);
    let outcome = world.login(OAuthFactory::new(&world.accounts, gone.unwrap()), 1).await;
    assert!(!format!("{outcome:?}").contains("sandbox-secret"));
    assert_eq!(fault(outcome).0, Fault::Down);
}

async fn expired_tokens_are_refreshed(db: Db) {
    let long = Duration::from_hours(24 * 365);
    let world = World::with(db, Policy::default().session_life(long).session_idle(long)).await;
    let mut asks = Vec::new();
    for (factory, ..) in providers(&world) {
        let signed_in = world.login(&factory, 1).await.unwrap();
        asks.push(async move || factory.profile().get(signed_in.session()).await);
    }
    let [wechat, qq, weibo] = &asks[..] else { unreachable!() };
    let last_calls =
        |service| world.sandbox.calls(service).into_iter().rev().take(2).collect::<Vec<_>>();

    let consent = page(&world, world.qq(), &Fields::default()).await;
    world.sandbox.approve(&consent, &Person::new(1, "renamed")).unwrap();
    world.wait(3 * 3600);
    assert_eq!(wechat().await.unwrap().nickname().unwrap().as_str(), "renamed");
    assert_eq!(last_calls(Service::WeChat), ["sns/userinfo", "sns/oauth2/refresh_token"]);
    wechat().await.unwrap();
    assert_eq!(last_calls(Service::WeChat), ["sns/userinfo", "sns/userinfo"]);
    world.sandbox.inject(Service::WeChat, Mishap::Error("40001".into()));
    wechat().await.unwrap();
    assert_eq!(last_calls(Service::WeChat), ["sns/userinfo", "sns/oauth2/refresh_token"]);

    // The second round works only if the first stored the next refresh token.
    for _ in 0..2 {
        world.wait(61 * 24 * 3600);
        qq().await.unwrap();
        assert_eq!(last_calls(Service::Qq), ["user/get_user_info", "oauth2.0/token"]);
    }
    assert_eq!(fault(wechat().await), (Fault::Spent, "42002".into()));
    assert_eq!(fault(weibo().await).0, Fault::TokenExpired);
}

#[tokio::test]
async fn unlinking_weibo_revokes_its_token_if_it_can() {
    let world = World::new(Db::sqlite()).await;
    let host = world.login(world.sms(), 1).await.unwrap();
    for (mishap, round) in [Mishap::None, Mishap::Down].into_iter().zip(1..) {
        world.link(world.weibo(), 1, &host).await.unwrap();
        world.sandbox.inject(Service::Weibo, mishap);
        DynFactory::new(AnyFactory::Weibo(world.weibo()))
            .login()
            .unlink(host.session())
            .await
            .unwrap();
        assert_eq!(world.sandbox.calls(Service::Weibo)[round * 3 - 1], "oauth2/revokeoauth2");
        assert_eq!(world.account(&host).await.links().len(), 1);
    }

    let weibo = world.sandbox.weibo(callback());
    let with = world.begin_login(world.weibo(), 1).await;
    let grant = weibo.exchange("", with.get("code").unwrap()).await.unwrap();
    weibo.revoke(&grant).await.unwrap();
    assert_eq!(fault(weibo.identify(&grant).await), (Fault::TokenExpired, "21332".into()));
    for (reply, works) in [(r#"{"result":true}"#, true), (r#"{"result":"false"}"#, false)] {
        world.sandbox.inject(Service::Weibo, Mishap::Reply(reply.into()));
        assert_eq!(weibo.revoke(&grant).await.is_ok(), works);
    }
}
