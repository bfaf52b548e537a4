use super::sql::{Pools, args};
use crate::accounts::error::Error;

/// Version N is what the first N of these make. Only ever add to the end.
const MIGRATIONS: &[&str] = &[include_str!("migrations/0001_start.sql")];

/// Brings the database up to date in one transaction, or leaves it exactly as it was.
pub(super) async fn run(pools: &Pools) -> Result<(), Error> {
    let mut tx = pools.begin().await?;
    tx.lock(&[b"schema"]).await?;
    tx.script("CREATE TABLE IF NOT EXISTS accounts_schema (version BIGINT PRIMARY KEY)").await?;
    let latest = tx.run("SELECT COALESCE(MAX(version), 0) FROM accounts_schema", args![]).await?;
    let (found, known) = (latest[0].get(0)?, MIGRATIONS.len() as i64);
    if found > known {
        return Err(Error::NewerSchema { found, known });
    }
    for (version, script) in (1..).zip(MIGRATIONS).filter(|(version, _)| *version > found) {
        tx.script(script).await?;
        tx.run("INSERT INTO accounts_schema (version) VALUES ($1)", args![version]).await?;
        tracing::debug!(version, "migrated the account database");
    }
    tx.commit().await
}
