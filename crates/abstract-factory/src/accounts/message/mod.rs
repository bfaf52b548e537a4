//! Sending codes and notices: by [`Aliyun`] SMS, by [`Smtp`], or to an [`Outbox`].

mod aliyun;
mod aliyun_codes;
mod content;
mod outbox;
mod sender;
pub(super) mod signature;
mod smtp;

pub(super) use self::sender::DynSender;
pub use self::{
    aliyun::{Aliyun, Template},
    content::{Content, Message, Purpose},
    outbox::{Letter, Outbox},
    sender::Sender,
    smtp::Smtp,
};
