use super::{Store, Tx, sql::args};
use crate::accounts::{
    error::Error,
    model::{family::Family, secret::Digest, session::Session, user::AccountId},
};

impl Store {
    pub(crate) async fn session(&self, digest: Digest, now: i64) -> Result<Option<Session>, Error> {
        let sql = "SELECT account, family, created, expires FROM accounts_sessions
                   WHERE id = $1 AND expires > $2";
        let Some(row) = self.pools.read(sql, args![&digest, now]).await?.pop() else {
            return Ok(None);
        };
        let (account, family) = (AccountId(row.array(0)?), Family::stored(row.get(1)?));
        Ok(Some(Session {
            digest,
            account,
            family,
            created: row.get(2)?,
            expires: row.get(3)?,
            language: Default::default(),
        }))
    }

    pub(crate) async fn extend_session(&self, session: &Session) -> Result<(), Error> {
        let sql = "UPDATE accounts_sessions SET expires = $2 WHERE id = $1";
        self.pools.write(sql, args![&session.digest, session.expires]).await.map(drop)
    }

    pub(crate) async fn end_session(&self, digest: &Digest) -> Result<(), Error> {
        self.pools
            .write("DELETE FROM accounts_sessions WHERE id = $1", args![digest])
            .await
            .map(drop)
    }
}

impl Tx {
    pub(crate) async fn add_session(&mut self, new: &Session) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_sessions (id, account, family, created, expires)
                   VALUES ($1, $2, $3, $4, $5)";
        let Session { digest, account, family, created, expires, .. } = new;
        self.run(sql, args![digest, account, family, *created, *expires]).await.map(drop)
    }

    /// Locks the session's account, and makes sure that the session is still open.
    pub(crate) async fn act_for(&mut self, session: &Session, now: i64) -> Result<(), Error> {
        self.lock_account(&session.account).await?;
        let sql =
            "SELECT expires FROM accounts_sessions WHERE id = $1 AND expires > $2 AND account = $3";
        self.run(sql, args![&session.digest, now, &session.account])
            .await?
            .pop()
            .map(drop)
            .ok_or(Error::SignedOut)
    }

    /// Ends an account's sessions: those that `family` opened or else all, but for `keep`.
    pub(crate) async fn end_sessions(
        &mut self,
        account: &AccountId,
        family: Option<&Family>,
        keep: Option<&Session>,
    ) -> Result<(), Error> {
        let sql = "DELETE FROM accounts_sessions
                   WHERE account = $1 AND family = COALESCE($2, family) AND id <> $3";
        let keep = keep.map_or(&[][..], |session| &session.digest);
        self.run(sql, args![account, family.map(Family::as_str), keep]).await.map(drop)
    }
}
