//! Killing the server while it writes.

use std::{env, sync::mpsc, thread};

use abstract_factory::rest;
use tempfile::tempdir;

use crate::{
    client::Client,
    server::{Server, serve},
};

#[test]
fn nothing_acknowledged_is_lost_on_sqlite() {
    nothing_acknowledged_is_lost("accounts.db");
}

#[test]
#[ignore = "needs PostgreSQL: run .ci/needs/postgres.sh"]
fn nothing_acknowledged_is_lost_on_postgres() {
    nothing_acknowledged_is_lost(
        &env::var("PATTERNS_TEST_POSTGRES").expect("PATTERNS_TEST_POSTGRES is a URL"),
    );
}

fn nothing_acknowledged_is_lost(db: &str) {
    let folder = tempdir().unwrap();
    let start = || Server::start(&mut serve(folder.path(), &["--sandbox", "--db", db]));
    let guess = |url: &str| {
        Client::new(url)
            .post("/sms/login/complete", &[("phone", "13800138000"), ("code", "000000")])
    };
    let mut acknowledged = Vec::new();
    for round in 0..3 {
        let (server, (done, signed_in)) = (start(), mpsc::channel());
        thread::scope(|scope| {
            for lane in 0..6 {
                let (fresh, done) = (Client::new(&server.url), done.clone());
                let people = (round * 6 + lane) * 1000..;
                scope.spawn(move || {
                    people
                        .into_iter()
                        .try_for_each(|n| done.send(sign_in(fresh.clone(), n).ok()?).ok())
                });
            }
            drop(done);
            acknowledged.extend(signed_in.iter().take(15));
            drop(server);
        });
        acknowledged.extend(signed_in);
    }
    assert!(acknowledged.len() >= 45);

    let server = start();
    for (person, cookies) in acknowledged {
        let mut client = Client::new(&server.url);
        client.cookies = cookies.cookies;
        assert_eq!(client.me().expect("the session is kept")["nickname"], person.to_string());
    }
    (0..5).for_each(|_| guess(&server.url).says(401, "code is wrong"));
    drop(server);
    guess(&start().url).says(429, "Too many attempts");
}

fn sign_in(mut client: Client, person: u32) -> Result<(u32, Client), rest::Error> {
    let name = person.to_string();
    let away = client.try_send("/wechat/login", &[], None)?;
    let consent = client.try_send(away.header("location"), &[], None)?.first_action();
    let back =
        client.try_send(consent.as_str(), &[], Some(&[("person", &name), ("nickname", &name)]))?;
    assert_eq!(client.try_send(back.header("location"), &[], None)?.status, 303);
    Ok((person, client))
}
