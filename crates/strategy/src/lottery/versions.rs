//! Which official table was in force for a draw.

use std::fmt;

use products::lottery::{Game, Issue, Yuan};

use super::{
    announcement::{Announcement, Fuyun},
    error::Error,
    prize::Tier,
    prizes::AnyTable,
};

/// A state that decides the prize table, and that the announcement did not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assumption {
    /// SSQ's 福运奖 was taken to be off.
    FuyunOff,
    /// DLT's pool was taken to be under 800 million, which pays the lower amounts.
    LowPool,
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::FuyunOff => "assumed that 福运奖 was off",
            Self::LowPool => "assumed a pool under 800 million yuan, which pays the lower amounts",
        })
    }
}

const HIGH_POOL: Yuan = Yuan::new(800_000_000);

pub(super) fn pick(announcement: &Announcement) -> Result<(AnyTable, Option<Assumption>), Error> {
    let game = announcement.draw().game();
    if let Some(issue) = announcement.issue() {
        Error::unless_same(game, issue.game())?;
        let first = Issue::parse(game, first_covered(game)?)?;
        if issue < first {
            return Err(Error::NotCovered { issue, first });
        }
    }
    let table = match (game, announcement.issue().map_or(u64::MAX, Issue::get)) {
        (Game::Ssq, ..2026014) => AnyTable::Ssq,
        (Game::Ssq, number) => match (announcement.fuyun(), number) {
            // The draws on record. 福运奖 can return, so later ones are unknown.
            (Some(Fuyun::On), _) | (None, ..=2026075) => AnyTable::SsqFuyun,
            (Some(Fuyun::Off), _) | (None, ..=2026096) => AnyTable::Ssq,
            (None, _) => return Ok((AnyTable::Ssq, Some(Assumption::FuyunOff))),
        },
        (Game::Dlt, ..2019019) => AnyTable::DltSix,
        (Game::Dlt, ..2026014) => AnyTable::DltNine,
        (Game::Dlt, _) => match dlt_seven(announcement) {
            Some(table) => table,
            None => return Ok((AnyTable::DltSevenLow, Some(Assumption::LowPool))),
        },
        (Game::Qlc, _) => AnyTable::Qlc,
        (Game::Fc3d, _) => AnyTable::Fc3d,
        (Game::Fj115, _) => AnyTable::Fj115,
        _ => return Err(Error::NoRules(game)),
    };
    Ok((table, None))
}

fn first_covered(game: Game) -> Result<&'static str, Error> {
    Ok(match game {
        Game::Ssq => "2004001",
        Game::Dlt => "14052",
        Game::Qlc => "2007001",
        Game::Fc3d => "2015001",
        Game::Fj115 => "0",
        _ => return Err(Error::NoRules(game)),
    })
}

/// The pool decides. Without it, a published third prize shows which amounts were paid.
fn dlt_seven(announcement: &Announcement) -> Option<AnyTable> {
    let tables = [AnyTable::DltSevenLow, AnyTable::DltSevenHigh];
    if let Some(pool) = announcement.pool() {
        return Some(tables[usize::from(pool >= HIGH_POOL)]);
    }
    let published = announcement.prize(Tier(3))?;
    tables
        .into_iter()
        .find(|table| table.prize(Tier(3)).and_then(|p| p.amount()) == Some(published))
}
