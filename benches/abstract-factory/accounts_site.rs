//! An account system on an SQLite file, with one user.

use std::hint::black_box;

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

const PASSWORD: &str = "tea kettle on a windy pier";

/// Everything is at its default, including the hash's cost and the syncing of commits.
pub(crate) struct Site {
    passwords: PasswordFactory,
    accounts: Accounts,
    folder: TempDir,
}

impl Site {
    pub(crate) async fn open() -> Self {
        // Not the system's temporary folder, which may be in memory and make syncing free.
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let store = Store::sqlite(folder.path().join("accounts.db")).await.unwrap();
        let outbox = Outbox::default();
        let builder = Accounts::builder(store, Key::random()).email(outbox.clone());
        let accounts = builder.open().await.unwrap();

        let (passwords, visitor) =
            (PasswordFactory::new(&accounts), Visitor::new(&Token::random()));
        passwords.registration().begin(&visitor, contact()).await.unwrap();
        let code = outbox.code_for(contact()).unwrap();
        let with = NewPassword::new(contact(), code, PASSWORD.parse().unwrap());
        passwords.registration().complete(&visitor, with).await.unwrap();
        Self { passwords, accounts, folder }
    }

    pub(crate) async fn login(&self) -> SignedIn {
        let with = PasswordCredentials::new(contact(), PASSWORD.parse().unwrap());
        self.passwords.login().complete(&Visitor::new(&Token::random()), with).await.unwrap()
    }

    /// Checks one of the added sessions, from its token's text on.
    pub(crate) async fn check(&self, session: u32) -> AccountId {
        let token = hex::encode(token(session)).parse().unwrap();
        self.accounts.session(&token).await.unwrap().expect("the session is open").account()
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

    /// Copies the user's session `count` times, since so many logins would take minutes.
    pub(crate) async fn add_sessions(&self, count: u32) {
        let copy = "INSERT INTO accounts_sessions
                    SELECT unhex(value), account, family, created, expires
                    FROM (SELECT * FROM accounts_sessions LIMIT 1), json_each($1)";
        let ids = Vec::from_iter((0..count).map(|session| hex::encode(session_id(session))));
        let (ids, mut connection) = (serde_json::to_string(&ids).unwrap(), self.connect().await);
        sqlx::query(copy).bind(ids).execute(&mut connection).await.unwrap();
        sqlx::query("PRAGMA wal_checkpoint(TRUNCATE)").execute(&mut connection).await.unwrap();
    }
}

/// The argon2 crate's own check of the password, at the same cost.
pub(crate) fn bare_check() -> impl Fn() {
    let hash = Argon2::default().hash_password_with_salt(PASSWORD.as_bytes(), &[7; 16]).unwrap();
    move || Argon2::default().verify_password(black_box(PASSWORD.as_bytes()), &hash).unwrap()
}

fn contact() -> Contact {
    "ann@example.com".parse().unwrap()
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
