//! The tour: for each system, the problem, some input, and what the library makes of it.

mod accounts;
mod batch;
mod beverage;
mod bitmap;
mod converter;
mod creator;
mod lottery;
mod operator;
mod proxy;
mod rest;
mod shop;
mod table;
mod tour;
mod trace;
mod views;

use anyhow::Context;
use products::name::{self, UnknownName};

use self::tour::{Stop, Tour};
use crate::output::Output;

const PATTERNS: &[(&str, &[Stop])] = &[
    ("simple-factory", &[operator::STOP, beverage::STOP, trace::STOP, table::STOP, bitmap::STOP]),
    ("factory-method", &[creator::STOP]),
    ("abstract-factory", &[converter::STOP, rest::STOP, accounts::STOP]),
    ("proxy", &[proxy::STOP]),
    ("strategy", &[batch::STOP, lottery::STOP]),
    ("bridge", &[views::STOP]),
];

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Show one pattern only, such as abstract-factory
    pattern: Option<String>,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    let patterns = match &args.pattern {
        None => PATTERNS,
        Some(wanted) => PATTERNS
            .iter()
            .find(|(pattern, _)| name::matches(wanted, pattern))
            .map(std::slice::from_ref)
            .ok_or_else(|| UnknownName::new("pattern", wanted, PATTERNS.iter().map(|p| p.0)))?,
    };
    let mut tours = Vec::new();
    for (pattern, stops) in patterns {
        for stop in *stops {
            let mut tour = Tour::new(pattern, stop);
            (stop.run)(&mut tour).with_context(|| format!("the {} demo failed", stop.system))?;
            if out.wants_json() {
                tours.push(tour);
            } else {
                tour.print(out)?;
            }
        }
    }
    if out.wants_json() {
        out.json(&tours)?;
    }
    Ok(())
}
