use super::{Store, Tx, sql::args};
use crate::accounts::{
    error::Error,
    model::secret::{Digest, random},
};

impl Tx {
    /// Locks a run of failures, and gives its length and the time of the latest.
    pub(crate) async fn failures(&mut self, id: &Digest, now: i64) -> Result<(i64, i64), Error> {
        self.lock(&[id]).await?;
        let sql = "SELECT count, latest FROM accounts_failures WHERE id = $1 AND expires > $2";
        let row = self.run(sql, args![id, now]).await?.pop();
        row.map_or(Ok((0, 0)), |row| Ok((row.get(0)?, row.get(1)?)))
    }

    pub(crate) async fn set_failures(
        &mut self,
        id: &Digest,
        count: i64,
        now: i64,
        expires: i64,
    ) -> Result<(), Error> {
        let sql =
            "INSERT INTO accounts_failures (id, count, latest, expires) VALUES ($1, $2, $3, $4)
                   ON CONFLICT (id) DO UPDATE SET count = $2, latest = $3, expires = $4";
        self.run(sql, args![id, count, now, expires]).await.map(drop)
    }

    pub(crate) async fn clear_failures(&mut self, id: &Digest) -> Result<(), Error> {
        self.run("DELETE FROM accounts_failures WHERE id = $1", args![id]).await.map(drop)
    }

    /// Locks a recipient, and gives the times of what they were sent, latest first.
    pub(crate) async fn sends(&mut self, to: &Digest) -> Result<Vec<i64>, Error> {
        self.lock(&[to]).await?;
        let sql = "SELECT sent FROM accounts_sends WHERE recipient = $1 ORDER BY sent DESC";
        self.run(sql, args![to]).await?.iter().map(|row| row.get(0)).collect()
    }

    pub(crate) async fn add_send(
        &mut self,
        to: &Digest,
        now: i64,
        expires: i64,
    ) -> Result<(), Error> {
        let sql =
            "INSERT INTO accounts_sends (id, recipient, sent, expires) VALUES ($1, $2, $3, $4)";
        self.run(sql, args![&random::<32>(), to, now, expires]).await.map(drop)
    }
}

impl Store {
    pub(crate) async fn forgive_failure(&self, id: &Digest) -> Result<(), Error> {
        let sql = "UPDATE accounts_failures SET count = count - 1 WHERE id = $1 AND count > 0";
        self.pools.write(sql, args![id]).await.map(drop)
    }
}
