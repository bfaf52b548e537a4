use std::{fs::OpenOptions, io, path::Path, time::Duration};

use sqlx::{
    ConnectOptions,
    postgres::{PgConnectOptions, PgPoolOptions},
    sqlite::{SqliteConnectOptions, SqlitePoolOptions},
};

use super::{
    migrate,
    pools::{Readers, Server},
    sql::Pools,
};
use crate::accounts::error::Error;

/// How long a request waits for a connection, or for another process's lock.
const PATIENCE: Duration = Duration::from_secs(15);

pub(super) async fn sqlite(path: &Path) -> Result<Pools, Error> {
    let path = create(path).map_err(|e| Error::store(format!("{}: {e}", path.display())))?;
    let options = SqliteConnectOptions::new()
        .filename(path)
        .busy_timeout(PATIENCE)
        .disable_statement_logging();
    let readers = Readers::new(options.clone()).into();
    let writer = SqlitePoolOptions::new().max_connections(1).acquire_timeout(PATIENCE);
    let writer = writer.test_before_acquire(false).connect_lazy_with(options);
    let pools = migrated(Pools::Sqlite { readers, writer: writer.clone() }).await?;

    // This rewrites the file's header, so it waits until the file is known to be ours. SQLite
    // does not wait for another process's lock when it changes the mode.
    let mut tries = 1..100;
    while let Err(error) = sqlx::raw_sql("PRAGMA journal_mode = WAL").execute(&writer).await {
        let code = error.as_database_error().and_then(|error| error.code());
        if code.as_deref() != Some("5") || tries.next().is_none() {
            return Err(Error::store(error));
        }
        tokio::time::sleep(Duration::from_millis(20)).await;
    }
    Ok(pools)
}

pub(super) async fn postgres(url: &str) -> Result<Pools, Error> {
    let options: PgConnectOptions = url.parse().map_err(|_| {
        Error::invalid("database URL", "must look like postgres://user:password@host/database")
    })?;
    let options = options.disable_statement_logging();
    // A pool retries a refused connection until its time is up, and then does not say why.
    let first = tokio::time::timeout(PATIENCE, options.connect()).await;
    let first = first.map_err(|_| Error::store("PostgreSQL did not answer in time"))?;
    sqlx::Connection::close(first.map_err(Error::store)?).await.map_err(Error::store)?;
    let pool = PgPoolOptions::new().max_connections(10).acquire_timeout(PATIENCE);
    let pool = pool.connect_with(options).await.map_err(Error::store)?;
    migrated(Pools::Postgres(Server::new(pool).into())).await
}

async fn migrated(pools: Pools) -> Result<Pools, Error> {
    if let Err(error) = migrate::run(&pools).await {
        pools.close().await;
        return Err(error);
    }
    Ok(pools)
}

/// Makes the file if it is missing, readable by its owner alone, as SQLite's side files then are.
/// The path comes back absolute, so that SQLite cannot take it for `:memory:` or a URI.
fn create(path: &Path) -> io::Result<std::path::PathBuf> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    // Only a new file is opened: closing one drops the locks that this process holds on it.
    match options.write(true).create_new(true).open(path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error),
        _ if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        _ => std::path::absolute(path),
    }
}
