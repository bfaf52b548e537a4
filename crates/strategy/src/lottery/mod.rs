//! What a lottery ticket costs and what it won, by the official rules of five Chinese games.
//!
//! Two things vary, and each is a [`Strategy`]:
//!
//! | Varies by | Strategy | Built in | Used by |
//! |---|---|---|---|
//! | game | [`Ticket`] to its number of bets | [`count`] | [`quote`] |
//! | draw | [`Hit`] to its [`Prize`] | [`prizes`] | [`Settler`] |
//!
//! ```
//! use strategy::lottery::{Announcement, Draw, Game, Issue, Settler, Ticket, count, quote};
//!
//! let ticket = Ticket::parse(Game::Ssq, "01 02 03 04 05 07 08 09 + 01 02")?;
//! assert_eq!(quote(count::Ssq, &ticket)?.cost().get(), 112);
//!
//! let draw = Draw::parse(Game::Ssq, "01 02 03 04 05 06 + 01")?;
//! let announcement = Announcement::new(draw).with_issue(Issue::parse(Game::Ssq, "2025100")?);
//! let winnings = Settler::official(announcement)?.settle(&ticket)?;
//! assert_eq!(winnings.amount().get(), 12_850);
//! # Ok::<(), strategy::lottery::Error>(())
//! ```
//!
//! Bets are counted by combinatorics, never listed, so the largest ticket costs little more time
//! than the smallest. An amount that the rules do not fix must come from the [`Announcement`];
//! otherwise its bets are reported as unpriced.

mod announcement;
mod cell;
mod combinatorics;
pub mod count;
mod error;
mod history;
mod hits;
mod list;
mod prize;
pub mod prizes;
mod quote;
mod versions;
mod winnings;

pub use products::{
    cells::Delimiter,
    lottery::{
        Balls, Bets, Draw, Error as NumbersError, Game, Issue, Play, Pool, Terms, Ticket, Yuan,
        Zone,
    },
    text::LineNumber,
};

pub use self::{
    announcement::{Announcement, Fuyun},
    error::Error,
    history::{History, HistoryRow},
    hits::Hit,
    list::{Entry, Found, Note, TicketFile, TicketList},
    prize::{Prize, Tier},
    prizes::AnyTable,
    quote::{Quote, quote},
    versions::Assumption,
    winnings::{TierWinnings, Winnings},
};
use crate::Strategy;

/// Settles tickets against one draw, with the prize table `T`.
#[derive(Clone, Debug)]
pub struct Settler<T = AnyTable> {
    table: T,
    announcement: Announcement,
    assumption: Option<Assumption>,
}

impl Settler {
    /// Settles by the official table that was in force for the draw: the newest, if it has no
    /// number. A draw older than the confirmed rules is [`Error::NotCovered`].
    pub fn official(announcement: Announcement) -> Result<Self, Error> {
        let (table, assumption) = versions::pick(&announcement)?;
        Ok(Self { table, announcement, assumption })
    }
}

impl<T: Strategy<Hit, Output = Option<Prize>>> Settler<T> {
    /// Settles by any table, such as a promotion. One that pays nothing in the draw's game is
    /// [`Error::WrongTable`].
    pub fn new(table: T, announcement: Announcement) -> Result<Self, Error> {
        let game = announcement.draw().game();
        if Hit::all(game).all(|hit| table.apply(&hit).is_none()) {
            return Err(Error::WrongTable(game));
        }
        Ok(Self { table, announcement, assumption: None })
    }

    /// What `ticket` won in this draw.
    #[inline]
    pub fn settle(&self, ticket: &Ticket) -> Result<Winnings, Error> {
        // Most tickets lose, and are spared filling in and copying the tiers.
        let mut winnings: Option<Winnings> = None;
        hits::each(ticket, self.announcement.draw(), |hit, bets| match self.table.apply(&hit) {
            Some(prize) => {
                winnings.get_or_insert_default().award(prize, bets, ticket, &self.announcement)
            }
            None => Ok(()),
        })?;
        let Some(won) = winnings else { return Ok(Winnings::default()) };
        Ok(won)
    }

    /// The prize table.
    pub fn table(&self) -> &T {
        &self.table
    }

    /// The draw, and what was published about it.
    pub fn announcement(&self) -> &Announcement {
        &self.announcement
    }

    /// What had to be assumed to pick the official table.
    pub fn assumption(&self) -> Option<Assumption> {
        self.assumption
    }
}

/// A draw is itself a strategy, so that a [`Batch`](crate::Batch) can hold many.
impl<T: Strategy<Hit, Output = Option<Prize>>> Strategy<Ticket> for Settler<T> {
    type Output = Result<Winnings, Error>;

    #[inline]
    fn apply(&self, ticket: &Ticket) -> Self::Output {
        self.settle(ticket)
    }
}
