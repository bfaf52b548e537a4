//! Five Chinese lottery games: their tickets, their draws, and how both are written.

mod balls;
mod draw;
mod error;
mod game;
mod issue;
mod notation;
mod play;
mod quantity;
mod ticket;

pub use self::{
    balls::Balls,
    draw::Draw,
    error::Error,
    game::{Game, Pool},
    issue::Issue,
    notation::Terms,
    play::Play,
    quantity::{Bets, Yuan},
    ticket::{Ticket, Zone},
};
