//! The identities that sign in to accounts.

use std::collections::BTreeSet;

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
        phone::Phone,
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
    pub(crate) is_suspended: bool,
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
            " password_hash, sealed_grant, stamp, used,",
            " (SELECT suspended FROM accounts_users WHERE id = account) ",
            $after
        )
    };
}

const BY_SUBJECT: &str =
    stored!("SELECT", "FROM accounts_identities WHERE family = $1 AND subject = $2");
const BY_UNION: &str = stored!(
    "SELECT",
    "FROM accounts_identities WHERE family = $1 AND union_id = $2 ORDER BY created"
);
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

    /// Whether an account has the identity's subject or its union id.
    pub(crate) async fn knows(&self, family: &Family, identity: &Identity) -> Result<bool, Error> {
        let by_union =
            self.pools.read(BY_UNION, args![family, identity.union_id.as_deref()]).await?;
        Ok(!by_union.is_empty() || self.identity(family, &identity.subject).await?.is_some())
    }
}

/// The rows that an identity leads to.
pub(crate) struct Claim {
    /// The one with its subject, and then those with its union id, oldest first.
    pub(crate) own: Vec<Stored>,
    /// If there are none of those: one of another family that has the same phone number.
    pub(crate) kin: Option<Stored>,
}

impl Claim {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &Stored> {
        self.own.iter().chain(&self.kin)
    }
}

impl Change<'_> {
    fn phone(&self) -> Option<Phone> {
        Family::BY_CONTACT.contains(self.family).then(|| self.identity.subject.parse().ok())?
    }
}

impl Tx {
    /// Locks an identity, whether or not it has a row, so that only one transaction can add it.
    /// It also locks the accounts that it leads to, and `also`, and gives its rows.
    pub(crate) async fn claim(
        &mut self,
        of: &Change<'_>,
        also: Option<AccountId>,
    ) -> Result<Claim, Error> {
        let family = of.family.as_str().as_bytes();
        if let Some(union_id) = &of.identity.union_id {
            self.lock(&[b"union", family, union_id.as_bytes()]).await?;
        }
        match of.phone() {
            Some(phone) => self.lock(&[b"phone", phone.as_str().as_bytes()]).await?,
            None => self.lock(&[b"subject", family, of.identity.subject.as_bytes()]).await?,
        }
        let mut locked = BTreeSet::new();
        // A row may be unlinked or moved while this waits for its account, so it is read again.
        loop {
            let claim = self.find(of).await?;
            let wanted: BTreeSet<_> = claim.rows().map(|row| row.account).chain(also).collect();
            if self.is_alone() || wanted.is_subset(&locked) {
                return Ok(claim);
            }
            for account in wanted {
                self.lock_account(&account).await?;
                locked.insert(account);
            }
        }
    }

    async fn find(&mut self, of: &Change<'_>) -> Result<Claim, Error> {
        let Change { family, identity, .. } = *of;
        let mut rows = self.run(BY_SUBJECT, args![family, &*identity.subject]).await?;
        if let Some(union_id) = identity.union_id.as_deref() {
            rows.extend(self.run(BY_UNION, args![family, union_id]).await?);
        }
        let mut claim =
            Claim { own: rows.iter().map(stored).collect::<Result<_, _>>()?, kin: None };
        let other = if *family == Family::SMS { Family::PASSWORD } else { Family::SMS };
        for subject in of.phone().map(|phone| phone.spellings()).unwrap_or_default() {
            if claim.rows().next().is_none() {
                let rows = self.run(BY_SUBJECT, args![&other, &*subject]).await?;
                claim.kin = rows.first().map(stored).transpose()?;
            }
        }
        Ok(claim)
    }

    pub(crate) async fn identities(&mut self, of: &AccountId) -> Result<Vec<Stored>, Error> {
        self.run(BY_ACCOUNT, args![of]).await?.iter().map(stored).collect()
    }

    pub(crate) async fn has_family(
        &mut self,
        id: &AccountId,
        family: &Family,
    ) -> Result<bool, Error> {
        Ok(self.identities(id).await?.iter().any(|row| row.link.family == *family))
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
        is_suspended: row.get::<i64>(10)? != 0,
    })
}

pub(super) fn info(row: &Row, first: usize) -> Result<UserInfo, Error> {
    Ok(UserInfo::lossy(row.get(first)?, row.get(first + 1)?))
}

pub(super) fn texts(info: &UserInfo) -> (Option<&str>, Option<&str>) {
    (info.nickname().map(Nickname::as_str), info.avatar().map(Avatar::as_str))
}
