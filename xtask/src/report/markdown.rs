//! The page itself.

use std::{fmt::Write, fs, process::Command, thread};

use super::{
    spec::System,
    table::{Row, Table, Verdict},
};
use crate::workspace::output;

/// With more contenders than this, they go down the side of a table.
const MAX_COLUMNS: usize = 5;

pub(super) fn page(systems: &[(&System, Vec<Table<'_>>)]) -> anyhow::Result<String> {
    let links = systems.iter().map(|(spec, _)| {
        format!("[{}](#{})", spec.system, spec.system.to_lowercase().replace(' ', "-"))
    });
    let mut page = format!(
        "# Benchmarks\n\n\
         `cargo xtask report` writes this page from one run; [benches/](../benches/README.md) says how.\n\n\
         {links} · [Targets](#targets)\n\n\
         | | |\n|---|---|\n\
         | Hardware | {hardware} |\n\
         | Compiler | {compiler} |\n\
         | Profile | cargo's default `bench`: opt-level 3, 16 codegen units, no LTO, no `target-cpu` |\n\
         | Command | `cargo xtask report`, which is `cargo bench` and then the probes |\n\n\
         A ratio is a figure over that of the baseline in the same row, so less is better. A time is \
         criterion's median, and ± is half of its 95% confidence interval, combined for a ratio. Criterion \
         times one contender after another, and ± leaves out a shared machine's drift in between, which \
         can be tens of per cent. So close contenders are also timed in turns, and their targets are \
         checked there. A figure without ± comes from a probe, whose table gives its method.\n",
        links = links.collect::<Vec<_>>().join(" · "),
        hardware = hardware(),
        compiler = output(Command::new("rustc").arg("--version"))?.trim(),
    );
    for (spec, tables) in systems {
        let package = if spec.pattern == "cli" { "patterns-cli" } else { &spec.pattern };
        write!(page, "\n## {}\n\n`cargo bench -p {package}`\n", spec.system)?;
        for table in tables {
            write!(page, "\n### {}\n\n{}\n\n", table.spec.title, table.spec.about.trim())?;
            if let Some(chart) = &table.spec.chart {
                write!(page, "![{}](charts/{chart}.svg)\n\n", table.spec.title)?;
            }
            page += &figures(table);
        }
    }

    page += "\n## Targets\n\nWhere a target covers several rows, the worst is shown.\n\n";
    let mut lines =
        vec![["System", "What", "Target", "Measured", "Met"].map(String::from).to_vec()];
    for (spec, tables) in systems {
        lines.extend(tables.iter().flat_map(Table::verdicts).map(|v| target(&spec.system, v)));
    }
    Ok(page + &grid(&lines))
}

fn figures(table: &Table<'_>) -> String {
    let cell = |row: &Row<'_>, name: &str| match (row.get(name), table.ratio(row, name)) {
        (None, _) if row.figures.is_empty() => "not measured".to_owned(),
        (None, _) => String::new(),
        (Some(figure), None) => figure.with_spread(),
        (Some(figure), _) if table.spec.baseline.as_deref() == Some(name) => {
            format!("**1x** ({figure})")
        }
        (Some(figure), Some(ratio)) => format!("{} ({figure})", ratio.with_spread()),
    };
    let names = table.contenders.iter().map(|name| format!("`{name}`"));
    let mut lines: Vec<Vec<String>> = vec![[String::new()].into_iter().chain(names).collect()];
    for row in &table.rows {
        let cells = table.contenders.iter().map(|name| cell(row, name));
        lines.push([row.label.to_owned()].into_iter().chain(cells).collect());
    }
    if table.contenders.len() > MAX_COLUMNS {
        let column = |index: usize| lines.iter().map(|line| line[index].clone()).collect();
        lines = (0..lines[0].len()).map(column).collect();
    }
    grid(&lines)
}

fn target(system: &str, verdict: Verdict<'_>) -> Vec<String> {
    let (measured, met) = match (verdict.worst, verdict.missed) {
        (None, _) => ("not measured".to_owned(), "**unknown**".to_owned()),
        (Some((row, figure)), missed) => (
            format!("{} ({row})", figure.with_spread()),
            match (missed, verdict.rows) {
                (0, _) => "yes".to_owned(),
                (_, 1) => "**no**".to_owned(),
                (missed, rows) => format!("**no**, in {missed} of {rows}"),
            },
        ),
    };
    vec![system.to_owned(), verdict.what.to_owned(), verdict.limit, measured, met]
}

fn grid(lines: &[Vec<String>]) -> String {
    let mut rows: Vec<_> =
        lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    rows.insert(1, format!("{}|\n", "|---".repeat(lines[0].len())));
    rows.concat()
}

fn hardware() -> String {
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or(std::env::consts::ARCH, |(_, model)| model.trim());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    format!("{model}, {cores} cores, {}", std::env::consts::OS)
}
