//! Tables for a terminal.

use crate::Figures;

/// Every job, with each contender beside the first.
pub(crate) fn list(figures: &Figures) -> String {
    let mut lines = Vec::new();
    for group in figures.groups() {
        let (_, first) = &group.figures[0];
        for (index, (name, figure)) in group.figures.iter().enumerate() {
            lines.push(match index {
                0 => vec![group.name.clone(), name.clone(), figure.to_string()],
                _ => vec![String::new(), name.clone(), figure.beside(first)],
            });
        }
    }
    format!("\n{}", columns(&lines))
}

/// Pads the cells so that they line up.
pub(crate) fn columns(lines: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let cells = lines.iter().filter_map(|line| line.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let padded = |line: &Vec<String>| {
        let cells = line.iter().enumerate().map(|(at, cell)| format!("{cell:0$}  ", width(at)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    lines.iter().map(padded).collect()
}
