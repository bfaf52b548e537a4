//! The table that sets a pattern's forms side by side.

use crate::{Figure, Figures, Group, plain};

/// The columns. `direct` is the same work with no pattern around it.
pub const FORMS: [&str; 4] = ["direct", "static", "enum", "dyn"];

/// The benchmarks that make the table across patterns, in its order.
pub const BENCHES: [&str; 6] = [
    "simple-factory-forms",
    "factory-method-forms",
    "abstract-factory-forms",
    "strategy-forms",
    "bridge-forms",
    "proxy-forms",
];

/// How the name of each of the three kinds of job begins.
const MAKE: &str = "make";
const CALL: &str = "call";
const WORK: &str = "work";

/// Jobs as rows, and forms as columns.
#[derive(Debug)]
pub struct Table<'a>(Vec<Row<'a>>);

/// One job of one pattern, which a benchmark names `PATTERN/JOB`.
#[derive(Debug)]
pub struct Row<'a> {
    /// The pattern's crate.
    pub pattern: &'a str,
    /// What was done: `make…`, `call…` or `work…`.
    pub job: &'a str,
    /// The time of each of [`FORMS`].
    pub times: [Figure; 4],
}

impl<'a> Table<'a> {
    /// Takes the jobs that have all four forms.
    pub fn new(figures: &'a Figures) -> Self {
        let row = |group: &'a Group| {
            let (pattern, job) = group.name.split_once('/')?;
            let [a, b, c, d] = FORMS.map(|form| group.get(form).copied());
            Some(Row { pattern, job, times: [a?, b?, c?, d?] })
        };
        Self(figures.groups().iter().filter_map(row).collect())
    }

    /// The rows.
    pub fn rows(&self) -> &[Row<'a>] {
        &self.0
    }

    /// The heading and the rows, as text. A pattern is named on its first row only.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let mut lines = vec![["pattern", "job"].iter().chain(&FORMS).map(|&s| s.into()).collect()];
        for (index, row) in self.0.iter().enumerate() {
            let is_first = index == 0 || self.0[index - 1].pattern != row.pattern;
            let [direct, forms @ ..] = &row.times;
            let pattern = if is_first { row.pattern } else { "" };
            let start = [pattern.to_owned(), row.job.to_owned(), direct.to_string()];
            lines.push(start.into_iter().chain(forms.map(|form| form.beside(direct))).collect());
        }
        lines
    }

    /// The table for a terminal.
    pub fn plain(&self) -> String {
        let key = "Time for one item, and its ratio to direct code. A tie is within the noise.";
        format!("\n{}\n{key}\n\n", plain::columns(&self.cells()))
    }

    /// What the figures come to, in a few sentences.
    pub fn conclusions(&self) -> Vec<String> {
        let within = |form: usize| {
            let is_slower = |t: &[Figure; 4]| t[form].value > t[0].value && !t[form].ties(&t[0]);
            self.0.iter().filter(|row| !is_slower(&row.times)).count()
        };
        let [of_static, of_enum, of_dyn] = [1, 2, 3].map(within);
        let mut sentences = vec![format!(
            "Of {} jobs, generics keep up with direct code in {of_static}, an enum in {of_enum} \
             and dyn in {of_dyn}.",
            self.0.len()
        )];
        if let (Some(call), Some(make)) = (self.added_by_dyn(CALL), self.added_by_dyn(MAKE)) {
            sentences.push(format!(
                "In the median job, dyn adds {call} to a call and {make} to making a product."
            ));
        }
        let ratio = |row: &Row<'_>| row.times[3].over(&row.times[0]);
        let mut work = Vec::from_iter(self.of_kind(WORK));
        work.sort_by(|a, b| ratio(a).value.total_cmp(&ratio(b).value));
        if let Some(worst) = work.last() {
            sentences.push(format!(
                "With real work it takes {} the time of direct code in the median job, and {} at \
                 worst ({}, {}).",
                ratio(work[(work.len() - 1) / 2]),
                ratio(worst),
                worst.pattern,
                worst.job.trim_start_matches(WORK).trim_start_matches([':', ' ']),
            ));
        }
        sentences
    }

    fn of_kind(&self, kind: &str) -> impl Iterator<Item = &Row<'a>> {
        self.0.iter().filter(move |row| row.job.starts_with(kind))
    }

    fn added_by_dyn(&self, kind: &str) -> Option<Figure> {
        let added = |row: &Row<'_>| (row.times[3].value - row.times[0].value).max(0.0);
        let mut added = Vec::from_iter(self.of_kind(kind).map(added));
        added.sort_by(f64::total_cmp);
        Some(Figure::exact(*added.get(added.len().checked_sub(1)? / 2)?, crate::Unit::Nanos))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Unit;

    #[test]
    fn the_conclusions_follow_from_the_figures() {
        let mut figures = Figures::default();
        for (job, times) in [
            ("a/make", [1.0, 1.0, 1.0, 21.0]),
            ("a/call", [1.0, 1.02, 2.0, 3.5]),
            ("a/work: sum", [100.0, 90.0, 101.0, 104.0]),
            ("b/work: decode", [100.0, 100.0, 100.0, 400.0]),
        ] {
            for (form, time) in FORMS.into_iter().zip(times) {
                figures.add(job, form, Figure::exact(time, Unit::Nanos));
            }
        }
        let table = Table::new(&figures);
        assert_eq!(
            table.cells()[2][2..],
            ["1 ns", "1.02 ns (tie)", "2 ns (2.00x)", "3.50 ns (3.50x)"]
        );
        assert_eq!(
            table.conclusions(),
            [
                "Of 4 jobs, generics keep up with direct code in 4, an enum in 3 and dyn in 1.",
                "In the median job, dyn adds 2.50 ns to a call and 20 ns to making a product.",
                "With real work it takes 1.04x the time of direct code in the median job, and \
                 4.00x at worst (b, decode).",
            ]
        );
    }
}
