//! A file of tickets: a list, a sheet with a header, or paper tickets that were pasted.
//!
//! A line that is no ticket by itself is told apart by [`mod@line`], or read by the columns of a
//! [`sheet`]. What it says then reaches the other lines of its [`paper`] ticket.

mod column;
mod file;
mod found;
mod line;
mod paper;
mod sheet;

use products::lottery::{Game, Ticket};

pub use self::{
    file::TicketFile,
    found::{Found, Note},
};
use super::{LineNumber, error::Error};

/// What a line of a ticket list holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// One ticket.
    Ticket(Ticket),
    /// Several tickets, split by `;` or `^`.
    Tickets(Vec<Ticket>),
    /// A title, a header, or terms for the tickets below.
    Heading,
    /// Nothing but signs, an unused row of a paper ticket, or a comment after `#` or `//`.
    Blank,
}

impl Entry {
    /// The tickets on the line.
    #[inline]
    pub fn tickets(&self) -> &[Ticket] {
        match self {
            Self::Ticket(ticket) => std::slice::from_ref(ticket),
            Self::Tickets(tickets) => tickets,
            Self::Heading | Self::Blank => &[],
        }
    }
}

/// Reads a ticket list, and answers each line at once.
///
/// It therefore refuses a ticket that takes several lines, and a multiple below its bets.
/// [`TicketFile`] reads those too, and tells what it left out.
///
/// ```
/// use strategy::lottery::{Game, TicketList};
///
/// let mut list = TicketList::new(Game::Ssq);
/// let file = "Office pool\n\n1 2 3 4 5 6+7; 1 2 3 4 5 6+8\n1 1 3 4 5 6+7";
/// let found = file.lines().map(|line| list.read(line).ok().map(|entry| entry.tickets().len()));
/// assert!(found.eq([Some(0), Some(0), Some(2), None]));
/// ```
#[derive(Clone, Debug)]
pub struct TicketList(TicketFile);

impl TicketList {
    /// Starts a list of tickets for `game`.
    pub fn new(game: Game) -> Self {
        Self(TicketFile::holding_nothing(game))
    }

    /// Reads the next line. After an error, the lines that follow can still be read.
    #[inline]
    pub fn read(&mut self, line: &str) -> Result<Entry, Error> {
        let mut entry = Entry::Blank;
        self.0.read(LineNumber::default(), line, |_, found| {
            match (found, &mut entry) {
                (Found::Error(error), _) => return Err(error),
                (Found::Ticket(ticket, _), Entry::Tickets(tickets)) => tickets.push(ticket),
                (Found::Ticket(ticket, _), &mut Entry::Ticket(first)) => {
                    entry = Entry::Tickets(vec![first, ticket]);
                }
                (Found::Ticket(ticket, _), _) => entry = Entry::Ticket(ticket),
                (Found::Heading | Found::Note(Note::Title), _) => entry = Entry::Heading,
                (Found::Note(_), _) => {}
            }
            Ok(())
        })?;
        Ok(entry)
    }
}
