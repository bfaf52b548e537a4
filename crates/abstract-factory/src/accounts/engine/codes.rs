//! One-time codes. Sending and checking never look at whether the recipient has an account, so
//! neither the answer nor its timing can tell.

use super::system::{Accounts, millis};
use crate::accounts::{
    Code, Contact, Error, Family, Fault, Identity, Step, Visitor,
    message::{Content, Message, Purpose, Sender},
    model::secret::Digest,
};

/// The codes of one family for one purpose.
///
/// A recipient has two slots: for the latest code that was accepted for delivery, and for a later
/// one that is not yet known to have been. So a resend that fails takes no code away.
pub(crate) struct Codes<'a> {
    accounts: &'a Accounts,
    family: Family,
    purpose: Purpose,
}

impl<'a> Codes<'a> {
    pub(crate) fn new(accounts: &'a Accounts, family: Family, purpose: Purpose) -> Self {
        Self { accounts, family, purpose }
    }

    /// Sends a new code. It counts against the recipient's limits even if sending fails.
    pub(crate) async fn send(self, visitor: &Visitor, to: Contact) -> Result<Step, Error> {
        let (accounts, life) = (self.accounts, self.accounts.policy().code_life);
        let (sender, code) = (accounts.sender(&to)?, Code::random());
        let ([accepted, unconfirmed], digest) = self.digests(&to, &code);
        let (id, expires) = (self.message_id(&digest), accounts.now() + millis(life));

        let mut tx = accounts.store().begin().await?;
        tx.lock_codes(&accepted).await?;
        accounts.admit_code(&mut tx, id, &to, visitor).await?;
        tx.put_code(&unconfirmed, visitor, &digest, 0, expires).await?;
        tx.commit().await?;

        let content = Content::Code { code, purpose: self.purpose, life };
        let sent = sender.send(&Message::new(to, content).in_language(visitor.language)).await;
        if !sent.as_ref().is_err_and(may_have_gone) {
            let mut tx = accounts.store().begin().await?;
            tx.lock_codes(&accepted).await?;
            // It may have been used already.
            let unspent = tx.remove_code(&unconfirmed, &digest).await?;
            if sent.is_err() {
                tx.refund_send(&id).await?;
            } else if let Some(guesses) = unspent {
                tx.put_code(&accepted, visitor, &digest, guesses, expires).await?;
            }
            tx.commit().await?;
        }
        sent.map(|()| Step::CodeSent(life))
    }

    /// Spends the code and gives the identity that it proves, or counts a wrong guess at it.
    pub(crate) async fn spend(
        self,
        visitor: &Visitor,
        to: &Contact,
        code: &Code,
    ) -> Result<Identity, Error> {
        let (accounts, (slots, digest)) = (self.accounts, self.digests(to, code));
        let (mut tx, attempts) = (accounts.store().begin().await?, accounts.policy().code_attempts);
        let is_right = tx.take_code(&slots, visitor, &digest, attempts, accounts.now()).await?;
        if is_right {
            tx.excuse_send(&self.message_id(&digest)).await?;
        }
        tx.commit().await?;
        if !is_right {
            return Err(Error::WrongCode);
        }
        Identity::new(&accounts.subject(&self.family, to).await?)
    }

    /// Where the code may be kept, and what is kept there.
    fn digests(&self, to: &Contact, code: &Code) -> ([Digest; 2], Digest) {
        let (key, family, purpose) =
            (self.accounts.key(), self.family.as_str(), self.purpose.key());
        let slots =
            ["slot", "unconfirmed"].map(|slot| key.digest(&[slot, family, purpose, to.as_str()]));
        (slots, key.digest(&["code", family, purpose, to.as_str(), code.expose()]))
    }

    fn message_id(&self, code: &Digest) -> Digest {
        self.accounts.key().digest(&["message", &hex::encode(code)])
    }
}

fn may_have_gone(error: &Error) -> bool {
    [Fault::Slow, Fault::Down, Fault::Nonsense].into_iter().any(|fault| error.is(fault))
}
