use anyhow::{anyhow, ensure};
use products::text::narrow;
use serde_json::json;
use simple_factory::operator::{self, Operator};

use crate::output::Output;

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

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    let operator = operator::from_symbol(&args.op)?;
    tracing::debug!(?operator, "picked");
    let result = operator.apply_decimal(number(&args.a)?, number(&args.b)?)?;
    let is_readable = result == 0.0 || (1e-7..1e21).contains(&result.abs());
    let text = if is_readable { format!("{result}") } else { format!("{result:e}") };
    Ok(out.result(&json!({ "result": result }), text)?)
}

fn number(text: &str) -> anyhow::Result<f64> {
    let digits: String = text.trim().chars().map(narrow).collect();
    let number: f64 = digits
        .parse()
        .map_err(|_| anyhow!("{text:?} is not a number: write it as 3, -0.5 or 1e6"))?;
    ensure!(number.is_finite(), "{text:?} is not a finite number within ±{:e}", f64::MAX);
    Ok(number)
}
