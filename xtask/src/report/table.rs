//! A table's spec joined with its figures, and the verdict on each target.

use super::{figure::Figure, results::Figures, spec};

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
        let rows =
            spec.rows.iter().map(|(group, label)| Row { label, figures: figures.group(group) });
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

    /// A contender's figure over the baseline's, if the row has both.
    pub(super) fn ratio(&self, row: &Row<'_>, contender: &str) -> Option<Figure> {
        Some(row.get(contender)?.over(row.get(self.spec.baseline.as_ref()?)?))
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
                None => figure.clone(),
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
        let unit = worst.as_ref().map(|(_, figure)| figure.unit.clone()).unwrap_or_default();
        Verdict {
            what: &target.what,
            limit: format!("{words} {}", Figure { value: limit, spread: None, unit }),
            worst,
            rows: measured.len(),
            missed: measured.iter().filter(|(_, figure)| excess(figure) > 0.0).count(),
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
            figures.add_probe(&format!("figure\t{group}\t{name}\t{value}\tbytes")).unwrap();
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
                r#"at least 2x: Some("4x in S"), 0 missed"#,
                r#"at most 4 KiB: Some("3 KiB in L"), 0 missed"#,
                "at most 1: None, 0 missed",
            ]
        );
    }
}
