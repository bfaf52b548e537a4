//! The figures on disk: a file of tab-separated lines for each benchmark, beside the built programs.

use std::{
    env,
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use crate::{Figure, Unit};

const UNITS: [Unit; 4] = [Unit::Nanos, Unit::Bytes, Unit::Count, Unit::Ratio];

/// Figures, by job, in the order that they were measured.
#[derive(Debug, Default)]
pub struct Figures(Vec<Group>);

/// The figures of one job.
#[derive(Debug)]
pub struct Group {
    /// The job's name.
    pub name: String,
    /// Each contender's name and figure.
    pub figures: Vec<(String, Figure)>,
}

impl Figures {
    /// Reads what the named benchmarks left in `folder`. One that has not run adds nothing.
    pub fn read<'a>(folder: &Path, benches: impl IntoIterator<Item = &'a str>) -> io::Result<Self> {
        let mut figures = Self::default();
        for file in benches.into_iter().map(|name| Self::file(folder, name)) {
            let text = if file.exists() { fs::read_to_string(&file)? } else { String::new() };
            for line in text.lines() {
                let damaged = || io::Error::other(format!("{} is damaged", file.display()));
                let (group, name, figure) = parse(line).ok_or_else(damaged)?;
                figures.add(group, name, figure);
            }
        }
        Ok(figures)
    }

    /// Where the benchmark called `bench` keeps its figures.
    pub fn file(folder: &Path, bench: &str) -> PathBuf {
        folder.join(bench.replace('-', "_")).with_extension("tsv")
    }

    /// Adds a contender's figure to a job.
    pub fn add(&mut self, group: &str, name: &str, figure: Figure) {
        match self.0.iter_mut().find(|known| known.name == group) {
            Some(known) => known.figures.push((name.into(), figure)),
            None => self.0.push(Group { name: group.into(), figures: vec![(name.into(), figure)] }),
        }
    }

    /// Every job.
    pub fn groups(&self) -> &[Group] {
        &self.0
    }

    /// The job called `name`.
    pub fn group(&self, name: &str) -> Option<&Group> {
        self.0.iter().find(|group| group.name == name)
    }
}

impl Group {
    /// The figure of one contender.
    pub fn get(&self, contender: &str) -> Option<&Figure> {
        self.figures.iter().find(|(name, _)| name == contender).map(|(_, figure)| figure)
    }
}

/// The folder of figures for the running benchmark's profile, such as `target/release/figures`.
pub fn folder() -> PathBuf {
    let program = program();
    program.ancestors().nth(2).unwrap_or(Path::new(".")).join("figures")
}

pub(crate) fn clear() {
    fs::create_dir_all(folder()).expect("the target folder can be written");
    File::create(Figures::file(&folder(), &own_name())).expect("the target folder can be written");
}

pub(crate) fn append(group: &str, name: &str, Figure { value, noise, unit }: &Figure) {
    let file = File::options().append(true).open(Figures::file(&folder(), &own_name()));
    let line = format!("{group}\t{name}\t{value}\t{noise}\t{unit:?}\n");
    file.and_then(|mut file| file.write_all(line.as_bytes())).expect("`clear` made the file");
}

pub(crate) fn read_own() -> Figures {
    Figures::read(&folder(), [own_name().as_str()]).expect("`append` wrote every line")
}

/// Cargo calls the program `NAME-HASH`.
fn own_name() -> String {
    let name = program().file_stem().unwrap_or_default().to_string_lossy().into_owned();
    name.split('-').next().unwrap_or_default().to_owned()
}

pub(crate) fn program() -> PathBuf {
    env::current_exe().expect("the benchmark has a path")
}

fn parse(line: &str) -> Option<(&str, &str, Figure)> {
    let [group, name, value, noise, unit] = Vec::from_iter(line.split('\t'))[..] else {
        return None;
    };
    let unit = UNITS.into_iter().find(|known| format!("{known:?}") == unit)?;
    Some((group, name, Figure { value: value.parse().ok()?, noise: noise.parse().ok()?, unit }))
}
