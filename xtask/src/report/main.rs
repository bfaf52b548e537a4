//! `cargo xtask report`: from the benchmarks' figures to the docs.
#![allow(clippy::print_stderr, reason = "this is a terminal program, not a library")]

#[path = "../cargo.rs"]
mod cargo;
mod chart;
mod markdown;
mod run;
mod spec;
mod table;
mod workspace;

use std::{env, fs, path::Path};

use anyhow::Context;
use support::{Figures, forms};

use crate::{run::Results, spec::Page, table::Table, workspace::Workspace};

fn main() -> anyhow::Result<()> {
    let results =
        if env::args().any(|arg| arg == "--reuse") { Results::Last } else { Results::Fresh };
    let workspace = Workspace::find()?;
    // Read first, so that a mistake in one is not found after a quarter of an hour.
    let specs = spec::read_all(&workspace.root.join("benches"))?;
    let folder = workspace.target.join("release/figures");
    run::benchmarks(&workspace, &folder, results)?;

    let (docs, machine) = (workspace.root.join("docs"), markdown::machine()?);
    let across = Figures::read(&folder, forms::BENCHES)?;
    let across = forms::Table::new(&across);
    fs::write(docs.join("charts/forms.svg"), chart::draw_forms(&across)?)?;
    for page in [workspace.root.join("README.md"), docs.join("benchmarks.md")] {
        fill(&page, "forms", &markdown::forms(&across))?;
    }

    let figures = Figures::read(&folder, workspace.benches())?;
    for (page, name) in [(Page::Forms, "benchmarks.md"), (Page::Systems, "benchmarks-systems.md")] {
        let mut sections = Vec::new();
        for spec in specs.iter().filter(|spec| spec.page == page) {
            let tables =
                Vec::from_iter(spec.tables.iter().map(|table| Table::new(table, &figures)));
            for table in &tables {
                if let Some(name) = &table.spec.chart {
                    fs::write(docs.join(format!("charts/{name}.svg")), chart::draw(table)?)?;
                }
                table.verdicts().for_each(|verdict| eprintln!("{}: {verdict}", spec.system));
            }
            sections.push(markdown::section(spec, &tables)?);
        }
        fill(&docs.join(name), "machine", &machine)?;
        fill(&docs.join(name), "tables", &sections.join("\n"))?;
    }
    Ok(())
}

/// Replaces what stands between `<!-- report: PART -->` and the next `<!-- end -->`.
fn fill(page: &Path, part: &str, text: &str) -> anyhow::Result<()> {
    let (old, start) = (fs::read_to_string(page)?, format!("<!-- report: {part} -->"));
    let parts = old.split_once(&start).and_then(|(a, b)| Some((a, &b[b.find("<!-- end -->")?..])));
    let (before, after) = parts.with_context(|| format!("{} lacks {start}", page.display()))?;
    Ok(fs::write(page, format!("{before}{start}\n{text}{after}"))?)
}
