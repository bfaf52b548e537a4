//! One measured number, and how it is written.

use std::fmt;

/// Two timings closer than this are a tie, however steady: where the linker happens to put a loop
/// moves it as much.
const LEAST_DIFFERENCE: f64 = 0.05;

/// What a figure measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A time.
    Nanos,
    /// An amount of memory.
    Bytes,
    /// A number of things.
    Count,
    /// One figure over another.
    Ratio,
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
    /// A figure that was not timed in rounds.
    pub fn exact(value: f64, unit: Unit) -> Self {
        Self { value, noise: 0.0, unit }
    }

    /// The ratio of this figure to `other`.
    pub fn over(&self, other: &Self) -> Self {
        let value = if self.value == other.value { 1.0 } else { self.value / other.value };
        Self { value, noise: self.noise + other.noise, unit: Unit::Ratio }
    }

    /// Whether two timings differ by no more than their noise.
    pub fn ties(&self, other: &Self) -> bool {
        let ratio = self.over(other);
        self.unit == Unit::Nanos && ratio.value.ln().abs() <= ratio.noise.max(LEAST_DIFFERENCE)
    }

    /// The figure, and then how it compares with `baseline`: `3.1 ns (2.05x)` or `1.5 ns (tie)`.
    pub fn beside(&self, baseline: &Self) -> String {
        match self.over(baseline) {
            _ if self.ties(baseline) => format!("{self} (tie)"),
            ratio if ratio.value.is_finite() => format!("{self} ({ratio})"),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (step, units): (f64, &[&str]) = match self.unit {
            Unit::Nanos => (1000.0, &[" ns", " µs", " ms", " s"]),
            Unit::Bytes => (1024.0, &[" B", " KiB", " MiB", " GiB"]),
            Unit::Count => (1000.0, &[""]),
            Unit::Ratio => (1000.0, &["x"]),
        };
        let power = (self.value.max(1.0).log(step) as usize).min(units.len() - 1);
        let value = self.value / step.powi(power as i32);
        let decimals = match value {
            _ if value.fract() == 0.0 && self.unit != Unit::Ratio => 0,
            0.0 => 0,
            ..0.1 => (1.0 - value.log10().floor()) as usize,
            ..10.0 => 2,
            ..100.0 => 1,
            _ => 0,
        };
        write!(f, "{value:.decimals$}{}", units[power])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_within_the_noise_is_a_tie() {
        let time = |value, noise| Figure { value, noise, unit: Unit::Nanos };
        assert_eq!(time(10.3, 0.0).beside(&time(10.0, 0.0)), "10.3 ns (tie)");
        assert_eq!(time(11.5, 0.1).beside(&time(10.0, 0.1)), "11.5 ns (tie)");
        assert_eq!(time(11.5, 0.01).beside(&time(10.0, 0.01)), "11.5 ns (1.15x)");
        let count = |value| Figure::exact(value, Unit::Count);
        assert_eq!(count(103.0).beside(&count(100.0)), "103 (1.03x)");
    }
}
