use anyhow::{anyhow, ensure};
use products::text::narrow;
use serde::Serialize;
use simple_factory::operator::{self, Operator};

use crate::output::{self, Output};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  patterns calc 3.6 '*' 4.8\n  patterns calc -1 ÷ 8 --json")]
pub(crate) struct Args {
    /// The first number
    #[arg(allow_hyphen_values = true)]
    a: String,
    /// One of + - * / (or x × ÷)
    op: String,
    /// The second number
    #[arg(allow_hyphen_values = true)]
    b: String,
}

/// From here on, an `f64` skips some whole numbers.
const EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

#[derive(Serialize)]
struct Answer<T> {
    result: T,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    let operator = operator::from_symbol(&args.op)?;
    tracing::debug!(?operator, "picked");
    let (a, b) = (number(&args.a)?, number(&args.b)?);
    let result = operator.apply_decimal(a, b)?;
    let exact =
        whole(&args.a).zip(whole(&args.b)).and_then(|(a, b)| exactly(a, operator.symbol(), b));
    if let Some(exact) = exact.filter(|&exact| whole(&format!("{result:e}")) != Some(exact)) {
        return Ok(out.result(&Answer { result: exact }, exact)?);
    }
    for (text, held) in [(&args.a, a), (&args.b, b)] {
        if exact.is_none() && significant(text).0 != significant(&format!("{held:e}")).0 {
            output::note(&format!(
                "{text} was rounded to {}, the nearest number that fits",
                shown(held)
            ));
        }
    }
    let is_lost = result == 0.0 && a != 0.0 && b != 0.0 && matches!(operator.symbol(), '*' | '/');
    if is_lost || (exact.is_none() && (EXACT as f64..1e21).contains(&result.abs())) {
        output::note("the result was rounded to the nearest number that fits");
    }
    Ok(out.result(&Answer { result }, shown(result))?)
}

fn shown(number: f64) -> String {
    let is_readable = number == 0.0 || (1e-7..1e21).contains(&number.abs());
    if is_readable { format!("{number}") } else { format!("{number:e}") }
}

/// Whole numbers need no rounding, however many digits an `f64` would drop.
fn exactly(a: i128, symbol: char, b: i128) -> Option<i128> {
    match symbol {
        '+' => a.checked_add(b),
        '-' => a.checked_sub(b),
        '*' => a.checked_mul(b),
        '/' if a.checked_rem(b)? == 0 => a.checked_div(b),
        _ => None,
    }
}

fn whole(text: &str) -> Option<i128> {
    let (digits, exponent) = significant(text);
    let scale = 10_i128.checked_pow(exponent?.try_into().ok()?)?;
    digits.parse::<i128>().ok()?.checked_mul(scale)
}

/// A number's sign and digits without the zeros at either end, and the power of ten that they take.
fn significant(text: &str) -> (String, Option<i64>) {
    let text: String = text.trim().chars().map(narrow).collect();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{}{fraction}", whole.trim_start_matches(['+', '-']));
    let shift =
        whole.trim_start_matches(['+', '-']).len() as i64 - all.trim_end_matches('0').len() as i64;
    match all.trim_matches('0') {
        "" => ("0".to_owned(), Some(0)),
        digits => (
            format!("{}{digits}", if text.starts_with('-') { "-" } else { "" }),
            exponent.parse::<i64>().ok().and_then(|exponent| exponent.checked_add(shift)),
        ),
    }
}

fn number(text: &str) -> anyhow::Result<f64> {
    let digits: String = text.trim().chars().map(narrow).collect();
    let number: f64 = digits
        .parse()
        .map_err(|_| anyhow!("{text:?} is not a number: write it as 3, -0.5 or 1e6"))?;
    ensure!(number.is_finite(), "{text:?} is not a finite number within ±{:e}", f64::MAX);
    Ok(number)
}
