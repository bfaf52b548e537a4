//! One-time codes. Sending and checking never look at whether the recipient has an account, so
//! neither the answer nor its timing can tell.

use super::{
    system::{Accounts, millis},
    throttle,
};
use crate::accounts::{
    Step,
    error::Error,
    message::{Content, Message, Purpose, Sender},
    model::{
        contact::Contact,
        family::Family,
        secret::{Code, Digest, Visitor},
    },
};

/// The codes of one family for one purpose. A recipient has one at a time.
pub(crate) struct Codes<'a> {
    accounts: &'a Accounts,
    family: Family,
    purpose: Purpose,
}

impl<'a> Codes<'a> {
    pub(crate) fn new(accounts: &'a Accounts, family: Family, purpose: Purpose) -> Self {
        Self { accounts, family, purpose }
    }

    /// Sends a new code. It counts against the limits even if sending fails, since it may have
    /// arrived all the same.
    pub(crate) async fn send(self, visitor: &Visitor, to: Contact) -> Result<Step, Error> {
        let (sender, policy) = (self.accounts.sender(&to)?, self.accounts.policy());
        let recipient = self.accounts.key().digest(&["recipient", to.as_str()]);
        let code = Code::random();
        let (slot, digest) = self.digests(&to, &code);

        let mut tx = self.accounts.store().begin().await?;
        let sent = tx.sends(&recipient).await?;
        let now = self.accounts.now();
        let limits =
            policy.send_limits.iter().map(|&(count, period)| (count as usize, millis(period)));
        // A limit of N has room again once the Nth latest message leaves its period.
        let room = limits.clone().filter_map(|(count, period)| match count {
            0 => Some(now + period),
            _ => Some(sent.get(count - 1)? + period),
        });
        throttle::wait_until(room.max().unwrap_or(now), now)?;
        let remembered = limits.map(|(_, period)| period).max().unwrap_or(0);
        tx.add_send(&recipient, now, now + remembered).await?;
        tx.put_code(&slot, visitor, &digest, now + millis(policy.code_life)).await?;
        tx.commit().await?;

        let content = Content::Code { code, purpose: self.purpose, life: policy.code_life };
        sender.send(&Message::new(to, content)).await?;
        Ok(Step::CodeSent(policy.code_life))
    }

    /// Spends the code, or counts a wrong guess at it.
    pub(crate) async fn spend(
        self,
        visitor: &Visitor,
        to: &Contact,
        code: &Code,
    ) -> Result<(), Error> {
        let (slot, digest) = self.digests(to, code);
        let (attempts, now) = (self.accounts.policy().code_attempts, self.accounts.now());
        let spent = self.accounts.store().take_code(&slot, visitor, &digest, attempts, now).await?;
        spent.then_some(()).ok_or(Error::WrongCode)
    }

    /// Where the code is kept, and what is kept there.
    fn digests(&self, to: &Contact, code: &Code) -> (Digest, Digest) {
        let (key, family, purpose) =
            (self.accounts.key(), self.family.as_str(), self.purpose.verb());
        let slot = key.digest(&["slot", family, purpose, to.as_str()]);
        (slot, key.digest(&["code", family, purpose, to.as_str(), code.expose()]))
    }
}
