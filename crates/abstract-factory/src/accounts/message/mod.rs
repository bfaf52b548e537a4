//! Sending codes and notices: by [`Aliyun`] SMS, by [`Smtp`], or to an [`Outbox`].

mod aliyun;
mod content;
mod outbox;
pub(super) mod signature;
mod smtp;

use std::pin::Pin;

pub use self::{
    aliyun::{Aliyun, Template},
    content::{Content, Message, Purpose},
    outbox::{Letter, Outbox},
    smtp::Smtp,
};
use super::{Pending, error::Error};

/// Delivers messages.
pub trait Sender: Send + Sync + 'static {
    /// Hands `message` over. Success means that it was accepted, not that it arrived.
    fn send(&self, message: &Message) -> impl Pending<()>;
}

/// Any sender, so that [`Accounts`](super::Accounts) need not be generic.
pub(super) struct DynSender(Box<dyn Erased>);

type Sending<'a> = Pin<Box<dyn Future<Output = Result<(), Error>> + Send + 'a>>;

trait Erased: Send + Sync {
    fn boxed<'a>(&'a self, message: &'a Message) -> Sending<'a>;
}

impl<S: Sender> Erased for S {
    fn boxed<'a>(&'a self, message: &'a Message) -> Sending<'a> {
        Box::pin(self.send(message))
    }
}

impl DynSender {
    pub(super) fn new(sender: impl Sender) -> Self {
        Self(Box::new(sender))
    }

    pub(super) fn send<'a>(&'a self, message: &'a Message) -> Sending<'a> {
        self.0.boxed(message)
    }
}
