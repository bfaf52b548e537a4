use super::sql::{Pools, args};
use crate::accounts::error::Error;

/// Version N is what the first N of these make. Only ever add to the end.
const MIGRATIONS: &[&str] =
    &[include_str!("migrations/0001_start.sql"), include_str!("migrations/0002_operations.sql")];

/// Brings the database up to date in one transaction, or leaves it exactly as it was. One that is
/// up to date is only read, so a role that may not change the schema can open it.
pub(super) async fn run(pools: &Pools) -> Result<(), Error> {
    let mut tx = pools.begin().await?;
    tx.lock(&[b"schema"]).await?;
    if !tx.has_table("accounts_schema").await? {
        let script = "CREATE TABLE accounts_schema (version BIGINT PRIMARY KEY)";
        tx.script(script).await.map_err(|error| unmigrated(1, error))?;
    }
    let latest = tx.run("SELECT COALESCE(MAX(version), 0) FROM accounts_schema", args![]).await?;
    let (found, known) = (latest[0].get(0)?, MIGRATIONS.len() as i64);
    if found > known {
        return Err(Error::NewerSchema { found, known });
    }
    for (version, script) in (1..).zip(MIGRATIONS).filter(|(version, _)| *version > found) {
        tx.script(script).await.map_err(|error| unmigrated(version, error))?;
        tx.run("INSERT INTO accounts_schema (version) VALUES ($1)", args![version]).await?;
        tracing::debug!(version, "migrated the account database");
    }
    tx.commit().await
}

fn unmigrated(version: i64, error: Error) -> Error {
    let Error::Store(cause) = error else { return error };
    Error::store(format!("migration {version} must be applied by the tables' owner: {cause}"))
}
