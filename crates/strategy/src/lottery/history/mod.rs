//! Past draws, from the rows of a table.

mod cell;
mod header;
mod layout;

use std::collections::BTreeMap;

use products::lottery::{Game, Issue, Yuan};

use self::{header::Header, layout::Record};
use super::{announcement::Announcement, error::Error};

/// The past draws of one game, read from rows in any order, from whatever yields them.
///
/// Columns are found by a header in English or Chinese. Without one, a row holds the draw's
/// number, perhaps its date, and its balls.
///
/// ```
/// use strategy::lottery::{Game, History, Tier};
///
/// let mut history = History::new(Game::Ssq);
/// history.read(["期号", "开奖日期", "红球", "蓝球", "一等奖奖金"])?;
/// history.read(["2026014", "2026/2/1", "7 13 19 22 26 32", "1", "5,882,352"])?;
///
/// let announcement = history.announcements().next().unwrap();
/// assert_eq!(announcement.draw().to_string(), "07 13 19 22 26 32 + 01");
/// assert_eq!(announcement.prize(Tier::new(1)?).unwrap().get(), 5_882_352);
/// # Ok::<(), strategy::lottery::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct History {
    game: Game,
    header: Option<Header>,
    draws: BTreeMap<Issue, Record>,
}

/// The fewest draws that a year has had since the pool began to decide DLT's amounts.
const FULL_YEAR: u64 = 150;

impl History {
    /// Starts an empty history.
    pub fn new(game: Game) -> Self {
        Self { game, header: None, draws: BTreeMap::new() }
    }

    /// Reads the next row: a title, a header or a draw. After an error, the rows that follow can
    /// still be read.
    pub fn read(&mut self, row: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Error> {
        let cells = cell::clean(row);
        if cells.is_empty() {
            return Ok(());
        }
        if !cells.iter().any(|cell| cell::is_digits(cell) || cell::is_balls(cell)) {
            let above = self.header.as_ref().filter(|_| self.draws.is_empty());
            if let Some(header) = Header::read(&cells, above) {
                self.header = Some(header);
                return Ok(());
            } else if self.draws.is_empty() {
                return Ok(());
            }
        }
        let (issue, record) = layout::read(self.game, self.header.as_ref(), &cells)?;
        let listed = self.draws.entry(issue).or_insert_with(|| record.clone());
        if listed.announcement.draw() == record.announcement.draw() {
            Ok(())
        } else {
            Err(Error::Conflict(issue))
        }
    }

    /// The draws, oldest first. Each has the pool that the one before left, if that is listed.
    pub fn announcements(&self) -> impl Iterator<Item = Announcement> {
        let mut before: Option<(Issue, Yuan)> = None;
        self.draws.iter().map(move |(&issue, record)| {
            let pool = before.filter(|&(previous, _)| follows(issue, previous));
            before = record.pool_after.map(|pool| (issue, pool));
            pool.into_iter().fold(record.announcement.clone(), |a, (_, pool)| a.with_pool(pool))
        })
    }
}

fn follows(issue: Issue, previous: Issue) -> bool {
    let (year, count) = (previous.get() / 1000, previous.get() % 1000);
    issue.get() == previous.get() + 1
        || (issue.get() == (year + 1) * 1000 + 1 && count >= FULL_YEAR)
}
