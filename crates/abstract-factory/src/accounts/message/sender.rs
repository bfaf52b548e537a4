use dispatch_forms::forms;

use super::Message;
use crate::accounts::Pending;

/// Delivers messages.
#[forms(dyn = DynSender)]
pub trait Sender: Send + Sync + 'static {
    /// Hands `message` over. Success means that it was accepted, not that it arrived.
    #[forms(future)]
    fn send(&self, message: &Message) -> impl Pending<()>;
}
