//! Running the benchmarks and the probes, one at a time.

use std::{fs, io, path::Path, time::Instant};

use anyhow::ensure;

use super::results::{CRITERION, PROBES};
use crate::workspace::{Workspace, cargo, output};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Results {
    Fresh,
    /// Those of the last run. A probe that has none is run.
    Last,
}

pub(super) fn benchmarks(workspace: &Workspace, results: Results) -> anyhow::Result<()> {
    let (timings, probes) = (workspace.target.join(CRITERION), workspace.target.join(PROBES));
    if results == Results::Fresh {
        remove(&timings)?;
        remove(&probes)?;
    }
    ensure!(
        results == Results::Fresh || timings.exists(),
        "no results to reuse: run `cargo bench`"
    );
    fs::create_dir_all(&probes)?;

    let saved = |name: &str| name.ends_with("-probe").then(|| probes.join(name));
    let is_due = |name: &&str| saved(name).map_or(results == Results::Fresh, |file| !file.exists());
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
        match saved(name) {
            Some(file) => fs::write(file, output(bench(name).arg("--quiet"))?)?,
            None => ensure!(bench(name).arg("--quiet").status()?.success(), "{name} failed"),
        }
    }
    Ok(())
}

fn remove(folder: &Path) -> io::Result<()> {
    if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) }
}
