//! Everything that outlives a request. The files here hold the SQL and nothing that decides.

mod challenges;
mod connect;
mod identities;
mod migrate;
mod pools;
#[cfg(feature = "web")]
mod receipts;
mod sessions;
mod sql;
mod throttles;
mod users;

use std::{fmt, path::Path, sync::Arc};

use tempfile::TempDir;

use self::sql::{Pools, args};
pub(super) use self::{
    identities::{Change, Stored},
    sql::{Survives, Tx},
    throttles::{Counted, Failures, Sending},
};
use super::{error::Error, model::key::Key};

/// The database: an SQLite file, or PostgreSQL for several servers. Clones share connections.
///
/// Opening one applies any migrations that it lacks. Its tables' names start with `accounts_`.
#[derive(Clone)]
pub struct Store {
    pools: Pools,
    /// Holds a temporary store's file.
    _folder: Option<Arc<TempDir>>,
}

impl Store {
    /// Opens the SQLite file at `path`, and makes it if it is missing.
    pub async fn sqlite(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { pools: connect::sqlite(path.as_ref()).await?, _folder: None })
    }

    /// Makes an SQLite file that is deleted with the last clone, for tests and trials.
    pub async fn temporary() -> Result<Self, Error> {
        let folder = TempDir::new().map_err(Error::store)?;
        let pools = connect::sqlite(&folder.path().join("accounts.db")).await?;
        Ok(Self { pools, _folder: Some(Arc::new(folder)) })
    }

    /// Opens the database at a `postgres://` URL.
    pub async fn postgres(url: &str) -> Result<Self, Error> {
        Ok(Self { pools: connect::postgres(url).await?, _folder: None })
    }

    /// Reads this store's key from `path`. A missing file is made, unless the store already has
    /// a key, which a new one could not replace.
    pub async fn key_file(&self, path: impl AsRef<Path>) -> Result<Key, Error> {
        let path = path.as_ref();
        let is_new = self.pools.read("SELECT id FROM accounts_key", args![]).await?.is_empty();
        let made = if is_new && !path.exists() { Key::create(path) } else { Ok(()) };
        made.and_then(|()| Key::read(path))
            .map_err(|source| Error::KeyFile { path: path.to_owned(), source })
    }

    /// Waits for the work in hand, and closes every connection.
    pub async fn close(&self) {
        self.pools.close().await;
    }

    /// Adopts `key` if the store has none, and refuses it if the store has another.
    pub(super) async fn check_key(&self, key: &Key) -> Result<(), Error> {
        let fingerprint = key.digest(&["fingerprint"]);
        let adopt =
            "INSERT INTO accounts_key (id, fingerprint) VALUES (1, $1) ON CONFLICT DO NOTHING";
        self.pools.write(adopt, args![&fingerprint]).await?;
        let same = "SELECT id FROM accounts_key WHERE fingerprint = $1";
        self.pools.read(same, args![&fingerprint]).await?.pop().map(drop).ok_or(Error::WrongKey)
    }

    pub(super) async fn begin(&self) -> Result<Tx, Error> {
        self.pools.begin().await
    }

    pub(super) async fn begin_surviving(&self, survives: Survives) -> Result<Tx, Error> {
        self.pools.begin_surviving(survives).await
    }

    /// Deletes what has expired, in batches so that logins get their turn.
    pub(super) async fn purge(&self, now: i64) -> Result<usize, Error> {
        const BATCH: usize = 500;
        macro_rules! statements {
            ($($table:literal),*) => {[$(concat!(
                "DELETE FROM ", $table, " WHERE expires <= $1 AND id IN ",
                "(SELECT id FROM ", $table, " WHERE expires <= $1 LIMIT $2) RETURNING expires"
            )),*]};
        }
        let mut purged = 0;
        for sql in statements!(
            "accounts_sessions",
            "accounts_codes",
            "accounts_states",
            "accounts_failures",
            "accounts_sends",
            "accounts_receipts"
        ) {
            let mut deleted = BATCH;
            while deleted == BATCH {
                deleted = self.pools.write(sql, args![now, BATCH as i64]).await?.len();
                purged += deleted;
            }
        }
        Ok(purged)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The pools would show the connection's password.
        f.write_str(match self.pools {
            Pools::Sqlite { .. } => "Store(SQLite)",
            Pools::Postgres(_) => "Store(PostgreSQL)",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn one_unsynced_commit_does_not_weaken_the_next() {
        let store = Store::temporary().await.unwrap();
        for (survives, level) in [(Survives::Crash, 1), (Survives::PowerCut, 2)].repeat(2) {
            let mut tx = store.begin_surviving(survives).await.unwrap();
            let rows = tx.run("SELECT * FROM pragma_synchronous", args![]).await.unwrap();
            assert_eq!(rows[0].get::<i64>(0).unwrap(), level);
        }
    }
}
