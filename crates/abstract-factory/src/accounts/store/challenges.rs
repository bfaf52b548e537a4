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
        expires: i64,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_codes (id, visitor, digest, attempts, expires)
                   VALUES ($1, $2, $3, 0, $4)
                   ON CONFLICT (id)
                   DO UPDATE SET visitor = $2, digest = $3, attempts = 0, expires = $4";
        self.run(sql, args![slot, visitor.binding(), code, expires]).await.map(drop)
    }
}

impl Store {
    /// Counts an attempt at the code in `slot`, and spends the code if it is the right one.
    pub(crate) async fn take_code(
        &self,
        slot: &Digest,
        visitor: &Visitor,
        code: &Digest,
        attempts: u32,
        now: i64,
    ) -> Result<bool, Error> {
        let mut tx = self.begin().await?;
        // Counting first locks the row, so simultaneous guesses are counted one by one.
        let count = "UPDATE accounts_codes SET attempts = attempts + 1
                     WHERE id = $1 AND visitor = $2 AND attempts < $3 AND expires > $4
                     RETURNING attempts";
        if tx.run(count, args![slot, visitor.binding(), i64::from(attempts), now]).await?.is_empty()
        {
            return Ok(false);
        }
        // Both sides are keyed hashes, so the time that comparing them takes tells nothing.
        let spend = "DELETE FROM accounts_codes WHERE id = $1 AND digest = $2 RETURNING attempts";
        let spent = !tx.run(spend, args![slot, code]).await?.is_empty();
        tx.commit().await?;
        Ok(spent)
    }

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
