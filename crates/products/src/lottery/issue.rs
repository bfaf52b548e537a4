use std::fmt;

use super::{Error, Game, error::excerpt};
use crate::text::narrow;

/// A draw's number (期号): the year, then three digits that count its draws.
///
/// ```
/// use products::lottery::{Game, Issue};
///
/// // A spreadsheet drops the zero of 07001.
/// assert_eq!(Issue::parse(Game::Dlt, "7001")?, Issue::parse(Game::Dlt, "第2007001期")?);
/// # Ok::<(), products::lottery::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Issue {
    game: Game,
    number: u64,
}

impl Issue {
    /// Reads a number with a year of two or four digits. FJ115's format is not known, so any
    /// number does for it.
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        let narrowed: String = text.chars().map(narrow).collect();
        let bare = narrowed.trim_matches([' ', '第', '期', '=', '"', '\'']);
        // A spreadsheet may have put points between its thousands.
        let is_grouped = bare.split('.').skip(1).all(|group| group.len() == 3);
        let bare = if is_grouped { &bare.replace('.', "") } else { bare };
        // One dash may follow the year; a date has two.
        let digits = bare.trim_end_matches(".0").replacen('-', "", 1).replace([',', ' '], "");
        let number = digits.parse::<u64>().ok().and_then(|number| match number {
            _ if game == Game::Fj115 => Some(number),
            _ if !(1..=366).contains(&(number % 1000)) => None,
            1_000..100_000 => Some(number + 2_000_000),
            2_000_000..2_100_000 => Some(number),
            _ => None,
        });
        number.map(|number| Self { game, number }).ok_or_else(|| Error::Issue(excerpt(text)))
    }

    /// The game whose draw this is.
    pub fn game(self) -> Game {
        self.game
    }

    /// The number with its full year, such as 2026014.
    pub fn get(self) -> u64 {
        self.number
    }
}

/// As the game announces it: DLT leaves out the century.
impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.game {
            Game::Dlt => f.pad(&format!("{:05}", self.number % 100_000)),
            _ => self.number.fmt(f),
        }
    }
}
