//! Session checks a second through one web server and through two, on one PostgreSQL database.
//!
//! It needs an empty database: run it under `.ci/needs/postgres.sh`. Without one it records nothing.
#![allow(clippy::explicit_write, reason = "it prints its result, and a server its address")]

use std::{
    env,
    io::{self, BufRead, BufReader, Write},
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use abstract_factory::{
    accounts::{
        message::Outbox,
        sms::{SmsCode, SmsFactory},
        web::*,
        *,
    },
    rest::{Client, http::Method},
};
use axum::{Router, routing::get};
use support::{Bench, Unit, probe};
use tokio::{
    net::TcpListener,
    runtime::{self, Runtime},
    task::JoinSet,
};

const KEY: &str = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";
const SERVE: &str = "PATTERNS_PROBE_SERVE";
const CLIENTS: usize = 32;
const TIME: Duration = Duration::from_secs(4);

fn main() {
    match env::var(SERVE) {
        Ok(database) => runtime().block_on(serve(&database)),
        Err(_) => support::run(&[compare]),
    }
}

/// One thread each, so that a second server is the only way to use a second core.
fn runtime() -> Runtime {
    runtime::Builder::new_current_thread().enable_all().build().unwrap()
}

fn compare(_: &mut Bench) {
    let Ok(database) = env::var("PATTERNS_TEST_POSTGRES") else { return };
    let runtime = runtime();
    let cookies = runtime.block_on(sign_in(&database));
    let servers = [Server::start(&database), Server::start(&database)];
    for (name, count) in [("one server", 1), ("two servers", 2)] {
        let rate = runtime.block_on(checks_a_second(&servers[..count], &cookies));
        probe::record("accounts/servers", name, rate, Unit::Count);
        writeln!(io::stdout(), "{name}: {rate:.0} session checks a second").unwrap();
    }
}

async fn open(database: &str, outbox: &Outbox) -> Accounts {
    let builder = Accounts::builder(Store::postgres(database).await.unwrap(), KEY.parse().unwrap());
    builder.policy(Policy::default().send_limits([])).sms(outbox.clone()).open().await.unwrap()
}

/// Gives each client a session's cookie.
async fn sign_in(database: &str) -> Vec<String> {
    let (outbox, visitor, mut cookies) =
        (Outbox::default(), Visitor::new(&Token::random()), vec![]);
    let login = SmsFactory::new(&open(database, &outbox).await).login();
    for user in 0..CLIENTS {
        let phone: Phone = format!("138{user:08}").parse().unwrap();
        login.begin(&visitor, phone.clone()).await.unwrap();
        let with = SmsCode::new(phone.clone(), outbox.code_for(phone).unwrap());
        let signed_in = login.complete(&visitor, with).await.unwrap();
        cookies.push(format!("patterns-session={}", signed_in.token().expose()));
    }
    cookies
}

async fn serve(database: &str) {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let accounts = open(database, &Outbox::default()).await;
    let sign_in = SignIn::builder(&accounts, Site::new(&url).unwrap()).build();
    let app = Router::new().route("/id", get(async |user: User| user.id().to_string()));
    writeln!(io::stdout(), "{url}").unwrap();
    axum::serve(listener, app.with_state(sign_in)).await.unwrap();
}

async fn checks_a_second(servers: &[Server], cookies: &[String]) -> f64 {
    let (started, mut clients) = (Instant::now(), JoinSet::new());
    for (cookie, server) in cookies.iter().zip(servers.iter().cycle()) {
        // A session that was refused would be a redirect, and so an error.
        let client = Client::builder().base_url(&server.url).max_redirects(0);
        let client = client.default_header("Cookie", cookie).build().unwrap();
        clients.spawn(async move {
            let mut checks = 0_u32;
            while started.elapsed() < TIME {
                client.request(Method::GET, "id").call::<()>().await.unwrap();
                checks += 1;
            }
            checks
        });
    }
    f64::from(clients.join_all().await.into_iter().sum::<u32>()) / started.elapsed().as_secs_f64()
}

/// This program again, as a server.
struct Server {
    process: Child,
    url: String,
}

impl Server {
    fn start(database: &str) -> Self {
        let mut command = Command::new(env::current_exe().unwrap());
        let mut process = command.env(SERVE, database).stdout(Stdio::piped()).spawn().unwrap();
        let url = BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, url }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
