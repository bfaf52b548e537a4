//! Reading a row by the names of its columns.

use std::mem;

use products::{
    cells::Delimiter,
    lottery::{Game, Issue, Terms, Ticket},
};

use super::{column::Column, line, paper::Stated};
use crate::lottery::{NumbersError, cell, error::Error};

const CANDIDATES: [Delimiter; 6] = [
    Delimiter::TAB,
    Delimiter::Char(';'),
    Delimiter::COMMA,
    Delimiter::Char('，'),
    Delimiter::Char('|'),
    Delimiter::Spaces,
];

#[derive(Clone, Debug)]
pub(super) struct Sheet {
    delimiter: Delimiter,
    columns: Vec<Column>,
    /// A filled column that has no name, and whether that has been told.
    unnamed: Option<(usize, bool)>,
}

/// A row, cell by cell, on its way to being tickets.
#[derive(Default)]
struct Row {
    play: String,
    balls: Vec<(Column, String)>,
    terms: Terms,
    stated: Stated,
}

impl Sheet {
    /// The sheet that `text` is the header of, if it is one, and the names that are left out.
    pub(super) fn of_header(
        game: Game,
        text: &str,
        given: Option<Delimiter>,
    ) -> Option<(Self, Vec<String>)> {
        let splits = |delimiter: &Delimiter| delimiter.split(text).nth(1).is_some();
        let delimiter =
            given.or_else(|| CANDIDATES.into_iter().find(splits)).unwrap_or(Delimiter::None);
        let names: Vec<_> = delimiter.split(text).map(|name| name.trim().to_owned()).collect();
        let mut columns: Vec<_> = names.iter().map(|name| Column::named(name)).collect();

        // `红球1` is a name, but `红球 01 02` and `2倍` are parts of a ticket.
        let is_value = |(name, column): (&String, &Column)| match column {
            Column::Unknown => delimiter == Delimiter::Spaces && name.starts_with(char::is_numeric),
            column if column.has_balls() => {
                name.split(['(', '（']).next().unwrap_or(name).matches(char::is_numeric).count() > 1
                    || name.contains([':', '：'])
            }
            _ => name.contains(char::is_numeric),
        };
        let unknown = columns.iter().filter(|&&column| column == Column::Unknown).count();
        let is_prose = text.starts_with("# ")
            || (delimiter == Delimiter::Spaces && unknown * 2 >= columns.len());
        // Beside a multiple or an amount, the one column that is left can only be the ticket.
        let has_terms = matches!(delimiter, Delimiter::Char(_))
            && columns.iter().any(|column| column.is_term())
            && !text.contains(char::is_numeric);
        if has_terms && unknown == 1 && !columns.iter().any(|column| column.has_balls()) {
            let unknown = columns.iter_mut().filter(|column| **column == Column::Unknown);
            unknown.for_each(|column| *column = Column::Numbers { rank: 0 });
        }
        let mut balls = columns.iter().filter(|column| column.has_balls());
        // One zone, or bankers and drags, can only be the labels of a paper ticket.
        let is_label = matches!(delimiter, Delimiter::None | Delimiter::Spaces)
            && balls.clone().all(|column| matches!(column, Column::Zone(..)))
            && balls.clone().count() < 2;
        if (balls.next().is_none() && !has_terms)
            || is_prose
            || is_label
            || names.iter().zip(&columns).any(is_value)
        {
            return None;
        }
        keep_one_set_of_balls(game, &mut columns);
        let left_out = names.iter().zip(&columns).filter(|(_, column)| column.is_left_out());
        let left_out = left_out.map(|(name, _)| cell::excerpt(name)).take(32).collect();
        Some((Self { delimiter, columns, unnamed: None }, left_out))
    }

    /// Whether the header names more than the ticket as a whole.
    pub(super) fn has_columns(&self) -> bool {
        self.columns.len() > 1
    }

    pub(super) fn delimiter(&self) -> Delimiter {
        self.delimiter
    }

    /// Whether this is a row that adds up the others.
    pub(super) fn is_total(text: &str) -> bool {
        let text = text.trim_start_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
        ["合计", "总计", "小计", "total"].iter().any(|word| text.starts_with(word))
    }

    /// The column that was left out for having no name, the first time that one is.
    pub(super) fn take_unnamed(&mut self) -> Option<Vec<String>> {
        let (index, is_told) = self.unnamed.as_mut()?;
        (!mem::replace(is_told, true))
            .then(|| vec![format!("column {}, which has no name", *index + 1)])
    }

    pub(super) fn read(
        &mut self,
        game: Game,
        text: &str,
        play: &Terms,
    ) -> Result<(Vec<(Ticket, Terms)>, Stated), Error> {
        if !self.columns.iter().any(|column| column.has_balls()) {
            return Err(Error::NoNumbers);
        }
        let cells: Vec<_> = self.delimiter.split(text).map(|cell| cell::tidy(&cell)).collect();
        let mut row = Row::default();
        for (index, (column, cell)) in self.pair(cells)?.into_iter().enumerate() {
            let column = match column {
                _ if cell.is_empty() => continue,
                Column::Unnamed if let Some(merged) = self.merged(game, index, &row) => merged,
                Column::Unnamed if index > 0 => {
                    self.unnamed.get_or_insert((index, false));
                    continue;
                }
                column => column,
            };
            match column {
                _ if column.has_balls() => row.balls.push((column, cell)),
                Column::Play => row.play.extend([&cell, " "]),
                _ => row.take_term(game, column, &cell)?,
            }
        }
        let mut tickets = Vec::new();
        for text in row.texts(game) {
            for (ticket, own) in line::tickets(game, &text, play)? {
                tickets.push((ticket, own.and(&row.terms)?));
            }
        }
        Ok((tickets, row.stated))
    }

    /// Gives each cell its column. Balls may be split by the delimiter too, and then they take
    /// the cells that the columns on either side leave.
    fn pair(&self, mut cells: Vec<String>) -> Result<Vec<(Column, String)>, Error> {
        let columns = &self.columns;
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        if filled <= columns.len() {
            return Ok(columns.iter().copied().zip(cells).collect());
        }
        let refusal = Error::Cells { found: filled, named: columns.len() };
        let first = columns.iter().position(|column| column.has_balls()).unwrap_or(0);
        let end = columns.iter().rposition(|column| column.has_balls()).map_or(0, |last| last + 1);
        let after = cells.split_off(cells.len() - (columns.len() - end));
        let balls = cells.split_off(first).join(",");

        let zones = columns[first..end].iter().map(|column| match column {
            Column::Numbers { .. } => Some(0),
            Column::Zone(zone, None) => *zone,
            _ => None,
        });
        let is_in_order = zones.clone().all(|zone| zone.is_some()) && zones.is_sorted();
        // With a cell missing, the last ball would take its place.
        let may_be_ball = |(column, cell): (&Column, &String)| {
            cell::is_digits(cell)
                && cell.len() <= 2
                && ((cell.len() == 2 && cell.starts_with('0')) || !column.is_term())
        };
        if !is_in_order || columns[end..].iter().zip(&after).any(may_be_ball) {
            return Err(refusal);
        }
        let middle = [(Column::Numbers { rank: 0 }, balls)];
        let (left, right) =
            (columns.iter().copied().zip(cells), columns[end..].iter().copied().zip(after));
        Ok(left.chain(middle).chain(right).collect())
    }

    /// The column of balls whose name reaches over the one at `index`, as a merged cell's does.
    fn merged(&self, game: Game, index: usize, row: &Row) -> Option<Column> {
        let is_named = |column: &&Column| **column != Column::Unnamed;
        let &column = self.columns[..index].iter().rfind(is_named).filter(|c| c.has_balls())?;
        let cells = || row.balls.iter().filter(|(other, _)| *other == column);
        let picks = game.pools().iter().map(|pool| pool.picks());
        let needed = match column {
            Column::Zone(Some(zone), _) => picks.clone().nth(zone)?,
            _ => picks.sum(),
        };
        let is_closed =
            self.columns[index..].iter().find(is_named).is_some_and(|next| next.has_balls());
        let has_a_cell_for_each = cells().all(|(_, cell)| cell.len() <= 2);
        (has_a_cell_for_each && (is_closed || cells().count() < needed)).then_some(column)
    }
}

/// Leaves out the columns that would give the balls a second time, or that the game has no use for.
fn keep_one_set_of_balls(game: Game, columns: &mut [Column]) {
    let has = |zone: fn(Option<usize>) -> bool| {
        columns.iter().any(|column| matches!(column, Column::Zone(index, _) if zone(*index)))
    };
    let (has_first, has_second) = (has(|zone| zone.unwrap_or(0) == 0), has(|zone| zone == Some(1)));
    let ranks = columns.iter().filter_map(|column| match column {
        Column::Numbers { rank } => Some(*rank),
        _ => None,
    });
    let best = ranks.min().filter(|_| !has_first);
    for column in columns {
        *column = match *column {
            Column::Numbers { rank } if Some(rank) != best => Column::Unknown,
            Column::Numbers { .. } if has_second && game != Game::Qlc => {
                Column::Zone(Some(0), None)
            }
            column => column,
        };
    }
}

impl Row {
    fn take_term(&mut self, game: Game, column: Column, cell: &str) -> Result<(), Error> {
        let refusal = |wanted| Error::Cell { text: cell::excerpt(cell), wanted };
        let with_unit =
            |unit: char| format!("{}{unit}", cell.trim_matches(['x', 'X', '×', '*', unit]));
        let (text, wanted) = match column {
            _ if matches!(cell, "-" | "--" | "/" | "无") => return Ok(()),
            Column::Amount => return cell::money(cell).map(|amount| self.stated.amount = amount),
            Column::Multiple => (with_unit('倍'), "a multiple"),
            Column::Draws => (with_unit('期'), "a count of draws"),
            Column::Issue => (format!("第{}期", Issue::parse(game, cell)?.get()), "a draw number"),
            Column::Bets => (with_unit('注'), "a number of bets"),
            Column::Extra => match &*cell.to_lowercase() {
                "是" | "追加" | "有" | "√" | "✓" | "y" | "yes" | "true" | "1" => {
                    ("追加".to_owned(), "")
                }
                "否" | "不" | "不追加" | "×" | "n" | "no" | "false" | "0" => {
                    ("不追加".to_owned(), "")
                }
                _ => return Err(refusal("是 or 否")),
            },
            _ => return Ok(()),
        };
        let terms = Terms::parse(game, &text).map_err(|error| match error {
            NumbersError::Unexpected(_) => refusal(wanted),
            error => error.into(),
        })?;
        self.terms = self.terms.and(&terms)?;
        self.stated.bets = self.stated.bets.or(terms.bets());
        Ok(())
    }

    /// The row in the notation of tickets. A cell may hold one on each of its lines.
    fn texts(&self, game: Game) -> Vec<String> {
        let labels = match game {
            Game::Fc3d | Game::Fj115 => ["百位", "十位", "个位"],
            _ => ["红球", "蓝球", "个位"],
        };
        if let [(Column::Numbers { .. }, cell)] = &self.balls[..] {
            let lines = cell.lines().filter(|line| !line.trim().is_empty());
            let is_one = lines.clone().any(|line| line::Label::of(line).is_some());
            return match is_one {
                true => vec![format!("{}{cell}", self.play)],
                false => lines.map(|line| format!("{}{line}", self.play)).collect(),
            };
        }
        let mut text = self.play.clone();
        for (column, cell) in &self.balls {
            if let Column::Zone(zone, role) = *column {
                let is_zoned = game.pools().len() > 1 && (zone.is_some() || game != Game::Fc3d);
                text += if is_zoned || zone.is_some() { labels[zone.unwrap_or(0)] } else { "" };
                text.extend(role);
            }
            text.extend([" ", cell, "\t"]);
        }
        vec![text]
    }
}
