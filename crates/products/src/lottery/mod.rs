//! Five Chinese lottery games, and their tickets.

mod balls;
mod error;
mod game;
mod quantity;
mod ticket;

pub use self::{
    balls::Balls,
    error::Error,
    game::{Game, Pool},
    quantity::{Bets, Yuan},
    ticket::Ticket,
};
