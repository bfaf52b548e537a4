//! The router inside an app of its own. The command's tests go through each page.

use std::{net::SocketAddr, time::Duration};

use abstract_factory::{
    accounts::{
        sandbox::{Mishap, Person, Service},
        web::{SignIn, Site, User},
        *,
    },
    rest::{Client, RawReply, RequestBuilder, http::Method},
};
use axum::{Router, routing::get};
use futures_util::future::join_all;
use tokio::net::TcpListener;

use crate::support::*;

on_both_stores!(
    a_repeated_callback_signs_in_its_own_browser_with_one_exchange,
    a_double_click_sends_one_code_and_signs_in,
);

/// Serves an app with the pages at `/auth`, which are said to be at `said`, and gives its URL.
async fn serve(world: &World, said: &str, set_up: fn(web::Builder) -> web::Builder) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let site = Site::new(format!("{url}{said}")).unwrap();
    let wechat = world.sandbox.wechat(site.callback(&Family::WECHAT));
    let sign_in =
        set_up(SignIn::builder(&world.accounts, site).sms(world.sms()).provider(wechat)).build();
    let id = async |user: User| user.id().to_string();
    let app = Router::new()
        .nest("/shop", Router::new().route("/orders", get(id).post(id)))
        .route("/", get(async |user: Option<User>| user.is_some().to_string()))
        .nest("/auth", sign_in.router())
        .with_state(sign_in);
    let app = app.into_make_service_with_connect_info::<SocketAddr>();
    tokio::spawn(axum::serve(listener, app).into_future());
    url
}

/// It keeps cookies, and follows no redirect.
struct Browser {
    http: Client,
    csrf: String,
}

impl Browser {
    async fn new(url: &str) -> Self {
        let http = Client::builder().base_url(url).cookies(true).max_redirects(0);
        let http = http.call_timeout(Duration::from_mins(1)).build().unwrap();
        let mut browser = Self { http, csrf: String::new() };
        let form = browser.get("/auth/sms/login").await.text().unwrap();
        browser.csrf = form.split_once(r#"name="csrf" value=""#).unwrap().1[..64].into();
        browser
    }

    async fn get(&self, to: &str) -> RawReply {
        send(self.http.request_url(Method::GET, to)).await
    }

    fn post(&self, to: &str, form: &[(&str, &str)]) -> RequestBuilder {
        self.http.request_url(Method::POST, to).field("csrf", &self.csrf).field_map(form)
    }

    /// Approves on the page that `start` leads to, and gives the callback.
    async fn consent(&self, world: &World, start: &str) -> String {
        let page = location(&self.get(start).await).parse().unwrap();
        format!(
            "/auth/wechat/callback?{}",
            world.sandbox.approve(&page, &Person::new(1, "小明")).unwrap()
        )
    }

    async fn is_signed_in(&self) -> bool {
        self.get("/").await.bytes() == "true"
    }
}

async fn send(request: RequestBuilder) -> RawReply {
    request.call().await.unwrap_or_else(|error| error.reply().unwrap().clone())
}

#[track_caller]
fn location(reply: &RawReply) -> &str {
    assert_eq!(reply.status(), 303, "{:?}", reply.text());
    reply.headers()["location"].to_str().unwrap()
}

#[tokio::test]
async fn a_page_that_needs_a_user_sends_the_browser_to_sign_in_and_back() {
    let world = World::new(Db::sqlite()).await;
    let browser = Browser::new(&serve(&world, "/auth/", |pages| pages).await).await;
    const NEXT: &str = "?next=%2Fshop%2Forders%3Fpage%3D2";
    assert_eq!(location(&browser.get("/shop/orders?page=2").await), format!("/auth/account{NEXT}"));
    assert_eq!(send(browser.post("/shop/orders", &[])).await.status(), 401);
    let page = browser.get(&format!("/auth/account{NEXT}&from=a&from=%ff")).await.text().unwrap();
    let start = format!("/auth/wechat/login{NEXT}");
    assert!(page.contains(&start) && page.contains("/auth/style.css"), "{page}");

    let callback = browser.consent(&world, &start).await;
    assert_eq!(location(&browser.get(&callback).await), "/shop/orders?page=2");
    assert_eq!(send(browser.post("/shop/orders", &[])).await.bytes().len(), 32);
    let from_elsewhere = browser.post("/shop/orders", &[]).header("origin", "https://other.test");
    assert_eq!(send(from_elsewhere).await.status(), 403);
}

#[tokio::test]
async fn an_apps_layout_wraps_every_page_in_the_language_asked_for() {
    let world = World::new(Db::sqlite()).await;
    let own = |pages: web::Builder| {
        pages.layout(|page| {
            format!("[{} {}]{}", page.language().tag(), page.title(), page.content())
        })
    };
    let browser = Browser::new(&serve(&world, "/auth", own).await).await;
    assert!(browser.get("/auth").await.text().unwrap().starts_with("[en Sign in]<h1>"));
    let in_chinese = |request: RequestBuilder| send(request.header("accept-language", "zh-CN"));
    let missing = in_chinese(browser.http.request(Method::GET, "/auth/nope")).await;
    let text = missing.text().unwrap();
    assert!(
        missing.status() == 404 && text.starts_with("[zh-Hans ") && text.contains("没有这个页面。"),
        "{text}"
    );
    in_chinese(browser.post("/auth/sms/login", &[("phone", "13800138000")])).await;
    assert!(world.sandbox.outbox().letters()[0].text().contains("是您的登录验证码"));
}

#[tokio::test]
async fn a_router_that_is_not_where_its_site_says_is_an_error() {
    let world = World::new(Db::sqlite()).await;
    let http =
        Client::builder().base_url(serve(&world, "/login", |pages| pages).await).build().unwrap();
    assert_eq!(send(http.request(Method::GET, "/auth")).await.status(), 500);
    for bad in
        ["shop.test", "https://shop.test/?a", "https://bo@shop.test/", "https://shop.test//a"]
    {
        refused!(Site::new(bad), Error::Invalid { .. });
    }
}

async fn a_repeated_callback_signs_in_its_own_browser_with_one_exchange(db: Db) {
    let world = World::new(db).await;
    let url = serve(&world, "/auth", |pages| pages).await;
    let (browser, other) = (Browser::new(&url).await, Browser::new(&url).await);
    let callback = browser.consent(&world, "/auth/wechat/login?next=/shop/orders").await;

    // The browser hangs up on the first while WeChat is still answering.
    world.sandbox.inject(Service::WeChat, Mishap::Delay(Duration::from_millis(300)));
    tokio::select! {
        _ = browser.get(&callback) => {}
        () = async {
            while world.sandbox.calls(Service::WeChat).is_empty() {
                tokio::time::sleep(Duration::from_millis(5)).await;
            }
        } => {}
    }
    for _ in 0..2 {
        for reply in join_all([browser.get(&callback), browser.get(&callback)]).await {
            assert_eq!(location(&reply), "/shop/orders");
        }
    }
    assert_eq!(other.get(&callback).await.status(), 400);
    assert!(browser.is_signed_in().await && !other.is_signed_in().await);
    assert_eq!(world.sandbox.calls(Service::WeChat), ["sns/oauth2/access_token", "sns/userinfo"]);

    send(browser.post("/auth/logout", &[])).await;
    assert_eq!(browser.get(&callback).await.status(), 400);
    assert_eq!(world.db.count("sessions").await, 0);
}

async fn a_double_click_sends_one_code_and_signs_in(db: Db) {
    let world = World::with(db, Policy::default()).await;
    let browser = Browser::new(&serve(&world, "/auth", |pages| pages).await).await;
    let phone = ("phone", "13800138000");
    let ask = |once| send(browser.post("/auth/sms/login", &[phone, ("once", once)]));
    let (first, second) = tokio::join!(ask("a"), ask("a"));
    assert_eq!(location(&first), location(&second));
    for (page, status) in [(browser.get(location(&first)).await, 200), (ask("b").await, 429)] {
        assert!(page.status() == status && page.text().unwrap().contains(r#"name="code""#));
    }
    assert_eq!(
        location(&browser.get("/auth/sms/login/complete?phone=call+us").await),
        "/auth/sms/login"
    );

    let [letter] = &world.sandbox.outbox().letters()[..] else { panic!("one code is sent") };
    let form = [phone, ("code", letter.code().unwrap().expose())];
    let enter = || send(browser.post("/auth/sms/login/complete", &form));
    assert!(join_all([enter(), enter()]).await.iter().all(|reply| location(reply) == "/"));
    assert!(browser.is_signed_in().await && world.db.count("sessions").await == 1);
}

#[tokio::test]
async fn a_forwarded_address_counts_only_from_a_trusted_proxy() {
    let trusting: fn(web::Builder) -> _ =
        |pages| pages.trusted_proxy("127.0.0.0/8".parse().unwrap());
    for (set_up, expected) in
        [(trusting, [303, 303, 429, 429]), (|pages| pages, [303, 429, 429, 429])]
    {
        let policy = Policy::default().address_send_limits([(1, Duration::from_hours(1))]);
        let world = World::with(Db::sqlite(), policy).await;
        let browser = Browser::new(&serve(&world, "/auth", set_up).await).await;
        let forwarded =
            ["192.0.2.1", "192.0.2.2", "192.0.2.3, 192.0.2.1", "192.0.2.2:80, 127.0.0.9"];
        for ((chain, status), user) in forwarded.into_iter().zip(expected).zip(1..) {
            let request = browser.post("/auth/sms/login", &[("phone", &format!("138{user:08}"))]);
            assert_eq!(
                send(request.header("x-forwarded-for", chain)).await.status(),
                status,
                "{chain}"
            );
        }
    }
}
