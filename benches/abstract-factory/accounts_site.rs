//! An account system on an SQLite file, for the accounts benchmark and its probe.
#![allow(dead_code, reason = "each uses a part")]

use std::{
    hint::black_box,
    sync::{Arc, Mutex},
    time::{Duration, SystemTime},
};

use abstract_factory::accounts::{
    message::Outbox,
    password::{NewPassword, PasswordCredentials, PasswordFactory},
    *,
};
use argon2::{Argon2, PasswordHasher, PasswordVerifier};
use ring::digest::{SHA256, digest};
use sqlx::{Connection, SqliteConnection, sqlite::SqliteConnectOptions};
use tempfile::TempDir;
use tokio::runtime::Runtime;

pub(crate) const PASSWORD: &str = "tea kettle on a windy pier";

/// Everything is at its default, including the hash's cost and the syncing of commits.
pub(crate) struct Site {
    pub(crate) passwords: PasswordFactory,
    accounts: Accounts,
    skipped: Arc<Mutex<Duration>>,
    folder: TempDir,
}

impl Site {
    /// Registers `users` accounts with one password, numbered from 0.
    pub(crate) async fn open(users: u32) -> Self {
        // Not the system's temporary folder, which may be in memory and make syncing free.
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let store = Store::sqlite(folder.path().join("accounts.db")).await.unwrap();
        let (outbox, skipped) = (Outbox::default(), Arc::new(Mutex::new(Duration::ZERO)));
        let offset = Arc::clone(&skipped);
        let builder = Accounts::builder(store, Key::random()).email(outbox.clone());
        let accounts = builder
            .clock(move || SystemTime::now() + *offset.lock().unwrap())
            .open()
            .await
            .unwrap();

        let (passwords, visitor) =
            (PasswordFactory::new(&accounts), Visitor::new(&Token::random()));
        for contact in (0..users).map(contact) {
            passwords.registration().begin(&visitor, contact.clone()).await.unwrap();
            let code = outbox.code_for(contact.clone()).unwrap();
            let with = NewPassword::new(contact, code, PASSWORD.parse().unwrap());
            passwords.registration().complete(&visitor, with).await.unwrap();
        }
        Self { passwords, accounts, skipped, folder }
    }

    pub(crate) async fn login(&self, user: u32, password: &str) -> Result<SignedIn, Error> {
        let with = PasswordCredentials::new(contact(user), password.parse()?);
        self.passwords.login().complete(&Visitor::new(&Token::random()), with).await
    }

    /// Checks one of the added sessions, from its token's text on.
    pub(crate) async fn check(&self, session: u32) -> AccountId {
        let token = hex::encode(token(session)).parse().unwrap();
        self.accounts.session(&token).await.unwrap().expect("the session is open").account()
    }

    pub(crate) fn skip(&self, time: Duration) {
        *self.skipped.lock().unwrap() += time;
    }

    /// Finds a session's account by primary key, on a connection of its own.
    pub(crate) fn bare_query(&self, runtime: &Runtime) -> impl FnMut(u32) -> Vec<u8> {
        let mut connection = runtime.block_on(self.connect());
        let mut find = move |session| -> Vec<u8> {
            let query = sqlx::query_scalar("SELECT account FROM accounts_sessions WHERE id = $1");
            runtime.block_on(query.bind(session_id(session)).fetch_one(&mut connection)).unwrap()
        };
        assert_eq!(hex::encode(find(1)), runtime.block_on(self.check(1)).to_string());
        find
    }

    async fn connect(&self) -> SqliteConnection {
        let options = SqliteConnectOptions::new().filename(self.folder.path().join("accounts.db"));
        SqliteConnection::connect_with(&options).await.unwrap()
    }

    /// Copies the first user's session `count` times, since so many logins would take hours.
    pub(crate) async fn add_sessions(&self, count: u32) {
        let copy = "INSERT INTO accounts_sessions
                    SELECT unhex(value), account, family, created, expires
                    FROM (SELECT * FROM accounts_sessions LIMIT 1), json_each($1)";
        let (mut connection, numbers) = (self.connect().await, Vec::from_iter(0..count));
        sqlx::query("PRAGMA cache_size = -400000").execute(&mut connection).await.unwrap();
        for numbers in numbers.chunks(250_000) {
            let ids: Vec<_> = numbers.iter().map(|n| hex::encode(session_id(*n))).collect();
            sqlx::query(copy)
                .bind(serde_json::to_string(&ids).unwrap())
                .execute(&mut connection)
                .await
                .unwrap();
        }
        sqlx::query("PRAGMA wal_checkpoint(TRUNCATE)").execute(&mut connection).await.unwrap();
    }
}

/// The argon2 crate's own check of the password, at the same cost.
pub(crate) fn bare_check() -> impl Fn() {
    let hash = Argon2::default().hash_password_with_salt(PASSWORD.as_bytes(), &[7; 16]).unwrap();
    move || Argon2::default().verify_password(black_box(PASSWORD.as_bytes()), &hash).unwrap()
}

fn contact(user: u32) -> Contact {
    format!("user{user}@example.com").parse().unwrap()
}

fn token(session: u32) -> [u8; 32] {
    let mut token = [0; 32];
    token[..4].copy_from_slice(&session.to_le_bytes());
    token
}

/// The key of an added session's row.
fn session_id(session: u32) -> Vec<u8> {
    digest(&SHA256, &token(session)).as_ref().to_vec()
}
