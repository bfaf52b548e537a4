//! Past draws, from the rows of a table.

mod header;
mod layout;

use std::collections::BTreeMap;

use products::lottery::{Draw, Game, Issue, Yuan};

use self::{header::Column, layout::Record};
use super::{announcement::Announcement, cell, error::Error};

/// The past draws of one game, read from rows in any order, from whatever yields them.
///
/// Columns are found by a header in English or Chinese. Without one, a row holds the draw's
/// number, perhaps its date, and its balls. A history may also have no draw numbers at all.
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
    header: Option<Vec<Column>>,
    /// The last row, if it may be the upper of a header's two.
    above: Vec<String>,
    draws: BTreeMap<Issue, Record>,
    unnumbered: Vec<Announcement>,
}

/// What a row of a history was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HistoryRow {
    /// A draw.
    Draw,
    /// A draw that does not fit the header, and was read by the order of its cells instead.
    DrawByPosition,
    /// The names of the columns, or one row of them.
    Header,
    /// Words above the draws, which were passed over.
    Title,
    /// Nothing.
    Empty,
}

/// The fewest draws that a year has had since the pool began to decide DLT's amounts.
const FULL_YEAR: u64 = 150;

/// The fewest draws that any game has had in a whole year.
const SHORTEST_YEAR: u64 = 120;

impl History {
    /// Starts an empty history.
    pub fn new(game: Game) -> Self {
        let (header, above, draws, unnumbered) = Default::default();
        Self { game, header, above, draws, unnumbered }
    }

    /// Reads the next row: a title, a header or a draw. After an error, the rows that follow can
    /// still be read.
    pub fn read(&mut self, row: impl IntoIterator<Item = impl AsRef<str>>) -> Result<(), Error> {
        self.read_row(row).map(drop)
    }

    /// Does what [`read`](Self::read) does, and says what the row was.
    pub fn read_row(
        &mut self,
        row: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<HistoryRow, Error> {
        let cells = self.cells(row.into_iter().map(|cell| cell::tidy(cell.as_ref())).collect());
        if cells.is_empty() {
            return Ok(HistoryRow::Empty);
        }
        let above = std::mem::take(&mut self.above);
        let (record, kind) = match self.draw(&cells) {
            Ok(draw) => draw,
            Err(error) => return self.heading(&above, cells).ok_or(error),
        };
        let Some(issue) = record.announcement.issue() else {
            self.unnumbered.push(record.announcement);
            return Ok(kind);
        };
        let listed = self.draws.entry(issue).or_insert_with(|| record.clone());
        if listed.announcement.draw() == record.announcement.draw() {
            Ok(kind)
        } else {
            Err(Error::Conflict(issue))
        }
    }

    /// Drops the empty cells at the end, and splits a line whose columns are set apart by spaces.
    fn cells(&self, mut cells: Vec<String>) -> Vec<String> {
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        let starts_with_issue =
            cells.first().and_then(|cell| cell.split_once(' ')).is_some_and(|(word, _)| {
                word.len() >= 4 && cell::is_digits(word) && Issue::parse(self.game, word).is_ok()
            });
        if cells.len() == 1 || starts_with_issue {
            return cells.iter().flat_map(|cell| cell.split_whitespace()).map(cell::tidy).collect();
        }
        cells
    }

    fn is_empty(&self) -> bool {
        self.draws.is_empty() && self.unnumbered.is_empty()
    }

    fn draw(&mut self, cells: &[String]) -> Result<(Record, HistoryRow), Error> {
        let (game, is_first) = (self.game, self.is_empty());
        let by_position = || {
            let numbered = layout::read(game, &layout::by_position(game, cells), false, cells);
            numbered.or_else(|error| match self.draws.is_empty() {
                true => {
                    layout::read(game, &layout::without_numbers(cells), false, cells).or(Err(error))
                }
                false => Err(error),
            })
        };
        let Some(columns) = &mut self.header else { return Ok((by_position()?, HistoryRow::Draw)) };
        // The draw's number may stand under a name that is not known.
        if is_first && !columns.contains(&Column::Issue) {
            let is_issue = |cell: &str| {
                cell.len() >= 4 && !cell::is_day(cell) && Issue::parse(game, cell).is_ok()
            };
            let mut first = columns.iter_mut().zip(cells).take(3);
            if let Some((column, _)) =
                first.find(|(column, cell)| **column == Column::Unknown && is_issue(cell))
            {
                *column = Column::Issue;
            }
        }
        // So may the bonus balls, after a column for each of the others.
        let (main, bonus) = Draw::shape(game);
        if is_first
            && !columns.contains(&Column::BonusBalls)
            && columns.iter().filter(|&&column| column == Column::Balls).count() == main
        {
            let after =
                columns.iter_mut().skip_while(|column| **column != Column::Balls).skip(main);
            after
                .take(bonus)
                .filter(|column| **column == Column::Unknown)
                .for_each(|column| *column = Column::BonusBalls);
        }
        match layout::read(game, columns, true, cells) {
            // Names that spanned several columns of a web page are often saved without the gaps.
            Err(error) if cells.len() > columns.len() && is_in_order(columns) => {
                let kind =
                    if columns.len() > 2 { HistoryRow::DrawByPosition } else { HistoryRow::Draw };
                Ok((by_position().or(Err(error))?, kind))
            }
            read => Ok((read?, HistoryRow::Draw)),
        }
    }

    /// Takes a row that is no draw as a header or a title, unless it may be a faulty draw.
    fn heading(&mut self, above: &[String], cells: Vec<String>) -> Option<HistoryRow> {
        let numbers: Vec<_> =
            cells.iter().filter(|cell| cell::is_digits(cell) || cell::is_balls(cell)).collect();
        let values: Vec<_> =
            numbers.iter().map(|cell| cell.parse::<u8>().unwrap_or(u8::MAX)).collect();
        let counts_columns =
            values.windows(2).all(|pair| pair[1] == 1 || pair[0].checked_add(1) == Some(pair[1]))
                && values.first().is_none_or(|&first| first <= 2);
        let has_issue = cells
            .iter()
            .take(2)
            .any(|cell| cell.len() >= 4 && Issue::parse(self.game, cell).is_ok());
        let has_words = cells.iter().any(|cell| cell.contains(char::is_alphabetic));
        let is_second_row =
            !above.is_empty() && counts_columns && (has_words || cells[0].is_empty());

        let header = header::read(if is_second_row { above } else { &[] }, &cells);
        let names_issue = header.as_ref().is_some_and(|columns| columns.contains(&Column::Issue));
        // A second row that was saved without its gaps would put the balls under the wrong names.
        let is_shifted = is_second_row
            && cells[0] == "1"
            && self.header.as_ref().is_some_and(|columns| columns[0] != Column::Balls);
        let kind = match header {
            _ if has_issue
                && !numbers.is_empty()
                && cells[0].starts_with(|c: char| c.is_ascii_digit()) =>
            {
                return None;
            }
            _ if is_shifted && self.is_empty() => HistoryRow::Header,
            Some(columns)
                if names_issue
                    || ((counts_columns || numbers.len() < 3) && self.draws.is_empty()) =>
            {
                self.header = Some(columns);
                HistoryRow::Header
            }
            _ if !self.is_empty() => return None,
            // Numbers from 0 up are what a table gets when its columns have no names.
            _ if counts_columns && values.first() == Some(&0) => HistoryRow::Header,
            _ if numbers.is_empty()
                || (has_words && self.header.is_none() && numbers.len() < 3) =>
            {
                HistoryRow::Title
            }
            _ => return None,
        };
        if self.is_empty()
            && !is_second_row
            && cells.iter().filter(|cell| !cell.is_empty()).count() > 1
        {
            self.above = cells;
        }
        Some(kind)
    }

    /// The numbers of the draws from `first` on. A year ends where this history shows that it did,
    /// and otherwise the count simply goes on.
    pub fn issues_from(&self, first: Issue) -> impl Iterator<Item = Issue> {
        std::iter::successors(Some(first), |&issue| {
            let mut listed = self.draws.range(issue..).map(|(&issue, _)| issue);
            match (listed.next(), listed.next()) {
                (Some(this), Some(next))
                    if this == issue && starts_next_year(next, issue, SHORTEST_YEAR) =>
                {
                    Some(next)
                }
                _ => Issue::parse(self.game, &issue.get().checked_add(1)?.to_string()).ok(),
            }
        })
    }

    /// The draws, oldest first. Each has the pool that the one before left, if that is listed.
    /// Draws without numbers come in the order read.
    pub fn announcements(&self) -> impl Iterator<Item = Announcement> {
        let mut before: Option<(Issue, Yuan)> = None;
        let numbered = self.draws.iter().map(move |(&issue, record)| {
            let pool = before.filter(|&(previous, _)| follows(issue, previous));
            before = record.pool_after.map(|pool| (issue, pool));
            pool.into_iter().fold(record.announcement.clone(), |a, (_, pool)| a.with_pool(pool))
        });
        numbered.chain(self.unnumbered.iter().cloned())
    }
}

fn follows(issue: Issue, previous: Issue) -> bool {
    issue.get() == previous.get() + 1 || starts_next_year(issue, previous, FULL_YEAR)
}

/// Whether `issue` is the first after the year of `previous`, which had at least `draws`.
fn starts_next_year(issue: Issue, previous: Issue, draws: u64) -> bool {
    let (year, count) = (previous.get() / 1000, previous.get() % 1000);
    issue.get() == (year + 1) * 1000 + 1 && count >= draws
}

/// Whether the main balls come before the others, as they must to be read by position.
fn is_in_order(columns: &[Column]) -> bool {
    let first = |wanted| columns.iter().position(|&column| column == wanted);
    first(Column::BonusBalls).is_none_or(|bonus| first(Column::Balls) < Some(bonus))
}
