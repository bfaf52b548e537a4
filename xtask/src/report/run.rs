//! Running the benchmarks, one at a time.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Stdio},
};

use anyhow::{Context, ensure};
use serde::Deserialize;
use support::Figures;

use crate::cargo::cargo;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    Time,
    Instructions,
}

impl Measure {
    /// What follows the name of a table, or of a file of figures.
    pub(crate) fn suffix(self) -> &'static str {
        if self == Self::Time { "" } else { "-instructions" }
    }
}

#[derive(Deserialize)]
pub(crate) struct Workspace {
    #[serde(rename = "workspace_root")]
    pub(crate) root: PathBuf,
    #[serde(rename = "target_directory")]
    target: PathBuf,
    packages: Vec<Package>,
    /// Whether a benchmark that has left its figures need not run again.
    #[serde(skip)]
    reuses: bool,
}

#[derive(Deserialize)]
struct Package {
    targets: Vec<Target>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
}

impl Workspace {
    pub(crate) fn find(reuses: bool) -> anyhow::Result<Self> {
        let metadata = output(&mut cargo(&["metadata", "--no-deps", "--format-version=1"]))?;
        Ok(Self { reuses, ..serde_json::from_str(&metadata)? })
    }

    /// The names of all bench targets, probes included.
    pub(crate) fn benches(&self) -> impl Iterator<Item = &str> {
        let targets = self.packages.iter().flat_map(|package| &package.targets);
        targets.filter(|target| target.kind == ["bench"]).map(|target| target.name.as_str())
    }

    pub(crate) fn figures(&self, bench: &str, measure: Measure) -> anyhow::Result<Figures> {
        let folder = self.target.join("figures");
        let file = folder.join(format!("{bench}{}.tsv", measure.suffix()));
        if !(self.reuses && file.exists()) {
            fs::create_dir_all(folder)?;
            // The whole workspace each time, so that every run has the same features.
            let mut run = cargo(&["bench", "--workspace", "--bench", bench]);
            run.env(support::SAVE, &file).env_remove(support::COUNT);
            run.envs((measure == Measure::Instructions).then_some((support::COUNT, "1")));
            let advice = "mend that, and go on with `cargo xtask report --reuse`";
            ensure!(run.status()?.success(), "{bench} failed: {advice}");
        }
        let figures = Figures::from_text(&fs::read_to_string(&file)?);
        figures.with_context(|| format!("{} is damaged", file.display()))
    }
}

/// The standard output of a command that must succeed.
pub(crate) fn output(command: &mut Command) -> anyhow::Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {:?}", command.get_program()))?;
    ensure!(output.status.success(), "{:?} failed", command.get_args().collect::<Vec<_>>());
    Ok(String::from_utf8(output.stdout)?)
}
