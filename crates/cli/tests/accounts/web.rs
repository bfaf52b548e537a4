use std::fs;

use serde_json::json;
use tempfile::{TempDir, tempdir};

use crate::{
    client::Client,
    server::{Server, serve},
};

const PASSWORD: &str = "tea kettle on a windy pier";

fn sandbox() -> (Client, Server, TempDir) {
    let folder = tempdir().unwrap();
    let server = Server::sandbox(folder.path());
    (Client::new(&server.url), server, folder)
}

#[test]
fn providers_sign_in_and_out_and_a_nickname_stays_text() {
    let (mut client, server, _folder) = sandbox();
    assert_eq!(server.families, json!(["password", "sms", "wechat", "qq", "weibo"]));
    for family in ["wechat", "qq", "weibo"] {
        let start = format!("/{family}/login");
        assert!(client.me().is_none() && client.get("/").text.contains(&start));
        let home = client.sign_in(&start, &[("nickname", "<script>小明😀")]);
        home.says(200, "&lt;script&gt;小明😀");
        assert!(!home.text.contains("<script>") && !client.get("/me").text.contains("<script>"));
        let me = client.me().unwrap();
        assert_eq!(
            (&me["nickname"], &me["links"][0]["family"]),
            (&json!("<script>小明😀"), &json!(family))
        );

        let mut replaced = client.clone();
        client.sign_in(&start, &[("person", "1")]);
        assert_eq!((&client.me().unwrap()["id"], replaced.me()), (&me["id"], None));
        client.post(&format!("/{family}/refresh"), &[]).says(200, "up to date");
        client.get(&format!("/{family}/recover")).says(200, "recovered there");

        let mut copied = client.clone();
        client.post("/logout", &[]).says(200, "signed out");
        assert_eq!(copied.me(), None);
    }
}

#[test]
fn forms_register_link_change_and_unlink() {
    let (mut client, _server, _folder) = sandbox();
    let who = ("contact", "Ming@example.com");
    let sent = client.post("/password/register", &[who]);
    assert_eq!(client.get("/outbox").code(), sent.code());
    let again = client.post("/password/register", &[who, ("again", "1")]);
    again.says(429, "Six-digit code");
    assert!(again.header("retry-after").parse::<u8>().unwrap() <= 60);
    let (complete, code) = ("/password/register/complete", ("code", sent.code()));
    client.post(complete, &[who, code, ("password", "passwordpassword")]).says(400, "too common");
    client.post(complete, &[who, code, ("password", PASSWORD)]).says(200, "ming@example.com");
    let id = client.me().unwrap()["id"].clone();

    client.post("/password/unlink", &[]).says(409, "only way in");
    let phone = ("phone", "138 0013 8000");
    let sent = client.post("/sms/link", &[phone]);
    client.post("/sms/link/complete", &[phone, ("code", sent.code())]).says(200, "+8613800138000");
    let consent = client.post("/qq/link", &[]);
    let callback = client.consent(&consent, &[("person", "2")]);
    client.get(&callback).says(200, "is added");
    client.post("/sms/unlink", &[]).says(200, "is removed");
    client.post("/profile", &[("nickname", "\"><b>")]).says(200, "value=\"&quot;&gt;&lt;b&gt;\"");
    let new = ("password", "a different kettle entirely");
    client.post("/change-password", &[("current", PASSWORD), new]).says(200, "is changed");

    client.post("/logout", &[]);
    client.post("/profile", &[("nickname", "x")]).says(401, "sign in again");
    client.post("/password/login", &[who, ("password", PASSWORD)]).says(401, "do not match");
    client.post("/password/login", &[who, new]);
    assert_eq!(client.me().unwrap()["id"], id);
    client.sign_in("/qq/login", &[("person", "2")]);
    assert_eq!(client.me().unwrap()["id"], id);
}

#[test]
fn a_user_joins_two_accounts_and_deletes_the_one_that_is_left() {
    let (mut client, _server, _folder) = sandbox();
    client.sign_in("/qq/login", &[("person", "1")]);
    client.sign_in("/weibo/login", &[("person", "1")]);
    assert_eq!(client.send("/qq/join", &[], None).header("location"), "/");
    let consent = client.post("/qq/join", &[]);
    let callback = client.consent(&consent, &[("person", "1")]);
    client.get(&callback).says(200, "are now one");
    assert_eq!(client.me().unwrap()["links"].as_array().unwrap().len(), 2);

    client.post("/delete", &[]).says(400, "confirm field is missing");
    client.post("/delete", &[("confirm", "yes")]).says(200, "Your account is deleted");
    assert_eq!(client.me(), None);
}

#[test]
fn the_operator_sets_the_daily_budget() {
    let folder = tempdir().unwrap();
    let args = ["--sandbox", "--daily-messages", "1", "--trusted-proxy", "127.0.0.1,10.0.0.0/8"];
    let server = Server::start(&mut serve(folder.path(), &args));
    let mut client = Client::new(&server.url);
    client.post("/sms/login", &[("phone", "13800000001")]).says(200, "on its way");
    client.post("/sms/login", &[("phone", "13800000002")]).says(429, "more messages today");
}

#[test]
fn a_callback_works_once_and_only_in_its_own_browser() {
    let (mut client, server, _folder) = sandbox();
    let consent = client.get("/wechat/login");
    let (callback, mut other) =
        (client.consent(&consent, &[("person", "1")]), Client::new(&server.url));
    other.get(&callback).says(400, "another browser");
    client.get(&callback.replace("/wechat/", "/qq/")).says(400, "start again");
    assert_eq!((other.me(), client.me()), (None, None));
    client.get(&callback).says(200, "Your account");
    client.get(&callback).says(200, "Your account");
    other.get(&callback).says(400, "another browser");

    for (then, status, text) in [("down", 502, "HTTP 503"), ("nonsense", 502, "cannot be read")] {
        other.sign_in("/weibo/login", &[("then", then)]).says(status, text);
    }
    other.sign_in("/weibo/login", &[("deny", "yes")]).says(403, "cancelled");
    assert_eq!(other.me(), None);
    let in_wechat =
        other.send("/wechat/login", &[("user-agent", "Mozilla/5.0 MicroMessenger/8")], None);
    assert!(in_wechat.header("location").contains("connect/oauth2/authorize"));
}

#[test]
fn cross_site_posts_and_off_site_returns_are_refused() {
    let (mut client, server, _folder) = sandbox();
    let landed = client.sign_in("/qq/login?next=%2Fme%3Fa%3D1%3B2", &[("person", "1")]);
    assert_eq!(landed.url.as_str(), format!("{}/me?a=1;2", server.url));
    let (own, others) = (client.form_token(), Client::new(&server.url).form_token());
    for (header, token) in [
        (("origin", "https://other.test"), &*own),
        (("origin", "null"), &own),
        (("sec-fetch-site", "same-site"), &own),
        (("origin", &server.url), &others),
        (("accept", "*/*"), ""),
    ] {
        client
            .send("/logout", &[header], Some(&[("csrf", token)]))
            .says(403, "did not come from this site");
    }
    client.get("/logout").says(405, "cannot be opened");
    assert_eq!(client.send("/wechat/link", &[], None).header("location"), "/");
    client.get("/password/callback?contact=a@example.com&password=x").says(404, "no such page");
    assert!(client.me().is_some());

    for next in [
        "https://other.test/",
        "//other.test",
        "/\\other.test",
        "/\t/other.test",
        "/.//other.test",
        "javascript:1",
    ] {
        let query =
            form_urlencoded::Serializer::new(String::new()).append_pair("next", next).finish();
        client
            .send(&format!("/qq/login?{query}"), &[], None)
            .says(400, "must be a page of this site");
    }
}

#[test]
fn bad_requests_get_clear_pages() {
    let (mut client, server, _folder) = sandbox();
    client
        .post("/password/login", &[("contact", &"a".repeat(17_000))])
        .says(413, "over 16384 bytes");
    client
        .post("/password/login", &[("contact", "a@example.com")])
        .says(400, "password field is missing");
    client.post("/sms/login", &[("phone", "\"><script>")]).says(400, "&quot;&gt;&lt;script&gt;");
    for path in ["/nope", "/github/login", "/qq/nope", "/%3Cscript%3E/login"] {
        client.get(path).says(404, "no such page");
    }
    let home = client.get("/");
    assert!(home.header("content-security-policy").starts_with("default-src 'none'"));
    assert_eq!(home.header("cache-control"), "no-store");
    let alias = server.url.replace("http://127.0.0.1", "localhost");
    assert_eq!(
        client.send("/me?a", &[("host", &alias)], None).header("location"),
        format!("{}/me?a", server.url)
    );
}

#[test]
fn callbacks_and_cookies_follow_the_public_url_and_never_the_host_header() {
    let folder = tempdir().unwrap();
    let mut command = serve(folder.path(), &["--public-url", "https://shop.test"]);
    let server =
        Server::start(command.env("PATTERNS_QQ_APP_ID", "7").env("PATTERNS_QQ_SECRET", "s"));
    assert_eq!(server.families, json!(["qq"]));
    let mut client = Client::new(&server.url);
    // The redirect is read, and not followed.
    let page = client.send(
        "/qq/login",
        &[("host", "other.test"), ("x-forwarded-host", "other.test")],
        None,
    );
    let expected = "https://graph.qq.com/oauth2.0/authorize?response_type=code&client_id=7&redirect_uri=https%3A%2F%2Fshop.test%2Fqq%2Fcallback&state=";
    assert!(page.header("location").starts_with(expected), "{}", page.header("location"));
    let is_strict = |line: &&str| {
        line.starts_with("__Host-") && line.ends_with("HttpOnly; SameSite=Lax; Secure")
    };
    assert_eq!(page.headers("set-cookie").filter(is_strict).count(), 2);
    assert!(!client.get("/").text.contains("/wechat/login"));
    for hidden in ["/outbox", "/wechat/login"] {
        client.get(hidden).says(404, "no such page");
    }
}

#[test]
fn the_log_holds_no_secret() {
    let folder = tempdir().unwrap();
    let server =
        Server::start(&mut serve(folder.path(), &["--sandbox", "-v", "--log-file", "log"]));
    let mut client = Client::new(&server.url);
    let who = ("contact", "13800138000");
    let sent = client.post("/password/register", &[who]);
    client
        .post("/password/register/complete", &[who, ("code", sent.code()), ("password", PASSWORD)]);
    let mut secrets = vec![PASSWORD.to_owned(), "sandbox-secret".into(), "access_token=".into()];
    secrets.extend([format!("%22{}", sent.code()), format!("\"{}", sent.code())]);
    for (family, then) in [("wechat", "work"), ("qq", "work"), ("weibo", "nonsense")] {
        let consent = client.get(&format!("/{family}/login"));
        let callback = client.consent(&consent, &[("then", then)]);
        secrets.extend(
            callback.split(['=', '&']).filter(|part| part.len() % 32 == 0).map(String::from),
        );
        client.get(&callback);
        secrets.extend(client.cookies.values().filter(|value| value.len() == 64).cloned());
    }
    let log = fs::read_to_string(folder.path().join("log")).unwrap();
    assert!(log.contains("/qq/callback") && log.contains("Weibo sent a reply"), "{log}");
    for secret in secrets {
        assert!(!log.contains(&secret), "{secret} is in {log}");
    }
}
