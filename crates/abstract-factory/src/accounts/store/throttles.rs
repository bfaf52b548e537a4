//! The counts behind the limits: failed attempts, and messages sent.

use super::{
    Store, Survives, Tx,
    sql::{Row, args},
};
use crate::accounts::{error::Error, model::secret::Digest};

/// The failures against one subject, or from one address.
#[derive(Default)]
pub(crate) struct Failures {
    pub(crate) count: i64,
    /// How many of them are still being checked, and may yet succeed.
    pub(crate) pending: i64,
    pub(crate) latest: i64,
    pub(crate) expires: i64,
}

/// A message's row.
pub(crate) struct Sending {
    pub(crate) id: Digest,
    pub(crate) recipient: Digest,
    pub(crate) address: Option<Digest>,
    pub(crate) channel: &'static [u8],
}

/// What messages are counted by.
#[derive(Clone, Copy)]
pub(crate) enum Counted {
    Recipient,
    Address,
    Channel,
}

const FAILURES: &str =
    "SELECT count, pending, latest, expires FROM accounts_failures WHERE id = $1 AND expires > $2";

impl Tx {
    /// Locks a run of failures, and reads it.
    pub(crate) async fn failures(&mut self, id: &Digest, now: i64) -> Result<Failures, Error> {
        self.lock(&[id]).await?;
        failures(self.run(FAILURES, args![id, now]).await?.pop())
    }

    pub(crate) async fn set_failures(&mut self, id: &Digest, run: &Failures) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_failures (id, count, pending, latest, expires)
                   VALUES ($1, $2, $3, $4, $5)
                   ON CONFLICT (id) DO UPDATE SET count = $2, pending = $3, latest = $4, expires = $5";
        self.run(sql, args![id, run.count, run.pending, run.latest, run.expires]).await.map(drop)
    }

    /// Notes that an attempt has ended, and stops counting it unless it was wrong.
    pub(crate) async fn settle_failure(
        &mut self,
        id: &Digest,
        was_wrong: bool,
    ) -> Result<(), Error> {
        self.lock(&[id]).await?;
        let sql = "UPDATE accounts_failures SET count = count - $2, pending = pending - 1
                   WHERE id = $1 AND pending > 0";
        self.run(sql, args![id, i64::from(!was_wrong)]).await.map(drop)
    }

    pub(crate) async fn clear_failures(&mut self, id: &Digest) -> Result<(), Error> {
        // Otherwise an attempt that has just read the run would write it back.
        self.lock(&[id]).await?;
        self.run("DELETE FROM accounts_failures WHERE id = $1", args![id]).await.map(drop)
    }

    /// Every message counts against a budget, so they are admitted one at a time.
    pub(crate) async fn lock_sends(&mut self) -> Result<(), Error> {
        self.lock(&[b"sends"]).await
    }

    /// When the message before the latest `later` was sent, of those that share `by` with `new`.
    pub(crate) async fn sent_at(
        &mut self,
        new: &Sending,
        by: Counted,
        later: u32,
    ) -> Result<Option<i64>, Error> {
        macro_rules! by {
            ($column:literal) => {
                concat!(
                    "SELECT sent FROM accounts_sends WHERE ",
                    $column,
                    " = $1 ORDER BY sent DESC LIMIT 1 OFFSET $2"
                )
            };
        }
        let (sql, key) = match by {
            Counted::Recipient => (by!("recipient"), Some(&new.recipient[..])),
            Counted::Address => (by!("address"), new.address()),
            Counted::Channel => (by!("channel"), Some(new.channel)),
        };
        self.run(sql, args![key, i64::from(later)]).await?.pop().map(|row| row.get(0)).transpose()
    }

    pub(crate) async fn add_send(
        &mut self,
        new: &Sending,
        now: i64,
        expires: i64,
    ) -> Result<(), Error> {
        let sql = "INSERT INTO accounts_sends (id, recipient, address, channel, sent, expires)
                   VALUES ($1, $2, $3, $4, $5, $6)
                   ON CONFLICT (id) DO UPDATE SET address = $3, channel = $4, sent = $5, expires = $6";
        let values = args![&new.id, &new.recipient, new.address(), new.channel, now, expires];
        self.run(sql, values).await.map(drop)
    }

    /// Stops counting a message against its client's address.
    pub(crate) async fn excuse_send(&mut self, id: &Digest) -> Result<(), Error> {
        self.run("UPDATE accounts_sends SET address = NULL WHERE id = $1", args![id])
            .await
            .map(drop)
    }

    /// Stops counting a message against the budget.
    pub(crate) async fn refund_send(&mut self, id: &Digest) -> Result<(), Error> {
        self.run("UPDATE accounts_sends SET channel = NULL WHERE id = $1", args![id])
            .await
            .map(drop)
    }
}

impl Store {
    pub(crate) async fn failures(&self, id: &Digest, now: i64) -> Result<Failures, Error> {
        failures(self.pools.read(FAILURES, args![id, now]).await?.pop())
    }

    /// A transaction for what costs nothing worse than a wait if a power cut undoes it.
    pub(crate) async fn begin_unsynced(&self) -> Result<Tx, Error> {
        self.begin_surviving(Survives::Crash).await
    }
}

impl Sending {
    fn address(&self) -> Option<&[u8]> {
        self.address.as_ref().map(|digest| &digest[..])
    }
}

fn failures(row: Option<Row>) -> Result<Failures, Error> {
    let Some(row) = row else { return Ok(Failures::default()) };
    Ok(Failures {
        count: row.get(0)?,
        pending: row.get(1)?,
        latest: row.get(2)?,
        expires: row.get(3)?,
    })
}
