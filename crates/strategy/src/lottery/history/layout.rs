//! Finding a draw in a row: by the header, or by position.

use std::iter::repeat_n;

use products::lottery::{self, Draw, Game, Issue, Yuan};

use super::header::Column;
use crate::lottery::{
    announcement::{Announcement, Fuyun},
    cell,
    error::Error,
    prize::Tier,
};

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) announcement: Announcement,
    pub(super) pool_after: Option<Yuan>,
}

/// Reads the draw in `cells`, whose `columns` are those of a header if `is_named`.
pub(super) fn read(
    game: Game,
    columns: &[Column],
    is_named: bool,
    cells: &[String],
) -> Result<Record, Error> {
    let of = |wanted: Column| {
        let found = columns.iter().enumerate().filter(move |&(_, &column)| column == wanted);
        found.map(|(index, _)| (index, cells.get(index).map_or("", String::as_str)))
    };
    let issue = of(Column::Issue).next().map(|(_, cell)| Issue::parse(game, cell)).transpose()?;

    // Tables often repeat the balls in further columns, so reading stops once there are enough.
    let (main, bonus) = Draw::shape(game);
    let apart = bonus > 0 && columns.contains(&Column::BonusBalls);
    let alone = game == Game::Fc3d && of(Column::Balls).count() == 1;
    let (mut balls, mut end) = (Vec::new(), 0);
    for (column, enough) in [
        (Column::Balls, if apart { main } else { main + bonus }),
        (Column::BonusBalls, main + bonus),
    ] {
        for (index, cell) in of(column) {
            if balls.len() < enough {
                let width = if game == Game::Fc3d { 1 } else { 2 };
                balls.extend(cell::balls(cell, width, if alone { 3 } else { 0 }));
                end = end.max(index + 1);
            }
        }
        if balls.len() != enough && balls.len() != main + bonus {
            return Err(lottery::Error::Draw(game).into());
        }
    }
    let announcement = Announcement::new(Draw::parse(game, &balls.join(" "))?);
    let announcement = issue.into_iter().fold(announcement, Announcement::with_issue);
    // With no number and no names, only the count of its cells shows that a row is a draw.
    if issue.is_none() && !is_named && end < cells.len() {
        return Err(lottery::Error::Draw(game).into());
    }
    let mut record = Record { announcement, pool_after: None };

    let names_prizes = columns.iter().any(|column| matches!(column, Column::Prize(_)));
    let rest = cells.get(end..).unwrap_or_default();
    match results_columns(game).filter(|known| !names_prizes && fits(game, known, rest)) {
        Some(known) => record.read_money(&known, rest)?,
        None => {
            if !is_named {
                refuse_other_games(game, cells)?;
            }
            record.read_money(columns, cells)?;
        }
    }
    Ok(record)
}

impl Record {
    fn read_money(&mut self, columns: &[Column], cells: &[String]) -> Result<(), Error> {
        for (&column, cell) in columns.iter().zip(cells) {
            if !matches!(
                column,
                Column::Prize(_) | Column::ExtraPrize(_) | Column::FuyunBets | Column::Pool
            ) {
                continue;
            }
            let announcement = self.announcement.clone();
            self.announcement = match (column, cell::money(cell)?) {
                (Column::Prize(tier), Some(amount)) => announcement.with_prize(tier, amount),
                (Column::ExtraPrize(tier), Some(amount)) => {
                    announcement.with_extra_prize(tier, amount)
                }
                (Column::FuyunBets, Some(_)) => announcement.with_fuyun(Fuyun::On),
                (Column::FuyunBets, None) if !cell.is_empty() => {
                    announcement.with_fuyun(Fuyun::Off)
                }
                (Column::Pool, pool) => {
                    self.pool_after = pool;
                    announcement
                }
                _ => announcement,
            };
        }
        Ok(())
    }
}

/// The draw number, its date in any spelling before or after it, and then the balls.
pub(super) fn by_position(game: Game, cells: &[String]) -> Vec<Column> {
    let is_issue = |index: usize| cells.get(index).is_some_and(|c| Issue::parse(game, c).is_ok());
    let issue = usize::from(!is_issue(0) && is_issue(1));
    // Spaces can split a date from its time of day or its weekday.
    let dates = cells[issue + 1..].iter().enumerate().take_while(|&(index, cell)| {
        let trails = cell.contains(':') || cell.contains(['期', '周']) || cell.ends_with('M');
        !cell::is_balls(cell) && (index == 0 || trails)
    });
    let mut columns = vec![Column::Other; issue + 1 + dates.count()];
    columns[issue] = Column::Issue;
    columns.resize(cells.len(), Column::Balls);
    columns
}

/// Perhaps a date, and then the balls.
pub(super) fn without_numbers(cells: &[String]) -> Vec<Column> {
    let mut columns =
        vec![Column::Other; cells.iter().take(2).take_while(|cell| cell::is_day(cell)).count()];
    columns.resize(cells.len(), Column::Balls);
    columns
}

/// What follows the balls in the headerless tables that results sites export: the order drawn,
/// sales, the pool, and then the bets and the amount of each tier.
fn results_columns(game: Game) -> Option<Vec<Column>> {
    let (order, tiers, extras) = match game {
        Game::Ssq => (6, 6, 0),
        Game::Dlt => (7, 9, 3),
        Game::Qlc => (0, 7, 0),
        _ => return None,
    };
    let mut columns: Vec<_> = repeat_n(Column::Other, order + 1).chain([Column::Pool]).collect();
    columns.extend((1..=tiers).flat_map(|tier| [Column::Other, Column::Prize(Tier(tier))]));
    columns.extend((1..=extras).flat_map(|tier| [Column::Other, Column::ExtraPrize(Tier(tier))]));
    match game {
        Game::Ssq => columns.extend([Column::FuyunBets, Column::Other]),
        // A side game that has ended.
        Game::Dlt => columns.extend([Column::Other; 3]),
        _ => {}
    }
    Some(columns)
}

/// SSQ tables from before 福运奖 lack its two columns.
fn fits(game: Game, known: &[Column], rest: &[String]) -> bool {
    rest.len() == known.len() || (game == Game::Ssq && rest.len() + 2 == known.len())
}

/// The first balls of another game's results table can pass for a draw, but its width cannot.
fn refuse_other_games(game: Game, cells: &[String]) -> Result<(), Error> {
    let width = |&&game: &&Game| {
        let (main, bonus) = Draw::shape(game);
        results_columns(game).is_some_and(|rest| 2 + main + bonus + rest.len() == cells.len())
    };
    Game::ALL.iter().find(width).map_or(Ok(()), |&found| Error::unless_same(game, found))
}
