//! One measured number, and how it is written.

use std::fmt;

const RATIO: &str = "x";

#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub(super) value: f64,
    /// Half the confidence interval, as a fraction of the value.
    pub(super) spread: Option<f64>,
    pub(super) unit: String,
}

impl Figure {
    pub(super) fn over(&self, other: &Self) -> Self {
        Self {
            value: if self.value == other.value { 1.0 } else { self.value / other.value },
            spread: self.spread.zip(other.spread).map(|(a, b)| a.hypot(b)),
            unit: RATIO.to_owned(),
        }
    }

    pub(super) fn with_spread(&self) -> String {
        match self.spread {
            Some(spread) => format!("{self} ±{:.0}%", (spread * 100.0).ceil()),
            None => self.to_string(),
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, units): (f64, &[&str]) = match self.unit.as_str() {
            "ns" => (1000.0, &[" ns", " µs", " ms", " s"]),
            "bytes" => (1024.0, &[" B", " KiB", " MiB", " GiB"]),
            RATIO | "" => return write!(f, "{}{}", three_digits(self.value), self.unit),
            other => return write!(f, "{} {other}", three_digits(self.value)),
        };
        let power = (self.value.max(1.0).log(step) as usize).min(units.len() - 1);
        write!(f, "{}{}", three_digits(self.value / step.powi(power as i32)), units[power])
    }
}

fn three_digits(value: f64) -> String {
    let decimals = match value {
        _ if value.fract() == 0.0 => 0,
        0.0..0.1 => (1.0 - value.log10().floor()) as usize,
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{value:.decimals$}")
}
