//! Where connections come from, in the two cases that sqlx's pool does not serve as it is.

use std::{
    pin::pin,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

use sqlx::{
    ConnectOptions, Connection, PgPool, Postgres, SqliteConnection, pool::PoolConnection,
    sqlite::SqliteConnectOptions,
};
use tokio::sync::{Semaphore, SemaphorePermit};

use crate::accounts::Error;

/// SQLite's read-only connections. sqlx's pool spawns a task to ping each one that comes back,
/// which would be a fifth of a session check.
pub(super) struct Readers {
    options: SqliteConnectOptions,
    turns: Semaphore,
    idle: Mutex<Vec<SqliteConnection>>,
}

/// A connection on loan. One that is dropped instead of given back, perhaps in mid-query, closes.
pub(super) struct Reader<'a> {
    pub(super) connection: SqliteConnection,
    _turn: SemaphorePermit<'a>,
}

impl Readers {
    const MOST: u32 = 4;

    pub(super) fn new(options: SqliteConnectOptions) -> Self {
        let turns = Semaphore::new(Self::MOST as usize);
        Self { options: options.read_only(true), turns, idle: Mutex::default() }
    }

    pub(super) async fn take(&self) -> Result<Reader<'_>, Error> {
        let _turn =
            self.turns.acquire().await.map_err(|_| Error::store(sqlx::Error::PoolClosed))?;
        let idle = self.idle().pop();
        let connection = match idle {
            Some(connection) => connection,
            None => self.options.connect().await.map_err(Error::store)?,
        };
        Ok(Reader { connection, _turn })
    }

    pub(super) fn give_back(&self, reader: Reader<'_>) {
        self.idle().push(reader.connection);
    }

    pub(super) async fn close(&self) {
        let _all_back = self.turns.acquire_many(Self::MOST).await;
        self.turns.close();
        let idle = std::mem::take(&mut *self.idle());
        for connection in idle {
            // It has written nothing, so nothing is lost if this fails.
            let _ = connection.close().await;
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<SqliteConnection>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// PostgreSQL's pool, which keeps trying a server that is down for as long as it would queue for
/// a busy one. Here a request keeps waiting only while others are being served.
pub(super) struct Server {
    pub(super) pool: PgPool,
    served: AtomicU64,
}

impl Server {
    const SILENCE: Duration = Duration::from_secs(3);

    pub(super) fn new(pool: PgPool) -> Self {
        Self { pool, served: AtomicU64::new(0) }
    }

    pub(super) async fn take(&self) -> Result<PoolConnection<Postgres>, Error> {
        let mut waiting = pin!(self.pool.acquire());
        loop {
            let before = self.served.load(Relaxed);
            match tokio::time::timeout(Self::SILENCE, &mut waiting).await {
                Ok(Ok(connection)) => {
                    self.served.fetch_add(1, Relaxed);
                    return Ok(connection);
                }
                Ok(Err(error)) => return Err(Error::store(error)),
                Err(_) if self.served.load(Relaxed) != before => {}
                Err(_) => return Err(Error::store("PostgreSQL is down, or does not answer")),
            }
        }
    }
}
