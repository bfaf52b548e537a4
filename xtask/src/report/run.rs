//! Running the benchmarks and the probes, one at a time.

use std::{fs, path::Path, time::Instant};

use anyhow::ensure;
use support::Figures;

use crate::{
    cargo::cargo,
    workspace::{Workspace, output},
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Results {
    Fresh,
    /// Those of the last run. A benchmark that has none is run.
    Last,
}

/// Leaves the figures of every benchmark in `folder`.
pub(super) fn benchmarks(
    workspace: &Workspace,
    folder: &Path,
    results: Results,
) -> anyhow::Result<()> {
    let has_run = |name: &str| fs::metadata(Figures::file(folder, name)).is_ok_and(|f| f.len() > 0);
    let is_due = |name: &&str| *name != "summary" && (results == Results::Fresh || !has_run(name));
    let due: Vec<_> = workspace.benches().filter(is_due).collect();
    // The whole workspace each time, so that every run has the same features and none rebuilds.
    let bench = |name: &str| cargo(&["bench", "--workspace", "--bench", name]);
    if !due.is_empty() {
        eprintln!("Building the benchmarks");
        output(bench("*").arg("--no-run"))?;
    }
    let start = Instant::now();
    for (index, name) in due.iter().enumerate() {
        eprintln!("[{}/{}, {} s] {name}", index + 1, due.len(), start.elapsed().as_secs());
        let has_passed = bench(name).arg("--quiet").status()?.success();
        if !has_passed {
            // Half of its figures must not be taken for a whole run.
            let _ = fs::remove_file(Figures::file(folder, name));
        }
        ensure!(has_passed, "{name} failed");
    }
    Ok(())
}
