//! Growing waits for failed logins. They are counted by the subject that was claimed, whether or
//! not it exists, and in the store, so they hold across restarts and servers.

use std::time::Duration;

use futures_util::future;

use super::system::{Accounts, millis};
use crate::accounts::{
    error::Error,
    model::{family::Family, secret::Digest},
};

const FIRST_WAIT: Duration = Duration::from_secs(30);
const LONGEST_WAIT: Duration = Duration::from_hours(1);
const LOCK_AT: i64 = 100;
const FORGOTTEN_AFTER: Duration = Duration::from_hours(30 * 24);

/// Names the run of failures against one subject, without putting the subject in the store.
pub(crate) fn id(accounts: &Accounts, family: &Family, subject: &str) -> Digest {
    accounts.key().digest(&["failures", family.as_str(), subject])
}

/// Runs `check` unless its subject must wait. The attempt is counted as a failure from the start, so
/// simultaneous guesses get no more tries than guesses in a row; a success must clear the run.
pub(crate) async fn guard<T>(
    accounts: &Accounts,
    family: &Family,
    subject: &str,
    check: impl Future<Output = Result<T, Error>>,
) -> Result<T, Error> {
    let id = &id(accounts, family, subject);
    let mut tx = accounts.store().begin().await?;
    let now = accounts.now();
    let (count, latest) = tx.failures(id, now).await?;
    if count >= LOCK_AT {
        return Err(Error::Locked);
    }
    if let Ok(doublings) = u32::try_from(count - i64::from(accounts.policy().free_failures)) {
        let wait = FIRST_WAIT.saturating_mul(2_u32.saturating_pow(doublings)).min(LONGEST_WAIT);
        wait_until(latest + millis(wait), now)?;
    }
    let counting = async move {
        tx.set_failures(id, count + 1, now, now + millis(FORGOTTEN_AFTER)).await?;
        tx.commit().await
    };
    // The disk syncs while the password is hashed. No outcome is told unless it was counted.
    let (counted, outcome) = future::join(counting, check).await;
    counted?;
    if outcome.as_ref().is_err_and(|error| !matches!(error, Error::Denied | Error::WrongCode)) {
        accounts.store().forgive_failure(id).await?;
    }
    outcome
}

/// Refuses if `allowed` is still to come.
pub(crate) fn wait_until(allowed: i64, now: i64) -> Result<(), Error> {
    if allowed > now {
        return Err(Error::Throttled(Duration::from_millis(allowed.abs_diff(now))));
    }
    Ok(())
}
