//! One measured number, and how it is written.

use std::fmt;

/// What a figure measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A time.
    Nanos,
    /// An amount of memory.
    Bytes,
    /// A number of instructions.
    Instructions,
}

/// One measured number.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    /// The number.
    pub value: f64,
    /// Half the range of the middle half of its rounds, as a fraction. Zero if it had no rounds.
    pub noise: f64,
    /// What it measures.
    pub unit: Unit,
}

impl Figure {
    /// The figure and its ratio to `baseline`, as in `3.10 ns (2.05x)`.
    pub(crate) fn beside(&self, baseline: &Self) -> String {
        format!("{self} ({}x)", rounded(self.value / baseline.value))
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, units): (f64, &[&str]) = match self.unit {
            Unit::Nanos => (1000.0, &[" ns", " µs", " ms", " s"]),
            Unit::Bytes => (1024.0, &[" B", " KiB", " MiB", " GiB"]),
            Unit::Instructions => (1000.0, &[""]),
        };
        let power = (self.value.max(1.0).log(step) as usize).min(units.len() - 1);
        write!(f, "{}{}", rounded(self.value / step.powi(power as i32)), units[power])
    }
}

fn rounded(value: f64) -> String {
    let decimals = match value {
        ..0.1 => 3,
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}
