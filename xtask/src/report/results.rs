//! Reading what criterion and the probes left under target/.

use std::{collections::HashMap, fs, path::Path, time::SystemTime};

use anyhow::Context;
use serde_json::Value;

use super::figure::Figure;

pub(super) const CRITERION: &str = "criterion";
pub(super) const PROBES: &str = "probes";

/// For each group, its contenders' figures in the order they were measured.
#[derive(Default)]
pub(super) struct Figures(HashMap<String, Vec<(String, Figure)>>);

impl Figures {
    pub(super) fn read(target: &Path) -> anyhow::Result<Self> {
        let (mut figures, mut timings) = (Self::default(), Vec::new());
        find_timings(&target.join(CRITERION), &mut timings)?;
        timings.sort_by_key(|timing| timing.finished);
        for Timing { group, name, figure, .. } in timings {
            figures.0.entry(group).or_default().push((name, figure));
        }
        for file in fs::read_dir(target.join(PROBES))? {
            figures.add_probe(&fs::read_to_string(file?.path())?)?;
        }
        Ok(figures)
    }

    pub(super) fn add_probe(&mut self, output: &str) -> anyhow::Result<()> {
        for line in output.lines() {
            if let ["figure", group, name, value, unit] = line.split('\t').collect::<Vec<_>>()[..] {
                let figure = Figure { value: value.parse()?, spread: None, unit: unit.to_owned() };
                self.0.entry(group.to_owned()).or_default().push((name.to_owned(), figure));
            }
        }
        Ok(())
    }

    pub(super) fn group(&self, group: &str) -> &[(String, Figure)] {
        self.0.get(group).map_or(&[], Vec::as_slice)
    }
}

struct Timing {
    group: String,
    name: String,
    figure: Figure,
    finished: SystemTime,
}

fn find_timings(folder: &Path, timings: &mut Vec<Timing>) -> anyhow::Result<()> {
    let latest = folder.join("new");
    if latest.join("estimates.json").exists() {
        timings.push(timing(&latest).with_context(|| format!("cannot read {}", latest.display()))?);
        return Ok(());
    }
    for entry in fs::read_dir(folder).into_iter().flatten() {
        find_timings(&entry?.path(), timings)?;
    }
    Ok(())
}

fn timing(folder: &Path) -> anyhow::Result<Timing> {
    let read = |name| anyhow::Ok(serde_json::from_slice::<Value>(&fs::read(folder.join(name))?)?);
    let (about, estimates) = (read("benchmark.json")?, read("estimates.json")?);
    let text = |key: &str| about[key].as_str().map(str::to_owned).context("it has no name");
    let median = |path: &str| {
        estimates["median"].pointer(path).and_then(Value::as_f64).context("it has no median")
    };
    let value = median("/point_estimate")?;
    let width =
        median("/confidence_interval/upper_bound")? - median("/confidence_interval/lower_bound")?;
    let elements = about["throughput"]["Elements"].as_f64().unwrap_or(1.0);
    Ok(Timing {
        group: text("group_id")?,
        name: text("function_id")?,
        figure: Figure {
            value: value / elements,
            spread: Some(width / 2.0 / value),
            unit: "ns".into(),
        },
        finished: fs::metadata(folder.join("estimates.json"))?.modified()?,
    })
}
