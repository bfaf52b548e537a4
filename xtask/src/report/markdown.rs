//! The parts of the docs that hold figures.

use std::{fmt::Write, fs, process::Command, thread};

use support::forms;

use crate::{
    spec::System,
    table::{Row, Table},
    workspace::output,
};

/// With more contenders than this, they go down the side of a table.
const MAX_COLUMNS: usize = 5;

pub(super) fn forms(table: &forms::Table<'_>) -> String {
    format!("{}\n{}\n", grid(&table.cells()), table.conclusions().join("\n"))
}

pub(super) fn section(spec: &System, tables: &[Table<'_>]) -> anyhow::Result<String> {
    let mut text = format!("## {}\n\n`{}`\n", spec.system, spec.command);
    for table in tables {
        write!(text, "\n### {}\n\n{}\n\n", table.spec.title, table.spec.about.trim())?;
        if let Some(chart) = &table.spec.chart {
            write!(text, "![{}](charts/{chart}.svg)\n\n", table.spec.title)?;
        }
        text += &figures(table);
        // A target that is met needs no figure: the table has it.
        let unmet = Vec::from_iter(table.verdicts().filter(|verdict| !verdict.is_met()));
        if !unmet.is_empty() {
            text += "\n";
            unmet.iter().try_for_each(|verdict| writeln!(text, "- {verdict}"))?;
        }
    }
    Ok(text)
}

fn figures(table: &Table<'_>) -> String {
    let absent = |row: &Row<'_>| if row.figures.is_empty() { "not measured" } else { "" };
    let names = table.contenders.iter().map(|name| format!("`{name}`"));
    let mut lines: Vec<Vec<String>> = vec![[String::new()].into_iter().chain(names).collect()];
    for row in &table.rows {
        let cell = |name: &&str| table.cell(row, name).unwrap_or_else(|| absent(row).to_owned());
        lines.push(
            [row.label.to_owned()].into_iter().chain(table.contenders.iter().map(cell)).collect(),
        );
    }
    if table.contenders.len() > MAX_COLUMNS {
        let column = |index: usize| lines.iter().map(|line| line[index].clone()).collect();
        lines = (0..lines[0].len()).map(column).collect();
    }
    grid(&lines)
}

fn grid(lines: &[Vec<String>]) -> String {
    let mut rows: Vec<_> =
        lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    rows.insert(1, format!("{}|\n", "|---".repeat(lines[0].len())));
    rows.concat()
}

pub(super) fn machine() -> anyhow::Result<String> {
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or(std::env::consts::ARCH, |(_, model)| model.trim());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    Ok(format!(
        "These figures are from {model} with {cores} cores{caches}, under {os}. They were built by \
         {compiler} in cargo's default `bench` profile, which has no LTO and no `target-cpu`.\n",
        caches = caches().map_or(String::new(), |sizes| format!(" (caches: {sizes})")),
        os = std::env::consts::OS,
        compiler = output(Command::new("rustc").arg("--version"))?.trim(),
    ))
}

/// The data caches that one core sees, as Linux describes them.
fn caches() -> Option<String> {
    let read = |index: u8, what: &str| {
        let text =
            fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{what}"));
        Some(text.ok()?.trim().replace('K', " KiB"))
    };
    let data =
        (0..8).filter(|&index| read(index, "type").is_some_and(|kind| kind != "Instruction"));
    let sizes =
        data.filter_map(|at| Some(format!("L{} {}", read(at, "level")?, read(at, "size")?)));
    Some(Vec::from_iter(sizes).join(", ")).filter(|sizes| !sizes.is_empty())
}
