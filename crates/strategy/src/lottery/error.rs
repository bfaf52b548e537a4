use products::lottery::{self, Game, Issue};

/// Why a ticket or a draw could not be counted, read or settled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Numbers break their game's rules or its notation, or a total is too large.
    #[error(transparent)]
    Numbers(#[from] lottery::Error),
    /// A ticket or a draw number belongs to another game.
    #[error("this is for {found}, but {expected} is needed here")]
    WrongGame {
        /// The game of the strategy or the draw.
        expected: Game,
        /// The game that was given.
        found: Game,
    },
    /// A prize table pays nothing in the draw's game.
    #[error("the prize table has no prize for {0}")]
    WrongTable(Game),
    /// The game has no official prize table here.
    #[error("the official prizes of {0} are not known")]
    NoRules(Game),
    /// The rules for a draw this old are not confirmed.
    #[error("{} draw {issue} is not covered: the confirmed rules start at {first}", issue.game())]
    NotCovered {
        /// The draw asked for.
        issue: Issue,
        /// The first draw that is covered.
        first: Issue,
    },
    /// There is no such tier.
    #[error("{0:?} is not a prize tier: choose from 1 to 12")]
    Tier(String),
    /// A cell should hold a sum of money.
    #[error("{0:?} is not a sum of money in yuan")]
    Money(String),
    /// A history gives one draw number to two different draws.
    #[error("draw {0} is already listed with other numbers")]
    Conflict(Issue),
    /// A sheet's cell does not hold what its column's name says.
    #[error("{text:?} is not {wanted}, as its column needs")]
    Cell {
        /// The start of the cell.
        text: String,
        /// What it should be.
        wanted: &'static str,
    },
    /// A sheet's row has more cells than its header, and they cannot be matched.
    #[error("there are {found} cells under {named} names; put the numbers of one column in quotes")]
    Cells {
        /// How many cells the row has.
        found: usize,
        /// How many the header has.
        named: usize,
    },
    /// No column of a sheet is known to hold the balls.
    #[error("the header names no column of balls; call it 号码 or numbers")]
    NoNumbers,
    /// A quote opens a sheet's cell, and none closes it.
    #[error("a quote opens here and never closes; write a quote in a cell as \"\"")]
    UnclosedQuote,
    /// Terms such as `2倍` stand below bets that have been given out already.
    #[error("it is not clear which bets this is for; put it above them, after an empty line")]
    TermsBelow,
    /// Terms such as `2倍` stand above no bet.
    #[error("no bet follows this; put it above its bets, or directly below them")]
    NoBets,
}

impl Error {
    #[inline]
    pub(super) fn unless_same(expected: Game, found: Game) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::WrongGame { expected, found }) }
    }
}
