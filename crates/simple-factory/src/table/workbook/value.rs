//! A cell's value as text.

use std::fmt::{self, Write};

use calamine::DataRef;

/// Writes `value`, whose cell has the number format `format`.
pub(super) fn write(out: &mut String, value: &DataRef<'_>, format: &str) -> fmt::Result {
    match value {
        DataRef::Empty => Ok(()),
        DataRef::Int(number) => out.write_str(&padded(number.to_string(), format)),
        DataRef::Float(number) => out.write_str(&padded(number.to_string(), format)),
        DataRef::Bool(yes) => out.write_str(if *yes { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => write!(out, "{error}"),
        DataRef::SharedString(text) => out.write_str(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            out.write_str(text)
        }
        // Dates count days, so less than one is a time of day.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64().abs() * 86_400.0).round() as u64;
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            write!(out, "{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        // The year 10000, past which spreadsheets show no date either.
        DataRef::DateTime(time) if !(..2_958_466.0).contains(&time.as_f64()) => {
            write!(out, "{}", time.as_f64())
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            write!(out, "{year:04}-{month:02}-{day:02}")?;
            match (hour, minute, second) {
                (0, 0, 0) => Ok(()),
                _ => write!(out, " {hour:02}:{minute:02}:{second:02}"),
            }
        }
    }
}

/// Adds the zeros that a format such as `000`, `0.00` or `000-0000` shows. Rounding, units and
/// marks between thousands are left out, since they would lose digits or hide the number.
fn padded(number: String, format: &str) -> String {
    if !format.contains('0') {
        return number;
    }
    let mask = format.split(';').next().unwrap_or(format).replace(['"', '\\'], "");
    let mask = mask.trim_end_matches("_)").trim_end_matches([' ', '_']).replace("#,##", "");
    let (sign, digits) = number.split_at(usize::from(number.starts_with('-')));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (left, right) = mask.split_once('.').unwrap_or((&mask, ""));
    let is_plain = |mask: &str| mask.chars().all(|c| matches!(c, '0' | '#'));
    let zeros = |mask: &str| mask.matches('0').count();
    let whole = format!("{whole:0>width$}", width = zeros(left).min(MAX_ZEROS));
    if is_plain(left) && is_plain(right) {
        let fraction = format!("{fraction:0<width$}", width = zeros(right).min(MAX_ZEROS));
        return format!("{sign}{whole}{}{fraction}", if fraction.is_empty() { "" } else { "." });
    }
    let is_code = mask.chars().all(|c| "0 -+()".contains(c)) && zeros(&mask) == whole.len();
    if !is_code || !sign.is_empty() || !fraction.is_empty() {
        return number;
    }
    let mut digits = whole.chars();
    mask.chars().filter_map(|c| if c == '0' { digits.next() } else { Some(c) }).collect()
}

/// The longest format that a spreadsheet accepts.
const MAX_ZEROS: usize = 255;
