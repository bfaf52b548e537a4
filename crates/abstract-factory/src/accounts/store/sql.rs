//! The one place that knows there are two databases. Every statement is written once, for both.

use std::sync::Arc;

use sqlx::{
    AssertSqlSafe, Decode, Postgres, Row as _, SqlSafeStr, Sqlite, SqlitePool, Transaction, Type,
    postgres::PgRow, sqlite::SqliteRow,
};

use super::pools::{Readers, Server};
use crate::accounts::{error::Error, model::secret::sha256};

#[derive(Clone)]
pub(super) enum Pools {
    /// SQLite lets one connection write at a time. Queueing for it here is fair, where waiting
    /// on the file's lock is not, and it leaves the readers free.
    Sqlite {
        readers: Arc<Readers>,
        writer: SqlitePool,
    },
    Postgres(Arc<Server>),
}

/// The worst that a commit must survive. PostgreSQL keeps to its own settings.
#[derive(Clone, Copy)]
pub(crate) enum Survives {
    PowerCut,
    /// The death of the process. It spares the wait for the disk, and never risks corruption.
    Crash,
}

/// A statement's argument.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Int(i64),
    Text(Option<&'a str>),
    Bytes(Option<&'a [u8]>),
}

/// Makes a statement's arguments.
macro_rules! args {
    ($($value:expr),* $(,)?) => {
        &[$($crate::accounts::store::sql::Value::from($value)),*]
    };
}
pub(super) use args;

macro_rules! fetch {
    ($executor:expr, $sql:expr, $args:expr, $row:path) => {{
        let query = $args.iter().fold(sqlx::query($sql), |query, value| match *value {
            Value::Int(number) => query.bind(number),
            Value::Text(text) => query.bind(text),
            Value::Bytes(bytes) => query.bind(bytes),
        });
        Ok(query.fetch_all($executor).await.map_err(Error::store)?.into_iter().map($row).collect())
    }};
}

impl Pools {
    pub(super) async fn read(&self, sql: &'static str, args: &[Value<'_>]) -> Rows {
        match self {
            Self::Sqlite { readers, .. } => {
                let mut reader = readers.take().await?;
                let rows = fetch!(&mut reader.connection, sql, args, Row::Sqlite);
                readers.give_back(reader);
                rows
            }
            Self::Postgres(server) => fetch!(&mut *server.take().await?, sql, args, Row::Postgres),
        }
    }

    /// Runs one statement in a transaction of its own.
    pub(super) async fn write(&self, sql: &'static str, args: &[Value<'_>]) -> Rows {
        self.write_surviving(Survives::PowerCut, sql, args).await
    }

    pub(super) async fn write_surviving(
        &self,
        survives: Survives,
        sql: &'static str,
        args: &[Value<'_>],
    ) -> Rows {
        let mut tx = self.begin_surviving(survives).await?;
        let rows = tx.run(sql, args).await?;
        tx.commit().await?;
        Ok(rows)
    }

    pub(super) async fn begin(&self) -> Result<Tx, Error> {
        self.begin_surviving(Survives::PowerCut).await
    }

    pub(super) async fn begin_surviving(&self, survives: Survives) -> Result<Tx, Error> {
        let sqlite = match survives {
            Survives::PowerCut => "PRAGMA synchronous = FULL; BEGIN IMMEDIATE",
            Survives::Crash => "PRAGMA synchronous = NORMAL; BEGIN IMMEDIATE",
        };
        let connection = match self {
            Self::Sqlite { writer, .. } => writer.begin_with(sqlite).await.map(Connection::Sqlite),
            // Named, because the locking relies on each statement seeing what was just committed.
            Self::Postgres(server) => {
                let begin = "BEGIN ISOLATION LEVEL READ COMMITTED".into_sql_str();
                Transaction::begin(server.take().await?, Some(begin))
                    .await
                    .map(Connection::Postgres)
            }
        };
        connection.map(Tx).map_err(Error::store)
    }

    pub(super) async fn close(&self) {
        match self {
            Self::Sqlite { readers, writer } => {
                readers.close().await;
                writer.close().await;
            }
            Self::Postgres(server) => server.pool.close().await,
        }
    }
}

/// Writes that happen together or not at all. Dropping it undoes them.
pub(crate) struct Tx(Connection);

enum Connection {
    Sqlite(Transaction<'static, Sqlite>),
    Postgres(Transaction<'static, Postgres>),
}

impl Tx {
    pub(super) async fn run(&mut self, sql: &'static str, args: &[Value<'_>]) -> Rows {
        match &mut self.0 {
            Connection::Sqlite(tx) => fetch!(&mut **tx, sql, args, Row::Sqlite),
            Connection::Postgres(tx) => fetch!(&mut **tx, sql, args, Row::Postgres),
        }
    }

    /// Runs several statements that were written for PostgreSQL.
    pub(super) async fn script(&mut self, sql: &'static str) -> Result<(), Error> {
        match &mut self.0 {
            Connection::Sqlite(tx) => {
                let sql =
                    sql.replace("BYTEA", "BLOB").replace("/* WITHOUT ROWID */", "WITHOUT ROWID");
                sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut **tx).await.map(drop)
            }
            Connection::Postgres(tx) => {
                // Otherwise each start logs a notice that a table already exists.
                let sql = format!("SET LOCAL client_min_messages = warning; {sql}");
                sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut **tx).await.map(drop)
            }
        }
        .map_err(Error::store)
    }

    pub(super) async fn has_table(&mut self, name: &str) -> Result<bool, Error> {
        let sql = match self.0 {
            Connection::Sqlite(_) => "SELECT 1 FROM sqlite_schema WHERE name = $1",
            Connection::Postgres(_) => {
                "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = $1"
            }
        };
        Ok(!self.run(sql, args![name]).await?.is_empty())
    }

    /// Keeps other transactions that lock the same `name` waiting until this one ends. To rule
    /// out deadlock, lock a union id, then a subject, then accounts in order, and only then write.
    pub(super) async fn lock(&mut self, name: &[&[u8]]) -> Result<(), Error> {
        if !self.is_alone() {
            let id = *sha256(&name.join(&0)).first_chunk().expect("a digest has eight bytes");
            self.run("SELECT pg_advisory_xact_lock($1)", args![i64::from_be_bytes(id)]).await?;
        }
        Ok(())
    }

    /// Whether it has the whole database to itself, as an SQLite transaction does.
    pub(super) fn is_alone(&self) -> bool {
        matches!(self.0, Connection::Sqlite(_))
    }

    pub(crate) async fn commit(self) -> Result<(), Error> {
        match self.0 {
            Connection::Sqlite(tx) => tx.commit().await,
            Connection::Postgres(tx) => tx.commit().await,
        }
        .map_err(Error::store)
    }
}

pub(super) type Rows = Result<Vec<Row>, Error>;

pub(super) enum Row {
    Sqlite(SqliteRow),
    Postgres(PgRow),
}

impl Row {
    pub(super) fn get<'r, T>(&'r self, column: usize) -> Result<T, Error>
    where
        T: Decode<'r, Sqlite> + Type<Sqlite> + Decode<'r, Postgres> + Type<Postgres>,
    {
        match self {
            Self::Sqlite(row) => row.try_get(column),
            Self::Postgres(row) => row.try_get(column),
        }
        .map_err(Error::store)
    }

    pub(super) fn array<const N: usize>(&self, column: usize) -> Result<[u8; N], Error> {
        self.get::<&[u8]>(column)?.try_into().map_err(Error::store)
    }
}

macro_rules! values {
    ($($type:ty => |$value:ident| $made:expr,)*) => {$(
        impl<'a> From<$type> for Value<'a> {
            fn from($value: $type) -> Self {
                $made
            }
        }
    )*};
}

values! {
    i64 => |number| Self::Int(number),
    &'a str => |text| Self::Text(Some(text)),
    Option<&'a str> => |text| Self::Text(text),
    &'a [u8] => |bytes| Self::Bytes(Some(bytes)),
    Option<&'a [u8]> => |bytes| Self::Bytes(bytes),
    &'a [u8; 32] => |digest| Self::Bytes(Some(digest)),
    &'a crate::accounts::model::user::AccountId => |id| Self::Bytes(Some(&id.0)),
    &'a crate::accounts::model::family::Family => |family| Self::Text(Some(family.as_str())),
}
