//! `cargo xtask report`: from the benchmarks' results to docs/benchmarks.md.

mod chart;
mod figure;
mod markdown;
mod results;
mod run;
mod spec;
mod table;

use std::fs;

pub(crate) use self::run::Results;
use self::{results::Figures, table::Table};
use crate::workspace::Workspace;

pub(crate) fn write(results: Results) -> anyhow::Result<()> {
    let workspace = Workspace::find()?;
    // Read first, so that a mistake in one is not found after a quarter of an hour.
    let specs = spec::read_all(&workspace.root.join("benches"))?;
    run::benchmarks(&workspace, results)?;
    let figures = Figures::read(&workspace.target)?;

    let mut systems = Vec::new();
    for spec in &specs {
        let tables = spec.tables.iter().map(|table| Table::new(table, &figures));
        systems.push((spec, tables.collect::<Vec<_>>()));
    }
    let docs = workspace.root.join("docs");
    let page = markdown::page(&systems)?;
    fs::create_dir_all(docs.join("charts"))?;
    for table in systems.iter().flat_map(|(_, tables)| tables) {
        if let Some(name) = &table.spec.chart {
            fs::write(docs.join(format!("charts/{name}.svg")), chart::draw(table)?)?;
        }
    }
    fs::write(docs.join("benchmarks.md"), page)?;
    eprintln!("Wrote docs/benchmarks.md");
    Ok(())
}
