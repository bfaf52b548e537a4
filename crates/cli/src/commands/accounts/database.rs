//! Finding the store and its key.

use std::path::PathBuf;

use abstract_factory::accounts::{Key, Store};
use anyhow::{Context, bail};

use super::variable;

const KEY: &str = "PATTERNS_ACCOUNTS_KEY";

pub(super) async fn open(
    db: Option<String>,
    key_file: Option<PathBuf>,
    sandbox: bool,
) -> anyhow::Result<(Store, Key)> {
    // The sandbox shows every code, so it opens a real database only when told to by name.
    let db = match db {
        Some(db) => db,
        None if sandbox => "accounts-sandbox.db".into(),
        None => variable("PATTERNS_ACCOUNTS_DB")?.unwrap_or("accounts.db".into()),
    };
    let key = variable(KEY)?.map(|key| key.parse()).transpose().context(KEY)?;
    let (store, default_key_file) = match db.split_once("://") {
        // The URL may hold a password, so no error repeats it.
        Some(("postgres" | "postgresql", _)) => {
            (Store::postgres(&db).await?, "accounts.key".into())
        }
        Some(("sqlite", path)) => sqlite(path).await?,
        Some(_) => bail!("the database must be an SQLite file's path or a postgres:// URL"),
        None => sqlite(&db).await?,
    };
    let key = match key {
        Some(key) => key,
        None => store
            .key_file(key_file.unwrap_or(default_key_file))
            .await
            .with_context(|| format!("the database needs its key, from --key-file or {KEY}"))?,
    };
    Ok((store, key))
}

async fn sqlite(path: &str) -> anyhow::Result<(Store, PathBuf)> {
    let store = Store::sqlite(path).await.with_context(|| format!("cannot open {path:?}"))?;
    Ok((store, format!("{path}.key").into()))
}
