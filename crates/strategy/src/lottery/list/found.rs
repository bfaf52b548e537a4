use std::fmt;

use products::lottery::{Bets, Issue, Ticket, Yuan};

use crate::lottery::{LineNumber, error::Error};

/// What a [`TicketFile`](super::TicketFile) made of a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Found {
    /// A ticket, and the first draw that it is for, if it says.
    Ticket(Ticket, Option<Issue>),
    /// A header, or terms such as `2倍` for other lines. It was understood and used.
    Heading,
    /// Something that the file's owner should check.
    Note(Note),
    /// The line cannot be read. The others still are.
    Error(Error),
}

/// What was left out of a ticket file, was guessed, or does not add up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The line was passed over as words that say nothing of any bet.
    Title,
    /// The line was passed over as a comment, although a ticket follows its mark.
    Comment,
    /// The columns with these names are not understood, and were left out.
    Columns(Vec<String>),
    /// Bare numbers were read as the rest of the line above.
    Wrapped,
    /// Terms between two bets were given to the bets above them.
    TermsBetween,
    /// An empty line ended the terms that stand on this earlier line.
    TermsEnded(LineNumber),
    /// The price that is stated is not what the tickets cost.
    Amount {
        /// What the file says.
        stated: Yuan,
        /// What the rules give.
        counted: Yuan,
    },
    /// The number of bets that is stated is not what the tickets have.
    Bets {
        /// What the file says.
        stated: Bets,
        /// What the rules give.
        counted: Bets,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Title => f.write_str("passed over as a heading"),
            Self::Comment => f.write_str("passed over as a comment, although it holds a ticket"),
            Self::Columns(names) => {
                write!(f, "left out the columns that are not understood: {}", names.join(", "))
            }
            Self::Wrapped => f.write_str("read as more numbers for the line above"),
            Self::TermsBetween => f.write_str(
                "applied to the bets above; put an empty line before it if it is for those below",
            ),
            Self::TermsEnded(line) => {
                write!(f, "line {line} does not apply from here on, since an empty line ended it")
            }
            Self::Amount { stated, counted } => {
                write!(f, "the stated amount is {stated} yuan, but the cost is {counted} yuan")
            }
            Self::Bets { stated, counted } => {
                write!(
                    f,
                    "{stated}注 is stated, but the number of bets is {counted}; a multiple is written {stated}倍"
                )
            }
        }
    }
}

pub(super) type Queue = Vec<(LineNumber, Found)>;
