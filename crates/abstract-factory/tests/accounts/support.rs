//! A database, an account system on it, and a user who can go through any family's flows.

use std::{env, path::PathBuf, time::Duration};

use abstract_factory::accounts::{
    oauth::{OAuthFactory, Qq, WeChat, Weibo},
    password::{Hashing, PasswordFactory},
    sandbox::{Person, Sandbox},
    sms::SmsFactory,
    *,
};
use sqlx::{AssertSqlSafe, Connection, PgConnection, Row, SqliteConnection};
use tempfile::TempDir;
use tokio::net::TcpSocket;

pub(crate) const KEY: &str = "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";
pub(crate) const PASSWORD: &str = "tea kettle on a windy pier";
pub(crate) const NICKNAME: &str = "<script>小明😀";
pub(crate) const TABLES: [&str; 7] =
    ["users", "identities", "sessions", "codes", "states", "failures", "sends"];

/// An empty database.
pub(crate) enum Db {
    Sqlite(TempDir),
    Postgres(String),
}

impl Db {
    pub(crate) fn sqlite() -> Self {
        Self::Sqlite(tempfile::tempdir().unwrap())
    }

    pub(crate) async fn postgres() -> Self {
        let url = env::var("PATTERNS_TEST_POSTGRES").expect("PATTERNS_TEST_POSTGRES is a URL");
        let schema = format!("test_{}", &Token::random().expose()[..16]);
        Self::Postgres(url.clone()).run(&format!("CREATE SCHEMA {schema}")).await;
        Self::Postgres(format!("{url}?options=-c%20search_path%3D{schema}"))
    }

    pub(crate) fn file(&self) -> Option<PathBuf> {
        if let Self::Sqlite(folder) = self { Some(folder.path().join("accounts.db")) } else { None }
    }

    pub(crate) async fn open(&self) -> Result<Store, Error> {
        match self {
            Self::Sqlite(_) => Store::sqlite(self.file().unwrap()).await,
            Self::Postgres(url) => Store::postgres(url).await,
        }
    }

    /// Runs SQL behind the library's back, and gives every value that is text or bytes.
    pub(crate) async fn run(&self, sql: &str) -> Vec<Vec<u8>> {
        macro_rules! run {
            ($connection:ty, $url:expr) => {{
                let mut connection = <$connection>::connect($url).await.unwrap();
                let rows =
                    sqlx::raw_sql(AssertSqlSafe(sql)).fetch_all(&mut connection).await.unwrap();
                connection.close().await.unwrap();
                let cells = rows.iter().flat_map(|row| {
                    (0..row.len()).filter_map(|at| {
                        row.try_get(at).or_else(|_| row.try_get(at).map(String::into_bytes)).ok()
                    })
                });
                cells.collect()
            }};
        }
        match self {
            Self::Sqlite(_) => {
                run!(
                    SqliteConnection,
                    &format!("sqlite://{}?mode=rwc", self.file().unwrap().display())
                )
            }
            Self::Postgres(url) => run!(PgConnection, url),
        }
    }

    pub(crate) async fn text(&self, sql: &str) -> String {
        String::from_utf8(self.run(sql).await.remove(0)).unwrap()
    }

    pub(crate) async fn count(&self, table: &str) -> usize {
        self.text(&format!("SELECT CAST(COUNT(*) AS TEXT) FROM accounts_{table}"))
            .await
            .parse()
            .unwrap()
    }
}

/// A server with all five families. Users are numbered, and all share one browser.
pub(crate) struct World {
    pub(crate) db: Db,
    pub(crate) sandbox: Sandbox,
    pub(crate) accounts: Accounts,
    pub(crate) visitor: Visitor,
    policy: Policy,
}

impl World {
    /// With no limit on codes sent, since most tests are about something else.
    pub(crate) async fn new(db: Db) -> Self {
        Self::with(db, Policy::default().send_limits([])).await
    }

    pub(crate) async fn with(db: Db, policy: Policy) -> Self {
        let sandbox = Sandbox::start().await.unwrap();
        let accounts = server(&db, &sandbox, &policy).await;
        Self { db, sandbox, accounts, visitor: stranger(), policy }
    }

    /// Another server on the same database, or this one after a restart.
    pub(crate) async fn other_server(&self) -> Accounts {
        server(&self.db, &self.sandbox, &self.policy).await
    }

    pub(crate) fn password(&self) -> PasswordFactory {
        cheap_passwords(&self.accounts)
    }

    pub(crate) fn sms(&self) -> SmsFactory {
        SmsFactory::new(&self.accounts)
    }

    pub(crate) fn wechat(&self) -> OAuthFactory<WeChat> {
        OAuthFactory::new(&self.accounts, self.sandbox.wechat(callback()))
    }

    pub(crate) fn qq(&self) -> OAuthFactory<Qq> {
        OAuthFactory::new(&self.accounts, self.sandbox.qq(callback()))
    }

    pub(crate) fn weibo(&self) -> OAuthFactory<Weibo> {
        OAuthFactory::new(&self.accounts, self.sandbox.weibo(callback()))
    }

    /// The five families: password and SMS, then the three providers.
    pub(crate) fn all(&self, accounts: &Accounts) -> [AnyFactory; 5] {
        [
            AnyFactory::Password(cheap_passwords(accounts)),
            AnyFactory::Sms(SmsFactory::new(accounts)),
            AnyFactory::WeChat(OAuthFactory::new(accounts, self.sandbox.wechat(callback()))),
            AnyFactory::Qq(OAuthFactory::new(accounts, self.sandbox.qq(callback()))),
            AnyFactory::Weibo(OAuthFactory::new(accounts, self.sandbox.weibo(callback()))),
        ]
    }

    pub(crate) fn wait(&self, seconds: u64) {
        self.sandbox.advance(Duration::from_secs(seconds));
    }

    /// Does what `step` asks of a user, and gives the credentials that they then have.
    pub(crate) fn answer(&self, user: u32, step: Step) -> Fields {
        match step {
            Step::Ready => details(user),
            Step::CodeSent(_) => {
                let letters = self.sandbox.outbox().letters();
                details(user).with("code", letters[0].code().unwrap().expose())
            }
            Step::Redirect(page) => {
                let query = self.sandbox.approve(&page, &Person::new(user, NICKNAME)).unwrap();
                Fields::from_form(query.as_bytes()).unwrap()
            }
            step => panic!("nothing completes {step:?}"),
        }
    }

    pub(crate) async fn begin_login(&self, factory: impl Factory, user: u32) -> Fields {
        self.answer(user, factory.login().begin(&self.visitor, read(&details(user))).await.unwrap())
    }

    pub(crate) async fn begin_registration(&self, factory: impl Factory, user: u32) -> Fields {
        let step = factory.registration().begin(&self.visitor, read(&details(user))).await;
        self.answer(user, step.unwrap())
    }

    pub(crate) async fn begin_recovery(&self, factory: impl Factory, user: u32) -> Fields {
        self.answer(
            user,
            factory.recovery().begin(&self.visitor, read(&details(user))).await.unwrap(),
        )
    }

    pub(crate) async fn complete(
        &self,
        factory: impl Factory,
        with: &Fields,
    ) -> Result<SignedIn, Error> {
        factory.login().complete(&self.visitor, FromFields::from_fields(with)?).await
    }

    pub(crate) async fn login(&self, factory: impl Factory, user: u32) -> Result<SignedIn, Error> {
        self.complete(&factory, &self.begin_login(&factory, user).await).await
    }

    pub(crate) async fn register(
        &self,
        factory: impl Factory,
        user: u32,
    ) -> Result<SignedIn, Error> {
        let with = self.begin_registration(&factory, user).await;
        factory.registration().complete(&self.visitor, read(&with)).await
    }

    pub(crate) async fn link(
        &self,
        factory: impl Factory,
        user: u32,
        to: &SignedIn,
    ) -> Result<(), Error> {
        let registration = factory.registration();
        let step =
            registration.begin_link(&self.visitor, to.session(), read(&details(user))).await?;
        registration
            .complete_link(&self.visitor, to.session(), read(&self.answer(user, step)))
            .await
    }

    /// Proves the account of `who` through `factory`, and joins it to that of `to`.
    pub(crate) async fn join(
        &self,
        factory: impl Factory,
        who: &Fields,
        to: &Session,
    ) -> Result<AccountId, Error> {
        let step = factory.login().begin_join(&self.visitor, to, read(who)).await?;
        factory.login().complete_join(&self.visitor, to, read(&self.answer_as(who, step))).await
    }

    /// Signs in with `who` in place of the first user's details.
    pub(crate) async fn login_as(
        &self,
        factory: impl Factory,
        who: &Fields,
    ) -> Result<SignedIn, Error> {
        let step = factory.login().begin(&self.visitor, read(who)).await?;
        self.complete(&factory, &self.answer_as(who, step)).await
    }

    pub(crate) async fn register_as(
        &self,
        factory: impl Factory,
        who: &Fields,
    ) -> Result<SignedIn, Error> {
        let step = factory.registration().begin(&self.visitor, read(who)).await?;
        factory.registration().complete(&self.visitor, read(&self.answer_as(who, step))).await
    }

    fn answer_as(&self, who: &Fields, step: Step) -> Fields {
        let typed = ["contact", "phone", "password"]
            .into_iter()
            .filter_map(|name| Some((name, who.get(name)?)));
        typed.fold(self.answer(1, step), |answer, (name, text)| answer.with(name, text))
    }

    pub(crate) async fn is_open(&self, signed_in: &SignedIn) -> bool {
        self.accounts.session(signed_in.token()).await.unwrap().is_some()
    }

    pub(crate) async fn account(&self, of: &SignedIn) -> Account {
        self.accounts.account(id(of)).await.unwrap()
    }
}

async fn server(db: &Db, sandbox: &Sandbox, policy: &Policy) -> Accounts {
    let builder = Accounts::builder(db.open().await.unwrap(), KEY.parse().unwrap());
    let builder = builder.email(sandbox.outbox()).sms(sandbox.outbox()).clock(sandbox.clock());
    builder.policy(policy.clone()).open().await.unwrap()
}

pub(crate) fn cheap_passwords(accounts: &Accounts) -> PasswordFactory {
    PasswordFactory::new(accounts).hashing(Hashing::new(64, 1).unwrap())
}

pub(crate) fn callback() -> Url {
    "https://shop.test/callback".parse().unwrap()
}

/// Everything that any family might ask a user to type.
pub(crate) fn details(user: u32) -> Fields {
    let fields = Fields::default().with("contact", &format!("user{user}@example.com"));
    fields.with("phone", &format!("138{user:08}")).with("password", PASSWORD)
}

/// The details of someone who uses one number, as typed, for everything.
pub(crate) fn number(typed: &str) -> Fields {
    details(1).with("contact", typed).with("phone", typed)
}

pub(crate) fn read<T: FromFields>(fields: &Fields) -> T {
    T::from_fields(fields).unwrap()
}

/// The same credentials with a different code.
pub(crate) fn mistyped(with: &Fields) -> Fields {
    let code: u32 = with.get("code").unwrap().parse().unwrap();
    with.clone().with("code", &format!("{:06}", (code + 1) % 1_000_000))
}

/// A port that refuses connections, and that nothing else can take while this lives.
pub(crate) fn closed_port() -> TcpSocket {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    socket
}

pub(crate) fn stranger() -> Visitor {
    Visitor::new(&Token::random())
}

pub(crate) fn id(signed_in: &SignedIn) -> AccountId {
    signed_in.session().account()
}

/// The kind and the code of a service's failure.
#[track_caller]
pub(crate) fn fault<T: std::fmt::Debug>(outcome: Result<T, Error>) -> (Fault, String) {
    match outcome {
        Err(Error::Service(error)) => (error.fault(), error.code().unwrap_or_default().to_owned()),
        other => panic!("{other:?} is not a service's failure"),
    }
}
