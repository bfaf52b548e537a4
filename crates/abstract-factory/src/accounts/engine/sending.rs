//! Limits on messages: by recipient, by the client's address, and by the day's budget.

use std::time::Duration;

use super::{
    system::{Accounts, millis},
    throttle,
};
use crate::accounts::{
    Contact, Error, Language, Visitor,
    message::{Content, Message, Sender},
    model::secret::{Digest, random},
    store::{Counted, Sending, Tx},
};

const DAY: Duration = Duration::from_hours(24);
/// Otherwise one user who keeps changing their password could spend the whole budget.
const NOTICE_LIMITS: &[(u32, Duration)] = &[(10, DAY)];

impl Accounts {
    /// Counts a code, as the message `id`, unless it is over a limit.
    pub(super) async fn admit_code(
        &self,
        tx: &mut Tx,
        id: Digest,
        to: &Contact,
        by: &Visitor,
    ) -> Result<(), Error> {
        let recipient = self.key().digest(&["recipient", to.as_str()]);
        let address =
            by.address.map(|address| self.key().digest(&["sends from", &address.to_string()]));
        let new = Sending { id, recipient, address, channel: channel(to) };
        self.admit(tx, &new, &self.policy().send_limits).await
    }

    /// Tells a user of a change that is already made, so a failure is only logged.
    pub(crate) async fn notify(&self, to: Contact, content: Content, language: Language) {
        let sent = async {
            let (sender, mut tx) = (self.sender(&to)?, self.store().begin().await?);
            let recipient = self.key().digest(&["notified", to.as_str()]);
            let new = Sending { id: random(), recipient, address: None, channel: channel(&to) };
            self.admit(&mut tx, &new, NOTICE_LIMITS).await?;
            tx.commit().await?;
            sender.send(&Message::new(to.clone(), content).in_language(language)).await
        };
        if let Err(error) = sent.await {
            tracing::warn!(%error, "a notice was not sent");
        }
    }

    async fn admit(
        &self,
        tx: &mut Tx,
        new: &Sending,
        by_recipient: &[(u32, Duration)],
    ) -> Result<(), Error> {
        tx.lock_sends().await?;
        let (policy, now) = (self.policy(), self.now());
        let by_address = if new.address.is_some() { &policy.address_send_limits[..] } else { &[] };
        let (mut allowed, mut remembered) = (now, DAY);
        for (by, limits) in [(Counted::Recipient, by_recipient), (Counted::Address, by_address)] {
            for &limit in limits {
                allowed = allowed.max(room(tx, new, by, limit, now).await?);
                remembered = remembered.max(limit.1);
            }
        }
        throttle::wait_until(allowed, now)?;
        let allowed = room(tx, new, Counted::Channel, (policy.daily_messages, DAY), now).await?;
        if allowed > now {
            tracing::warn!(budget = policy.daily_messages, "the daily budget of messages is spent");
            return Err(Error::OverBudget(Duration::from_millis(allowed.abs_diff(now))));
        }
        tx.add_send(new, now, now + millis(remembered)).await
    }
}

/// A limit of N has room again once the Nth latest message leaves its period.
async fn room(
    tx: &mut Tx,
    new: &Sending,
    by: Counted,
    (count, period): (u32, Duration),
    now: i64,
) -> Result<i64, Error> {
    let nth = match count.checked_sub(1) {
        Some(later) => tx.sent_at(new, by, later).await?,
        None => Some(now),
    };
    Ok(nth.map_or(now, |sent| sent + millis(period)))
}

fn channel(to: &Contact) -> &'static [u8] {
    match to {
        Contact::Email(_) => b"email",
        Contact::Phone(_) => b"sms",
    }
}
