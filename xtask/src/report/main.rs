//! `cargo xtask report`: from the benchmarks' figures to the docs.
#![allow(clippy::print_stderr, reason = "this is a terminal program, not a library")]

#[path = "../cargo.rs"]
mod cargo;
mod chart;
mod machine;
mod run;

use std::{collections::BTreeMap, env, fs, path::Path};

use anyhow::Context;

use crate::run::{Measure, Workspace};

/// The benchmarks whose instructions the docs give too.
const COUNTED: [&str; 2] = ["situations", "generated"];

/// The table that is also drawn.
const CHARTED: &str = "situations";

fn main() -> anyhow::Result<()> {
    let workspace = Workspace::find(env::args().any(|argument| argument == "--reuse"))?;
    let docs = workspace.root.join("docs");
    let timed = workspace.benches().map(|name| (name, Measure::Time));
    let mut parts = BTreeMap::from([("machine".to_owned(), machine::describe()?)]);
    for (bench, measure) in timed.chain(COUNTED.map(|name| (name, Measure::Instructions))) {
        for table in workspace.figures(bench, measure)?.tables() {
            if table.name == CHARTED && measure == Measure::Time {
                fs::write(docs.join(format!("charts/{CHARTED}.svg")), chart::draw(&table)?)?;
            }
            parts.insert(format!("{}{}", table.name, measure.suffix()), table.markdown());
        }
    }
    fill(&workspace.root.join("README.md"), &parts)?;
    for page in fs::read_dir(docs)? {
        let page = page?.path();
        if page.extension().is_some_and(|extension| extension == "md") {
            fill(&page, &parts)?;
        }
    }
    Ok(())
}

/// Replaces what stands between each `<!-- report: PART -->` and the next `<!-- end -->`.
fn fill(page: &Path, parts: &BTreeMap<String, String>) -> anyhow::Result<()> {
    const START: &str = "<!-- report: ";
    let old = fs::read_to_string(page)?;
    let mut pieces = old.split(START);
    let mut new = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let found = piece.split_once(" -->").zip(piece.find("<!-- end -->"));
        let ((name, _), end) = found.with_context(|| format!("{} lacks an end", page.display()))?;
        let part = parts.get(name).with_context(|| format!("no benchmark has a table {name:?}"))?;
        new += &format!("{START}{name} -->\n{part}{}", &piece[end..]);
    }
    Ok(fs::write(page, new)?)
}
