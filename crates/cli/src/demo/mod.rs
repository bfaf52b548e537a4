//! The tour: each pattern in its three forms, and then the systems that are built on it.

#[cfg(feature = "abstract-factory")]
mod abstract_factory;
#[cfg(feature = "bridge")]
mod bridge;
mod example;
#[cfg(feature = "factory-method")]
mod factory_method;
#[cfg(feature = "proxy")]
mod proxy;
#[cfg(any(feature = "abstract-factory", feature = "proxy"))]
mod shop;
#[cfg(feature = "simple-factory")]
mod simple_factory;
#[cfg(feature = "strategy")]
mod strategy;
mod tour;

use anyhow::Context;
use clap::builder::styling::AnsiColor;
use products::name::{self, UnknownName};

use self::tour::{Pattern, Tour};
use crate::output::Output;

/// Every name, with its pattern if this build has it.
macro_rules! patterns {
    ($($name:literal $module:ident),*) => {
        &[$(($name, cfg_select! { feature = $name => { Some($module::PATTERN) } _ => { None } })),*]
    };
}

const PATTERNS: &[(&str, Option<Pattern>)] = patterns![
    "simple-factory" simple_factory,
    "factory-method" factory_method,
    "abstract-factory" abstract_factory,
    "strategy" strategy,
    "bridge" bridge,
    "proxy" proxy
];

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Show one pattern only, such as abstract-factory
    pattern: Option<String>,
    /// Be the pattern's example and nothing else, so that the demo can read what it prints
    #[arg(long, hide = true, requires = "pattern")]
    as_example: bool,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    let built = PATTERNS.iter().filter_map(|(name, pattern)| Some((*name, pattern.as_ref()?)));
    let patterns = match &args.pattern {
        None => built.collect(),
        Some(wanted) => vec![find(wanted)?],
    };
    let mut kept = Vec::new();
    for (name, pattern) in patterns {
        if args.as_example {
            (pattern.example)();
            return Ok(());
        }
        let printed = example::run(name).with_context(|| format!("the {name} example failed"))?;
        let systems = pattern.stops.iter().map(|stop| Tour::of_system(name, stop));
        for tour in Tour::of_example(name, pattern, &printed).map(Ok).chain(systems) {
            if out.wants_json() {
                kept.push(tour?);
            } else {
                tour?.print(out)?;
            }
        }
        if !out.wants_json() {
            let file = name.replace('-', "_");
            let next = format!("Read next: docs/{name}.md and crates/{name}/examples/{file}.rs");
            out.styled(AnsiColor::Cyan.on_default(), next)?;
            out.line("")?;
        }
    }
    if out.wants_json() {
        out.json(&kept)?;
    }
    Ok(())
}

fn find(wanted: &str) -> anyhow::Result<(&'static str, &'static Pattern)> {
    let unknown = || UnknownName::new("pattern", wanted, PATTERNS.iter().map(|(name, _)| *name));
    let found = PATTERNS.iter().find(|(name, _)| name::matches(wanted, name));
    let (name, pattern) = found.ok_or_else(unknown)?;
    let absent = || format!("this command was built without its {name} feature");
    Ok((name, pattern.as_ref().with_context(absent)?))
}
