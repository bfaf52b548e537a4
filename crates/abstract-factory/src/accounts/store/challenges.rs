//! Codes and `state`s: what is handed out at `begin` and taken back, once, at `complete`.

use super::{Store, Tx, sql::args};
use crate::accounts::{
    error::Error,
    model::{
        family::Family,
        secret::{Digest, Token, Visitor},
    },
};

impl Tx {
    /// Puts a code in `slot`, in place of any earlier one.
    pub(crate) async fn put_code(
        &mut self,
        slot: &Digest,
        visitor: &Visitor,
        code: &Digest,
        attempts: i64,
        expires: i64,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_codes (id, visitor, digest, attempts, expires)
                   VALUES ($1, $2, $3, $5, $4)
                   ON CONFLICT (id)
                   DO UPDATE SET visitor = $2, digest = $3, attempts = $5, expires = $4";
        self.run(sql, args![slot, visitor.binding(), code, expires, attempts]).await.map(drop)
    }

    /// Takes `code` out of `slot`, if it is still there, and gives the guesses made at it.
    pub(crate) async fn remove_code(
        &mut self,
        slot: &Digest,
        code: &Digest,
    ) -> Result<Option<i64>, Error> {
        let sql = "DELETE FROM accounts_codes WHERE id = $1 AND digest = $2 RETURNING attempts";
        self.run(sql, args![slot, code]).await?.pop().map(|row| row.get(0)).transpose()
    }

    /// Counts an attempt at the visitor's codes in `slots`, and spends them if one is `code`.
    pub(crate) async fn take_code(
        &mut self,
        [first, second]: &[Digest; 2],
        visitor: &Visitor,
        code: &Digest,
        attempts: u32,
        now: i64,
    ) -> Result<bool, Error> {
        self.lock_codes(first).await?;
        let count = "UPDATE accounts_codes SET attempts = attempts + 1
                     WHERE id IN ($1, $2) AND visitor = $3 AND attempts < $4 AND expires > $5
                     RETURNING digest";
        let values = args![first, second, visitor.binding(), i64::from(attempts), now];
        // Both sides are keyed hashes, so the time that comparing them takes tells nothing.
        let live = self.run(count, values).await?;
        let is_right = live.iter().any(|row| row.array(0).is_ok_and(|digest| digest == *code));
        if is_right {
            let spend = "DELETE FROM accounts_codes WHERE id IN ($1, $2) AND visitor = $3";
            self.run(spend, args![first, second, visitor.binding()]).await?;
        }
        Ok(is_right)
    }

    /// Lets one transaction at a time work on `slot` and its twin.
    pub(crate) async fn lock_codes(&mut self, slot: &Digest) -> Result<(), Error> {
        self.lock(&[slot]).await
    }
}

impl Store {
    pub(crate) async fn put_state(
        &self,
        state: &Token,
        visitor: &Visitor,
        family: &Family,
        app: &str,
        expires: i64,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_states (id, visitor, family, app, expires)
                   VALUES ($1, $2, $3, $4, $5)";
        let id = state.digest();
        self.pools.write(sql, args![&id, visitor.binding(), family, app, expires]).await.map(drop)
    }

    /// Spends a `state`, and says which app it was made for.
    pub(crate) async fn take_state(
        &self,
        state: &Token,
        visitor: &Visitor,
        family: &Family,
        now: i64,
    ) -> Result<Option<String>, Error> {
        let sql = "DELETE FROM accounts_states
                   WHERE id = $1 AND visitor = $2 AND family = $3 AND expires > $4 RETURNING app";
        let id = state.digest();
        let mut rows = self.pools.write(sql, args![&id, visitor.binding(), family, now]).await?;
        rows.pop().map(|row| row.get(0)).transpose()
    }
}
