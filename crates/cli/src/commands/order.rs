use anyhow::Context;
use serde_json::json;
use simple_factory::beverage::{Preferences, Shop, TeaFactory};

use crate::output::Output;

#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  patterns order 'green tea' --sugar 2 --ice 0")]
pub(crate) struct Args {
    /// Black tea or green tea
    #[arg(required = true)]
    drink: Vec<String>,
    /// How much sugar, from 0 to 10
    #[arg(long, value_name = "N", default_value = "5", allow_negative_numbers = true)]
    sugar: String,
    /// How much ice, from 0 to 10
    #[arg(long, value_name = "N", default_value = "5", allow_negative_numbers = true)]
    ice: String,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    // Parsed here rather than by clap: a level out of range is bad input, not bad usage.
    let preferences = Preferences::default()
        .sugar(args.sugar.parse().context("--sugar")?)
        .ice(args.ice.parse().context("--ice")?);
    let cup = Shop::new(TeaFactory).order(&args.drink.join(" "), preferences)?;
    let json = json!({
        "drink": cup.drink(),
        "sugar": cup.sugar().get(),
        "ice": cup.ice().get(),
        "steps": cup.steps().iter().map(ToString::to_string).collect::<Vec<_>>(),
    });
    Ok(out.result(&json, &cup)?)
}
