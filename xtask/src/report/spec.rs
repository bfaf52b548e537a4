//! The `.toml` beside each benchmark, which benches/README.md describes.

use std::{fs, path::Path};

use anyhow::Context;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct System {
    pub(super) page: Page,
    pub(super) system: String,
    pub(super) command: String,
    #[serde(rename = "table")]
    pub(super) tables: Vec<Table>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub(super) enum Page {
    /// What the forms cost.
    Forms,
    /// The systems beside their peers.
    Systems,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Table {
    pub(super) title: String,
    pub(super) about: String,
    pub(super) baseline: Option<String>,
    /// Each row's group and its label.
    pub(super) rows: Vec<(String, String)>,
    pub(super) chart: Option<String>,
    #[serde(default)]
    pub(super) targets: Vec<Target>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Target {
    pub(super) what: String,
    pub(super) of: String,
    pub(super) over: Option<String>,
    pub(super) at_most: Option<f64>,
    pub(super) at_least: Option<f64>,
    pub(super) rows: Option<Vec<String>>,
}

/// Every system, by name.
pub(super) fn read_all(benches: &Path) -> anyhow::Result<Vec<System>> {
    let mut systems: Vec<System> = Vec::new();
    for folder in fs::read_dir(benches)? {
        for file in fs::read_dir(folder?.path()).into_iter().flatten() {
            let path = file?.path();
            if path.extension().is_some_and(|found| found == "toml")
                && !path.ends_with("Cargo.toml")
            {
                let system = toml::from_str(&fs::read_to_string(&path)?);
                systems.push(system.with_context(|| format!("cannot read {}", path.display()))?);
            }
        }
    }
    systems.sort_by_key(|spec| (spec.system != "Dispatch", spec.system.clone()));
    Ok(systems)
}
