//! What a request did, kept for the same browser's repeat of it.

use super::{Store, Survives, sql::args};
use crate::accounts::{error::Error, model::secret::Digest};

impl Store {
    /// Opens a receipt with no outcome, unless there is a live one.
    pub(crate) async fn open_receipt(
        &self,
        id: &Digest,
        now: i64,
        expires: i64,
    ) -> Result<bool, Error> {
        let sql = "INSERT INTO accounts_receipts AS old (id, expires) VALUES ($1, $3)
                   ON CONFLICT (id) DO UPDATE SET sealed_outcome = NULL, expires = $3
                   WHERE old.expires <= $2 RETURNING expires";
        let rows =
            self.pools.write_surviving(Survives::Crash, sql, args![id, now, expires]).await?;
        Ok(!rows.is_empty())
    }

    pub(crate) async fn close_receipt(
        &self,
        id: &Digest,
        outcome: Option<&[u8]>,
        expires: i64,
    ) -> Result<(), Error> {
        let sql = "UPDATE accounts_receipts SET sealed_outcome = $2, expires = $3 WHERE id = $1";
        self.pools
            .write_surviving(Survives::Crash, sql, args![id, outcome, expires])
            .await
            .map(drop)
    }

    pub(crate) async fn receipt(&self, id: &Digest) -> Result<Option<Vec<u8>>, Error> {
        let sql = "SELECT sealed_outcome FROM accounts_receipts WHERE id = $1";
        self.pools.read(sql, args![id]).await?.pop().map_or(Ok(None), |row| row.get(0))
    }
}
