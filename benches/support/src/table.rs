//! Figures by id, and the tables that their ids make.

use std::fmt;

use crate::{Figure, Unit};

/// With more contenders than this, they go down the side of a table.
const MAX_COLUMNS: usize = 5;

/// Figures in the order that they were measured.
#[derive(Debug, Default)]
pub struct Figures(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    table: String,
    row: String,
    column: String,
    figure: Figure,
}

impl Figures {
    pub(crate) fn add(&mut self, id: &str, figure: Figure) {
        let parts = Vec::from_iter(id.split('/').map(str::to_owned)).try_into();
        let [table, row, column] = parts.expect("an id is TABLE/ROW/COLUMN");
        self.0.push(Entry { table, row, column, figure });
    }

    /// A line for each figure.
    pub(crate) fn to_text(&self) -> String {
        let line = |Entry { table, row, column, figure: Figure { value, noise, unit } }: &Entry| {
            format!("{table}/{row}/{column}\t{value}\t{noise}\t{unit:?}\n")
        };
        self.0.iter().map(line).collect()
    }

    /// Reads what a benchmark saved. `None` if it is damaged.
    pub fn from_text(text: &str) -> Option<Self> {
        let mut figures = Self::default();
        for line in text.lines() {
            let [id, value, noise, unit] = Vec::from_iter(line.split('\t')).try_into().ok()?;
            let units = [Unit::Nanos, Unit::Bytes, Unit::Instructions];
            let unit = units.into_iter().find(|known| format!("{known:?}") == unit)?;
            figures
                .add(id, Figure { value: value.parse().ok()?, noise: noise.parse().ok()?, unit });
        }
        Some(figures)
    }

    /// Every table.
    pub fn tables(&self) -> impl Iterator<Item = Table<'_>> {
        distinct(self.0.iter().map(|entry| &*entry.table)).into_iter().map(|name| Table {
            name,
            entries: self.0.iter().filter(|entry| entry.table == name).collect(),
        })
    }
}

/// Jobs as rows, and contenders as columns. Its `Display` is for a terminal.
#[derive(Debug)]
pub struct Table<'a> {
    /// The first part of its figures' ids.
    pub name: &'a str,
    entries: Vec<&'a Entry>,
}

impl<'a> Table<'a> {
    /// The rows' names.
    pub fn rows(&self) -> Vec<&'a str> {
        distinct(self.entries.iter().map(|entry| &*entry.row))
    }

    /// Each contender in `row`: its name, its figure, and that figure beside the row's first.
    pub fn cells(&self, row: &str) -> Vec<(&'a str, Figure, String)> {
        let own = Vec::from_iter(self.entries.iter().filter(|entry| entry.row == row));
        let cell = |(at, Entry { column, figure, .. }): (usize, &'a Entry)| {
            let text = if at == 0 { figure.to_string() } else { figure.beside(&own[0].figure) };
            (&**column, *figure, text)
        };
        own.iter().map(|entry| **entry).enumerate().map(cell).collect()
    }

    /// The table for a page.
    pub fn markdown(&self) -> String {
        let grid = self.grid();
        let mut lines =
            Vec::from_iter(grid.iter().map(|line| format!("| {} |\n", line.join(" | "))));
        lines.insert(1, format!("{}|\n", "|---".repeat(grid[0].len())));
        lines.concat() + &self.noise().map_or(String::new(), |noise| format!("\n{noise}\n"))
    }

    fn grid(&self) -> Vec<Vec<String>> {
        let columns = distinct(self.entries.iter().map(|entry| &*entry.column));
        let mut grid = vec![Vec::from_iter([""].iter().chain(&columns).map(|&name| name.into()))];
        for row in self.rows() {
            let cells = self.cells(row);
            let texts = columns.iter().map(|column| {
                let cell = cells.iter().find(|(name, ..)| name == column);
                cell.map_or(String::new(), |(.., text)| text.clone())
            });
            grid.push([row.to_owned()].into_iter().chain(texts).collect());
        }
        if columns.len() > MAX_COLUMNS {
            let column = |at: usize| grid.iter().map(|line| line[at].clone()).collect();
            grid = (0..=columns.len()).map(column).collect();
        }
        grid
    }

    fn noise(&self) -> Option<String> {
        let worst = self.entries.iter().map(|entry| entry.figure.noise).fold(0.0, f64::max);
        let percent = (worst * 100.0).ceil();
        (worst > 0.0).then(|| format!("The noise of each figure is at most ±{percent}%."))
    }
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut grid = self.grid();
        grid[0][0] = self.name.to_owned();
        let width = |at: usize| grid.iter().map(|line| line[at].chars().count()).max().unwrap_or(0);
        for line in &grid {
            let cells = line.iter().enumerate().map(|(at, cell)| format!("{cell:0$}  ", width(at)));
            writeln!(f, "{}", String::from_iter(cells).trim_end())?;
        }
        let noise = self.noise().map_or(String::new(), |noise| format!(" {noise}"));
        writeln!(f, "Each figure is for one item, and less is better.{noise}")
    }
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = Vec::new();
    for name in names {
        if !seen.contains(&name) {
            seen.push(name);
        }
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_table_gives_every_ratio_however_small_and_its_worst_noise() {
        let mut figures = Figures::default();
        for (id, value, noise) in [
            ("a/make/static", 10.0, 0.01),
            ("a/make/dyn", 10.3, 0.062),
            ("b/other/static", 1.0, 0.5),
            ("a/call/dyn", 2500.0, 0.0),
        ] {
            figures.add(id, Figure { value, noise, unit: Unit::Nanos });
        }
        let saved = Figures::from_text(&figures.to_text()).unwrap();
        assert_eq!(
            saved.tables().next().unwrap().markdown(),
            "|  | static | dyn |\n|---|---|---|\n| make | 10.0 ns | 10.3 ns (1.03x) |\n\
             | call |  | 2.50 µs |\n\nThe noise of each figure is at most ±7%.\n"
        );
    }
}
