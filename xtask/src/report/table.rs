//! A table's spec joined with its figures, and the verdict on each target.

use std::fmt;

use support::{Figure, Figures, Unit};

use crate::spec;

pub(super) struct Table<'a> {
    pub(super) spec: &'a spec::Table,
    pub(super) contenders: Vec<&'a str>,
    pub(super) rows: Vec<Row<'a>>,
}

pub(super) struct Row<'a> {
    pub(super) label: &'a str,
    pub(super) figures: &'a [(String, Figure)],
}

pub(super) struct Verdict<'a> {
    pub(super) what: &'a str,
    pub(super) limit: String,
    /// The row that comes closest to missing the target, or misses it by most.
    pub(super) worst: Option<(&'a str, Figure)>,
    pub(super) rows: usize,
    pub(super) missed: usize,
}

impl<'a> Table<'a> {
    pub(super) fn new(spec: &'a spec::Table, figures: &'a Figures) -> Self {
        let rows = spec.rows.iter().map(|(group, label)| Row {
            label,
            figures: figures.group(group).map_or(&[], |group| &group.figures),
        });
        let rows: Vec<_> = rows.collect();
        let mut fullest_first: Vec<_> = rows.iter().map(|row| row.figures).collect();
        fullest_first.sort_by_key(|figures| std::cmp::Reverse(figures.len()));
        let mut contenders = Vec::new();
        for (name, _) in fullest_first.into_iter().flatten() {
            if !contenders.contains(&name.as_str()) {
                contenders.push(name.as_str());
            }
        }
        Self { spec, contenders, rows }
    }

    /// A contender's figure, and how it compares with the baseline's if the row has both.
    pub(super) fn cell(&self, row: &Row<'_>, contender: &str) -> Option<String> {
        let baseline = self.spec.baseline.as_ref().filter(|name| *name != contender);
        let figure = row.get(contender)?;
        Some(
            baseline
                .and_then(|name| row.get(name))
                .map_or(figure.to_string(), |b| figure.beside(b)),
        )
    }

    pub(super) fn verdicts(&self) -> impl Iterator<Item = Verdict<'a>> {
        self.spec.targets.iter().map(|target| self.verdict(target))
    }

    fn verdict(&self, target: &'a spec::Target) -> Verdict<'a> {
        let wanted =
            |row: &&Row<'_>| target.rows.as_ref().is_none_or(|r| r.iter().any(|l| l == row.label));
        let measured = self.rows.iter().filter(wanted).filter_map(|row| {
            let figure = row.get(&target.of)?;
            let figure = match &target.over {
                Some(over) => figure.over(row.get(over)?),
                None => *figure,
            };
            Some((row.label, figure))
        });
        let measured: Vec<_> = measured.collect();
        let (words, limit, sign) = match (target.at_most, target.at_least) {
            (Some(limit), _) => ("at most", limit, 1.0),
            (None, limit) => ("at least", limit.unwrap_or(f64::INFINITY), -1.0),
        };
        let excess = |figure: &Figure| (figure.value - limit) * sign;
        let worst = measured.iter().max_by(|a, b| excess(&a.1).total_cmp(&excess(&b.1))).cloned();
        let unit = worst.as_ref().map_or(Unit::Count, |(_, figure)| figure.unit);
        Verdict {
            what: &target.what,
            limit: format!("{words} {}", Figure::exact(limit, unit)),
            worst,
            rows: measured.len(),
            missed: measured.iter().filter(|(_, figure)| excess(figure) > 0.0).count(),
        }
    }
}

impl Verdict<'_> {
    pub(super) fn is_met(&self) -> bool {
        self.rows > 0 && self.missed == 0
    }
}

impl fmt::Display for Verdict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, limit, .. } = self;
        match &self.worst {
            None => write!(f, "A target was not measured: {what}, {limit}."),
            Some((row, figure)) => {
                let outcome = if self.is_met() { "met" } else { "missed" };
                write!(f, "A target is {outcome}: {what}, {limit}. The worst is {figure} ({row}).")
            }
        }
    }
}

impl Row<'_> {
    pub(super) fn get(&self, contender: &str) -> Option<&Figure> {
        self.figures.iter().find(|(name, _)| name == contender).map(|(_, figure)| figure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_target_is_judged_by_its_worst_row() {
        let spec = r#"
            title = "t"
            about = "a"
            rows = [["small", "S"], ["large", "L"], ["absent", "A"]]
            targets = [
                { what = "w", of = "ours", over = "peer", at_most = 1.05 },
                { what = "w", of = "peer", over = "ours", at_least = 2, rows = ["S"] },
                { what = "w", of = "ours", at_most = 4096 },
                { what = "w", of = "nobody", at_most = 1 },
            ]"#;
        let mut figures = Figures::default();
        for (group, name, value) in [
            ("small", "ours", 1),
            ("small", "peer", 4),
            ("large", "ours", 3072),
            ("large", "peer", 2048),
        ] {
            figures.add(group, name, Figure::exact(value.into(), Unit::Bytes));
        }
        let spec = toml::from_str(spec).unwrap();
        let table = Table::new(&spec, &figures);
        let verdicts = table.verdicts().map(|verdict| {
            let worst = verdict.worst.map(|(row, figure)| format!("{figure} in {row}"));
            format!("{}: {worst:?}, {} missed", verdict.limit, verdict.missed)
        });
        assert_eq!(
            verdicts.collect::<Vec<_>>(),
            [
                r#"at most 1.05x: Some("1.50x in L"), 1 missed"#,
                r#"at least 2.00x: Some("4.00x in S"), 0 missed"#,
                r#"at most 4 KiB: Some("3 KiB in L"), 0 missed"#,
                "at most 1: None, 0 missed",
            ]
        );
    }
}
