//! Limits on failed logins. They are counted in the store, so they hold across restarts and
//! servers: by the subject that was claimed, whether or not it exists, and by the client's address.

use std::{net::IpAddr, time::Duration};

use futures_util::future;
use tokio::time::{Instant, sleep};

use super::system::{Accounts, millis};
use crate::accounts::{
    Error, Family, Phone,
    model::secret::Digest,
    store::{Failures, Tx},
};

const FIRST_WAIT: Duration = Duration::from_secs(30);
const LONGEST_WAIT: Duration = Duration::from_hours(1);
const LOCK_AT: i64 = 100;
const FORGOTTEN_AFTER: Duration = Duration::from_hours(30 * 24);
/// How long an attempt may take before it is given up for wrong, as it is if its server died.
const SETTLES_WITHIN: Duration = Duration::from_secs(15);

/// Names the run of failures against one subject, without putting the subject in the store.
pub(crate) fn id(accounts: &Accounts, family: &Family, subject: &str) -> Digest {
    // A number may be stored in an older spelling.
    let phone = subject.parse::<Phone>().ok().filter(|_| Family::BY_CONTACT.contains(family));
    let subject = phone.as_ref().map_or(subject, Phone::as_str);
    accounts.key().digest(&["failures", family.as_str(), subject])
}

/// One try at a secret that can be guessed.
pub(crate) struct Attempt<'a> {
    accounts: &'a Accounts,
    subject: Digest,
    address: Option<Digest>,
}

impl<'a> Attempt<'a> {
    pub(crate) fn new(
        accounts: &'a Accounts,
        family: &Family,
        subject: &str,
        address: Option<IpAddr>,
    ) -> Self {
        let address =
            address.map(|address| accounts.key().digest(&["failures from", &address.to_string()]));
        Self { accounts, subject: id(accounts, family, subject), address }
    }

    /// Runs `check` unless the subject or the address must wait, and passes what it proves to
    /// `then`, which must clear the subject's run if it succeeds.
    ///
    /// The attempt is counted as a failure from the start, so simultaneous guesses get no more
    /// tries than guesses in a row.
    pub(crate) async fn run<T, U, F: Future<Output = Result<U, Error>>>(
        self,
        check: impl Future<Output = Result<T, Error>>,
        then: impl FnOnce(T) -> F,
    ) -> Result<U, Error> {
        self.admit_address().await?;
        let (mut tx, run) = self.admit_subject().await?;
        let counting = async {
            tx.set_failures(&self.subject, &run).await?;
            tx.commit().await
        };
        // The disk syncs while the password is hashed. No outcome is told unless it was counted.
        let (counted, outcome) = future::join(counting, check).await;
        counted?;
        // Guesses made at once all pass the first look at their address, so it is looked at again.
        let (error, was_wrong) = match (outcome, self.admit_address().await) {
            (_, Err(error)) | (Err(error @ (Error::Denied | Error::WrongCode)), _) => (error, true),
            (Err(error), _) => (error, false),
            (Ok(proof), _) => match then(proof).await {
                Ok(done) => return Ok(done),
                Err(error) => (error, false),
            },
        };
        self.settle(was_wrong).await.and(Err(error))
    }

    async fn admit_address(&self) -> Result<(), Error> {
        let (Some(address), now) = (&self.address, self.accounts.now()) else { return Ok(()) };
        self.has_room(&self.accounts.store().failures(address, now).await?, now)
    }

    fn has_room(&self, from_address: &Failures, now: i64) -> Result<(), Error> {
        let is_full = from_address.count >= i64::from(self.accounts.policy().address_failures.0);
        if is_full { wait_until(from_address.expires, now) } else { Ok(()) }
    }

    /// Gives the run with this attempt in it. While the attempts in its way may yet succeed, it
    /// waits for them instead of refusing.
    async fn admit_subject(&self) -> Result<(Tx, Failures), Error> {
        let (started, mut pause) = (Instant::now(), Duration::from_millis(10));
        loop {
            let (mut tx, now) = (self.accounts.store().begin().await?, self.accounts.now());
            let Failures { count, pending, latest, .. } = tx.failures(&self.subject, now).await?;
            let pending = if now - latest < millis(SETTLES_WITHIN) { pending } else { 0 };
            match self.is_due(count, latest, now) {
                Ok(()) => {
                    let expires = now + millis(FORGOTTEN_AFTER);
                    return Ok((
                        tx,
                        Failures { count: count + 1, pending: pending + 1, latest: now, expires },
                    ));
                }
                Err(_) if pending > 0 && started.elapsed() < SETTLES_WITHIN => drop(tx),
                Err(refusal) => return Err(refusal),
            }
            sleep(pause).await;
            pause = (pause * 2).min(Duration::from_millis(200));
        }
    }

    fn is_due(&self, count: i64, latest: i64, now: i64) -> Result<(), Error> {
        if count >= LOCK_AT {
            return Err(Error::Locked);
        }
        let free = i64::from(self.accounts.policy().free_failures);
        let Ok(doublings) = u32::try_from(count - free) else { return Ok(()) };
        let wait = FIRST_WAIT.saturating_mul(2_u32.saturating_pow(doublings)).min(LONGEST_WAIT);
        wait_until(latest + millis(wait), now)
    }

    /// Records how the attempt ended. It fails if that is more than its address may be told.
    async fn settle(&self, was_wrong: bool) -> Result<(), Error> {
        let (mut tx, now) = (self.accounts.store().begin_unsynced().await?, self.accounts.now());
        let mut room = Ok(());
        if let Some(address) = self.address.filter(|_| was_wrong) {
            let run = tx.failures(&address, now).await?;
            room = self.has_room(&run, now);
            let period = millis(self.accounts.policy().address_failures.1);
            let expires = if run.count == 0 { now + period } else { run.expires };
            let run = Failures { count: run.count + 1, pending: 0, latest: now, expires };
            tx.set_failures(&address, &run).await?;
        }
        tx.settle_failure(&self.subject, was_wrong).await?;
        tx.commit().await.and(room)
    }
}

/// Refuses if `allowed` is still to come.
pub(crate) fn wait_until(allowed: i64, now: i64) -> Result<(), Error> {
    if allowed > now {
        return Err(Error::Throttled(Duration::from_millis(allowed.abs_diff(now))));
    }
    Ok(())
}
