//! Accounts: making, joining, suspending and deleting them.

use super::{
    Store, Tx,
    identities::{info, texts},
    sql::{Row, args},
};
use crate::accounts::{AccountId, Error, UserInfo};

/// An account's row.
pub(crate) struct User {
    pub(crate) id: AccountId,
    /// What the user saved.
    pub(crate) info: UserInfo,
    pub(crate) created: i64,
    pub(crate) is_suspended: bool,
}

/// The account with an id, or the one that it was joined to.
const USER: &str = "SELECT id, nickname, avatar, created, suspended FROM accounts_users
                    WHERE id = (SELECT COALESCE(joined_to, id) FROM accounts_users WHERE id = $1)";

impl Store {
    pub(crate) async fn user(&self, id: &AccountId) -> Result<Option<User>, Error> {
        self.pools.read(USER, args![id]).await?.first().map(user).transpose()
    }
}

impl Tx {
    pub(crate) async fn lock_account(&mut self, id: &AccountId) -> Result<(), Error> {
        self.lock(&[b"account", &id.0]).await
    }

    /// Locks and reads an account that has not been joined to another.
    pub(crate) async fn user(&mut self, id: &AccountId) -> Result<User, Error> {
        self.lock_account(id).await?;
        let found = self.run(USER, args![id]).await?.first().map(user).transpose()?;
        found.filter(|user| user.id == *id).ok_or(Error::NoAccount)
    }

    pub(crate) async fn add_account(&mut self, now: i64) -> Result<AccountId, Error> {
        let (id, sql) =
            (AccountId::random(), "INSERT INTO accounts_users (id, created) VALUES ($1, $2)");
        self.run(sql, args![&id, now]).await.map(|_| id)
    }

    pub(crate) async fn save(&mut self, id: &AccountId, info: &UserInfo) -> Result<(), Error> {
        let sql = "UPDATE accounts_users SET nickname = $2, avatar = $3 WHERE id = $1";
        let (nickname, avatar) = texts(info);
        self.run(sql, args![id, nickname, avatar]).await.map(drop)
    }

    pub(crate) async fn set_suspended(&mut self, id: &AccountId, is: bool) -> Result<(), Error> {
        let sql = "UPDATE accounts_users SET suspended = $2 WHERE id = $1";
        self.run(sql, args![id, i64::from(is)]).await.map(drop)
    }

    /// Moves everything of `from` to `into`, whose own nickname and avatar come first.
    pub(crate) async fn join(&mut self, from: &User, into: &User) -> Result<(), Error> {
        self.save(&into.id, &into.info.clone().or(from.info.clone())).await?;
        for sql in [
            "UPDATE accounts_identities SET account = $2 WHERE account = $1",
            "UPDATE accounts_sessions SET account = $2 WHERE account = $1",
            "UPDATE accounts_users SET joined_to = $2, nickname = NULL, avatar = NULL
             WHERE id = $1 OR joined_to = $1",
        ] {
            self.run(sql, args![&from.id, &into.id]).await?;
        }
        Ok(())
    }

    /// Its identities and sessions go with it, by their foreign keys.
    pub(crate) async fn delete_account(&mut self, id: &AccountId) -> Result<(), Error> {
        self.run("DELETE FROM accounts_users WHERE id = $1 OR joined_to = $1", args![id])
            .await
            .map(drop)
    }
}

fn user(row: &Row) -> Result<User, Error> {
    Ok(User {
        id: AccountId(row.array(0)?),
        info: info(row, 1)?,
        created: row.get(3)?,
        is_suspended: row.get::<i64>(4)? != 0,
    })
}
