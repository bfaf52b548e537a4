//! Accounts, and the identities that sign in to them.

use secrecy::{ExposeSecret, SecretString};

use super::{
    Store, Tx,
    sql::{Row, args},
};
use crate::accounts::{
    error::Error,
    model::{
        family::Family,
        identity::Identity,
        key::Key,
        secret::random,
        user::{AccountId, Avatar, Link, Nickname, UserInfo},
    },
};

/// An identity's row.
pub(crate) struct Stored {
    pub(crate) account: AccountId,
    pub(crate) link: Link,
    pub(crate) info: UserInfo,
    pub(crate) password: Option<SecretString>,
    pub(crate) grant: Option<Vec<u8>>,
    pub(crate) stamp: i64,
    pub(crate) used: i64,
}

/// What to write to an identity's row. What `identity` lacks is kept as it is.
pub(crate) struct Change<'a> {
    pub(crate) family: &'a Family,
    pub(crate) identity: &'a Identity,
    pub(crate) key: &'a Key,
    pub(crate) now: i64,
}

/// A statement that gives the columns of [`Stored`] between its two parts.
macro_rules! stored {
    ($before:literal, $after:literal) => {
        concat!(
            $before,
            " account, family, subject, union_id, nickname, avatar,",
            " password_hash, sealed_grant, stamp, used ",
            $after
        )
    };
}

const BY_SUBJECT: &str =
    stored!("SELECT", "FROM accounts_identities WHERE family = $1 AND subject = $2");
const BY_ACCOUNT: &str = stored!(
    "SELECT",
    "FROM accounts_identities WHERE account = $1 ORDER BY created, family, subject"
);

impl Store {
    pub(crate) async fn identity(
        &self,
        family: &Family,
        subject: &str,
    ) -> Result<Option<Stored>, Error> {
        self.pools.read(BY_SUBJECT, args![family, subject]).await?.first().map(stored).transpose()
    }

    pub(crate) async fn identities(&self, of: &AccountId) -> Result<Vec<Stored>, Error> {
        self.pools.read(BY_ACCOUNT, args![of]).await?.iter().map(stored).collect()
    }

    /// What the user saved, if there is such a user.
    pub(crate) async fn saved(&self, id: &AccountId) -> Result<Option<UserInfo>, Error> {
        let sql = "SELECT nickname, avatar FROM accounts_users WHERE id = $1";
        self.pools.read(sql, args![id]).await?.first().map(|row| info(row, 0)).transpose()
    }
}

impl Tx {
    pub(super) async fn lock_account(&mut self, id: &AccountId) -> Result<(), Error> {
        self.lock(&[b"account", &id.0]).await
    }

    /// Locks an identity, whether or not it has a row, so that only one transaction can add it.
    pub(crate) async fn lock_identity(&mut self, of: &Change<'_>) -> Result<(), Error> {
        let family = of.family.as_str().as_bytes();
        if let Some(union_id) = &of.identity.union_id {
            self.lock(&[b"union", family, union_id.as_bytes()]).await?;
        }
        self.lock(&[b"subject", family, of.identity.subject.as_bytes()]).await
    }

    /// The row with the identity's subject, or else one with its union id.
    pub(crate) async fn find(&mut self, of: &Change<'_>) -> Result<Option<Stored>, Error> {
        let Change { family, identity, .. } = *of;
        let mut rows = self.run(BY_SUBJECT, args![family, &*identity.subject]).await?;
        if let (true, Some(union_id)) = (rows.is_empty(), identity.union_id.as_deref()) {
            let sql = stored!(
                "SELECT",
                "FROM accounts_identities WHERE family = $1 AND union_id = $2 ORDER BY created"
            );
            rows = self.run(sql, args![family, union_id]).await?;
        }
        rows.first().map(stored).transpose()
    }

    /// Locks an identity and the account that it signs in to, and finds its row.
    pub(crate) async fn claim(&mut self, of: &Change<'_>) -> Result<Option<Stored>, Error> {
        self.lock_identity(of).await?;
        let Some(seen) = self.find(of).await? else { return Ok(None) };
        if self.is_alone() {
            return Ok(Some(seen));
        }
        self.lock_account(&seen.account).await?;
        // It may have been unlinked while this waited for the account.
        Ok(self.find(of).await?.filter(|found| found.account == seen.account))
    }

    pub(crate) async fn identities(&mut self, of: &AccountId) -> Result<Vec<Stored>, Error> {
        self.run(BY_ACCOUNT, args![of]).await?.iter().map(stored).collect()
    }

    pub(crate) async fn add_account(&mut self, now: i64) -> Result<AccountId, Error> {
        let id = AccountId::random();
        self.run("INSERT INTO accounts_users (id, created) VALUES ($1, $2)", args![&id, now])
            .await?;
        Ok(id)
    }

    pub(crate) async fn save(&mut self, id: &AccountId, info: &UserInfo) -> Result<(), Error> {
        let sql = "UPDATE accounts_users SET nickname = $2, avatar = $3 WHERE id = $1";
        let (nickname, avatar) = texts(info);
        self.run(sql, args![id, nickname, avatar]).await.map(drop)
    }

    /// Adds or updates an identity of `account`. It gets a new stamp unless one is given.
    pub(crate) async fn put_identity(
        &mut self,
        account: &AccountId,
        change: &Change<'_>,
        stamp: Option<i64>,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_identities AS old (family, subject, account, union_id,
                       nickname, avatar, password_hash, sealed_grant, stamp, created, used)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $10)
                   ON CONFLICT (family, subject) DO UPDATE SET
                       union_id = COALESCE($4, old.union_id),
                       nickname = COALESCE($5, old.nickname),
                       avatar = COALESCE($6, old.avatar),
                       password_hash = COALESCE($7, old.password_hash),
                       sealed_grant = COALESCE($8, old.sealed_grant),
                       stamp = $9, used = $10";
        let Change { family, identity, key, now } = *change;
        let (nickname, avatar) = texts(&identity.info);
        let grant = identity.grant.as_ref().map(|grant| grant.seal(key, family, &identity.subject));
        let values = args![
            family,
            &*identity.subject,
            account,
            identity.union_id.as_deref(),
            nickname,
            avatar,
            identity.password.as_ref().map(ExposeSecret::expose_secret),
            grant.as_deref(),
            stamp.unwrap_or_else(|| i64::from_le_bytes(random())),
            now,
        ];
        self.run(sql, values).await.map(drop)
    }

    pub(crate) async fn unlink(&mut self, id: &AccountId, family: &Family) -> Result<(), Error> {
        let sql = "DELETE FROM accounts_identities WHERE account = $1 AND family = $2";
        self.run(sql, args![id, family]).await.map(drop)
    }
}

fn stored(row: &Row) -> Result<Stored, Error> {
    let family = Family::stored(row.get(1)?);
    Ok(Stored {
        account: AccountId(row.array(0)?),
        link: Link { family, subject: row.get(2)?, union_id: row.get(3)? },
        info: info(row, 4)?,
        password: row.get::<Option<&str>>(6)?.map(Into::into),
        grant: row.get(7)?,
        stamp: row.get(8)?,
        used: row.get(9)?,
    })
}

fn info(row: &Row, first: usize) -> Result<UserInfo, Error> {
    Ok(UserInfo::lossy(row.get(first)?, row.get(first + 1)?))
}

fn texts(info: &UserInfo) -> (Option<&str>, Option<&str>) {
    (info.nickname().map(Nickname::as_str), info.avatar().map(Avatar::as_str))
}
