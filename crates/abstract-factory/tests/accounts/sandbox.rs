//! The sandbox is worth only as much as it refuses.

use abstract_factory::{
    accounts::{oauth::*, sandbox::*, *},
    rest::{Client, RawReply, http::Method},
};

use crate::support::*;

#[tokio::test]
async fn consent_pages_refuse_what_the_providers_do() {
    let sandbox = Sandbox::start().await.unwrap();
    let wechat = sandbox.wechat(callback());
    let (qr, website) = wechat.consent_page(&Entry::Qr, "S1").unwrap();
    let (in_app, official) = wechat.consent_page(&Entry::InApp, "S1").unwrap();
    let qq = sandbox.qq(callback()).consent_page(&(), "S1").unwrap().0;
    let weibo = sandbox.weibo(callback()).consent_page(&(), "S1").unwrap().0;
    for (page, from, to, code) in [
        (&qr, "shop.test", "sub.shop.test", "10003"),
        (&qr, "snsapi_login", "snsapi_userinfo", "10005"),
        (&qr, "snsapi_login", "", "10010"),
        (&qr, website, "", "10012"),
        (&in_app, "S1", "", "10013"),
        (&in_app, official, website, "10016"),
        (&in_app, "S1", "a-b", "bad-state"),
        (&in_app, "S1", &"a".repeat(129), "bad-state"),
        (&in_app, "?", "?state=S1&", "wrong-order"),
        (&in_app, "#wechat_redirect", "", ""),
        (&qq, "%2Fcallback", "%2Fother", "100010"),
        (&qq, "%2Fcallback", "%2Fcallback%23x", "100010"),
        (&qq, "response_type=code", "", "100000"),
        (&qq, "client_id=1", "client_id=2", "100008"),
        (&qq, "state=S1", "", "no-state"),
        (&weibo, "%2Fcallback", "%2Fcallback%3Fx", "21322"),
        (&weibo, "client_id=1", "client_id=2", "21324"),
    ] {
        sandbox.approve(page, &Person::new(1, "")).unwrap();
        let spoilt = page.as_str().replace(from, to).parse().unwrap();
        assert_eq!(fault(sandbox.approve(&spoilt, &Person::new(1, ""))).1, code, "{spoilt}");
    }
}

#[tokio::test]
async fn codes_are_checked_and_work_once() {
    async fn check<P: Provider>(
        sandbox: &Sandbox,
        provider: P,
        request: P::Request,
        codes: [&str; 3],
    ) {
        let (page, app) = provider.consent_page(&request, "S").unwrap();
        let code = || {
            let query = sandbox.approve(&page, &Person::new(1, "")).unwrap();
            Fields::from_form(query.as_bytes()).unwrap().get("code").unwrap().to_owned()
        };
        let (used, old) = (code(), code());
        provider.exchange(app, &used).await.unwrap();
        sandbox.advance(std::time::Duration::from_mins(11));
        for (code, expected) in ["unknown", &used, &old].into_iter().zip(codes) {
            assert_eq!(fault(provider.exchange(app, code).await).1, expected);
        }
    }
    let sandbox = Sandbox::start().await.unwrap();
    check(&sandbox, sandbox.wechat(callback()), Entry::Qr, ["40029", "40163", "42003"]).await;
    check(&sandbox, sandbox.qq(callback()), (), ["100019", "100020", "100019"]).await;
    check(&sandbox, sandbox.weibo(callback()), (), ["21325"; 3]).await;
}

#[tokio::test]
async fn raw_calls_get_the_providers_own_shapes() {
    let world = World::new(Db::sqlite()).await;
    let code = world.begin_login(world.qq(), 1).await.get("code").unwrap().to_owned();
    let qq_token = format!(
        "oauth2.0/token?grant_type=authorization_code&client_id=101000001&client_secret=sandbox-secret&code={code}&redirect_uri={}",
        callback()
    );
    let wrong_secret =
        "oauth2/access_token?client_id=1000000001&client_secret=x&code=x&redirect_uri=x";
    for (service, method, path, status, expected) in [
        (Service::Qq, Method::GET, &*qq_token, 200, "&expires_in=5184000&refresh_token="),
        (Service::Qq, Method::GET, &qq_token, 200, r#"callback( {"error":100020,"#),
        (Service::Qq, Method::GET, &qq_token.replace("sandbox-secret", "x"), 200, "100009"),
        (Service::WeChat, Method::GET, "sns/auth?access_token=x", 200, r#""errcode":40001"#),
        (Service::WeChat, Method::GET, "sns/oauth2/access_token?appid=x", 200, "40013"),
        (Service::Weibo, Method::GET, wrong_secret, 404, "wrong method"),
        (Service::Weibo, Method::POST, wrong_secret, 401, "21324"),
        (Service::Weibo, Method::POST, "oauth2/access_token", 400, "21323"),
        (Service::Aliyun, Method::POST, "?SignName=x", 400, "IncompleteSignature"),
    ] {
        let client = Client::builder().base_url(world.sandbox.url(service)).build().unwrap();
        let reply: RawReply = client
            .request_url(method, path)
            .call()
            .await
            .unwrap_or_else(|e| e.reply().unwrap().clone());
        let text = reply.text().unwrap();
        assert!(reply.status() == status && text.contains(expected), "{path}: {reply} {text}");
    }
}
