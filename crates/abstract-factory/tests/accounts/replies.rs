//! Each reply shape and error code that the providers are known to send.

use abstract_factory::accounts::{
    sandbox::{Mishap, Service},
    *,
};
use serde_json::json;

use crate::support::*;

async fn login(world: &World, service: Service, replies: &[&str]) -> Result<SignedIn, Error> {
    for reply in replies {
        world.sandbox.inject(service, Mishap::Reply(reply.as_bytes().into()));
    }
    let at = [Service::WeChat, Service::Qq, Service::Weibo].iter().position(|one| *one == service);
    world.login(&world.all(&world.accounts)[2 + at.unwrap()], 1).await
}

/// Signs in, and compares the subject's end, the union id, the nickname and the avatar.
async fn check(service: Service, replies: &[&str], expected: [Option<&str>; 4]) {
    let world = World::new(Db::sqlite()).await;
    let account = world.account(&login(&world, service, replies).await.unwrap()).await;
    let (link, info) = (&account.links()[0], json!(account.info()));
    let user = link.subject().rsplit(':').next();
    assert_eq!(
        [user, link.union_id(), info["nickname"].as_str(), info["avatar"].as_str()],
        expected
    );
}

#[tokio::test]
async fn wechat_shapes() {
    let token = r#"{"access_token":"80_a","expires_in":7200,"refresh_token":"80_z","openid":"oA-1_x","scope":"snsapi_login","unionid":"oU"}"#;
    let user = r#"{"openid":"oA-1_x","nickname":"小明😀","sex":0,"city":"","headimgurl":"https:\/\/img.test\/132","privilege":[]}"#;
    let expected = [Some("oA-1_x"), Some("oU"), Some("小明😀"), Some("https://img.test/132")];
    check(Service::WeChat, &[token, user], expected).await;

    let token = r#"{"errcode":0,"errmsg":"ok","access_token":"a","expires_in":"7200","openid":"oA","scope":"snsapi_base,snsapi_userinfo,"}"#;
    for (nickname, kept) in
        [("a\u{1}b", Some("a b")), (r"a\u0000\u202eb", Some("ab")), (r"\ud83d", None)]
    {
        let user = format!(
            r#"{{"openid":"oA","nickname":"{nickname}","headimgurl":"","unionid":"oLate"}}"#
        );
        check(Service::WeChat, &[token, &user], [Some("oA"), Some("oLate"), kept, None]).await;
    }
    let user =
        json!({ "openid": "oA", "nickname": "长".repeat(999), "headimgurl": "javascript:1" });
    check(
        Service::WeChat,
        &[token, &user.to_string()],
        [Some("oA"), None, Some(&"长".repeat(64)), None],
    )
    .await;
}

#[tokio::test]
async fn qq_shapes() {
    let user = r#"{"ret":0,"msg":"","nickname":"小红 :);","gender":"男","figureurl_qq_1":"http://img.test/g?s=40","figureurl_qq_2":"","is_yellow_vip":"0"}"#;
    for (token, me) in [
        (
            "access_token=0A1B&expires_in=5184000&refresh_token=F9E8",
            "callback( {\"client_id\":\"101000001\",\"openid\":\"00FF\"} );\n",
        ),
        (
            r#"{"access_token":"0A1B","expires_in":"5184000"}"#,
            r#"{"client_id":101000001,"openid":"00FF"}"#,
        ),
        (
            "\u{feff}access_token=0A1B\r\n",
            "callback\t(\n{\"client_id\":\"101000001\",\"openid\":\"00FF\"}\r\n) ; ",
        ),
    ] {
        let expected = [Some("00FF"), None, Some("小红 :);"), Some("https://img.test/g?s=40")];
        check(Service::Qq, &[token, me, user], expected).await;
    }

    let world = World::new(Db::sqlite()).await;
    for error in [
        r#"callback( {"error":100020,"error_description":"code is reused error"} );"#,
        r#"{"error":100020}"#,
        "error=100020&error_description=code+is+reused",
        "code=100020&msg=reused",
    ] {
        assert_eq!(
            fault(login(&world, Service::Qq, &[error]).await),
            (Fault::Spent, "100020".into())
        );
    }
    let (token, me) = ("access_token=A", r#"{"client_id":"101000001","openid":"00FF"}"#);
    let outcome =
        login(&world, Service::Qq, &[token, me, r#"{"ret":-22,"msg":"openid is invalid"}"#]).await;
    assert_eq!(fault(outcome), (Fault::Refused, "-22".into()));
    let outcome = login(&world, Service::Qq, &[token, &me.replace("101000001", "7")]).await;
    assert!(outcome.unwrap_err().to_string().starts_with("QQ answered for another client_id"));
}

#[tokio::test]
async fn weibo_shapes() {
    let token = r#"{"access_token":"2.00D","remind_in":"2591999","expires_in":2591999,"uid":"7000000001","isRealName":"true"}"#;
    let user = r#"{"id":7000000001,"idstr":"7000000001","screen_name":"小刚","avatar_large":"https://img.test/180","status":{}}"#;
    let expected = [Some("7000000001"), None, Some("小刚"), Some("https://img.test/180")];
    check(Service::Weibo, &[token, user], expected).await;

    // A float would lose the last digit.
    let replies =
        [r#"{"access_token":"t","uid":9007199254740993}"#, r#"{"id":9007199254740993,"name":"n"}"#];
    check(Service::Weibo, &replies, [Some("9007199254740993"), None, Some("n"), None]).await;
}

#[tokio::test]
async fn error_codes_say_what_to_do() {
    use {Fault::*, Service::*};
    let world = World::new(Db::sqlite()).await;
    for (service, expected, codes) in [
        (WeChat, Spent, "40029 40163 42003 41008 40030 42002 42007"),
        (WeChat, TokenExpired, "42001 40001 40014"),
        (WeChat, Setup, "40013 40125 48001"),
        (WeChat, Limit, "45009"),
        (WeChat, Refused, "40003 99999"),
        (WeChat, Busy, "-1 45011"),
        (Qq, Setup, "100000 100001 100002 100004 100005 100006 100007"),
        (Qq, Setup, "100008 100009 100010 100011 100031 100048"),
        (Qq, Spent, "100019 100020 100021 100015 100030"),
        (Qq, TokenExpired, "100013 100014 100016"),
        (Qq, Busy, "1001 -6"),
        (Weibo, Spent, "21325"),
        (Weibo, Setup, "21324 21322 21323 21328 21321 21326 21329 21337 10004 10005 10014"),
        (Weibo, Down, "10002 10003 10010 10011"),
        (Weibo, TokenExpired, "21327 21332"),
        (Weibo, Busy, "21331 10001 10009"),
        (Weibo, Limit, "10022 10023 10024"),
    ] {
        for code in codes.split(' ') {
            let (before, tries) =
                (world.sandbox.calls(service).len(), if expected == Busy { 3 } else { 1 });
            (0..tries).for_each(|_| world.sandbox.inject(service, Mishap::Error(code.into())));
            assert_eq!(fault(login(&world, service, &[]).await), (expected, code.into()));
            assert_eq!(world.sandbox.calls(service).len() - before, tries, "{code}");
        }
    }
    world.sandbox.inject(WeChat, Mishap::Error("-1".into()));
    login(&world, WeChat, &[]).await.unwrap();
}
