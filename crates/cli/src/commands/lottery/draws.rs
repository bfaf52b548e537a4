//! Where the draws come from, and what the flags add to them.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;
use simple_factory::table;
use strategy::lottery::{
    Announcement, AnyTable, Draw, Error, Fuyun, Game, History, Issue, Settler, Tier, Yuan,
};

use super::problems::Problems;
use crate::input::Input;

#[derive(Debug, clap::Args)]
#[group(id = "draws-args")]
pub(super) struct Args {
    /// The numbers drawn, in quotes
    #[arg(long, value_name = "NUMBERS", required_unless_present = "history")]
    draw: Option<String>,
    /// Take the draws from FILE (CSV, text or xlsx): all of them, unless --issue picks one
    #[arg(long, value_name = "FILE", conflicts_with = "draw")]
    pub(super) history: Option<PathBuf>,
    /// The draw's number, which also picks the version of the rules [default: the newest rules]
    #[arg(long, value_name = "N")]
    issue: Option<String>,
    /// What one bet won in a floating tier, as 1=5000000; write 1+=4000000 for its 追加
    #[arg(long, value_name = "TIER=YUAN")]
    prize: Vec<PrizeFlag>,
    /// DLT's pool before the draw, which sets the fixed amounts from draw 26014
    #[arg(long, value_name = "YUAN", value_parser = yuan)]
    pool: Option<Yuan>,
    /// Whether SSQ's 福运奖 was paid in the draw
    #[arg(long, value_enum)]
    fuyun: Option<Switch>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Switch {
    On,
    Off,
}

#[derive(Clone, Copy, Debug)]
struct PrizeFlag {
    tier: Tier,
    extra: bool,
    amount: Yuan,
}

/// The draws to settle against, oldest first.
#[derive(Default)]
pub(super) struct Draws {
    pub(super) settlers: Vec<Settler>,
    /// How many are older than the confirmed rules, and the refusal of the last.
    pub(super) not_covered: Option<(u64, Error)>,
    pub(super) skipped: u64,
}

impl Args {
    pub(super) fn load(&self, game: Game) -> anyhow::Result<Draws> {
        let issue = self.issue.as_deref().map(|text| Issue::parse(game, text)).transpose()?;
        let mut draws = Draws::default();
        let announcements = match (&self.history, &self.draw) {
            (Some(path), _) => read_history(game, path, issue, &mut draws.skipped)?,
            (None, text) => {
                let draw = Draw::parse(game, text.as_deref().unwrap_or_default());
                let draw = Announcement::new(draw.context("cannot read --draw")?);
                vec![issue.into_iter().fold(draw, Announcement::with_issue)]
            }
        };
        let alone = announcements.len() == 1;
        for announcement in announcements {
            match Settler::official(self.add_flags(announcement, alone)) {
                Ok(settler) => draws.settlers.push(settler),
                Err(error @ Error::NotCovered { .. }) => {
                    let before = draws.not_covered.map_or(0, |(count, _)| count);
                    draws.not_covered = Some((before + 1, error));
                }
                Err(error) => return Err(error.into()),
            }
        }
        if draws.settlers.is_empty()
            && let Some((_, error)) = draws.not_covered
        {
            return Err(error.into());
        }
        self.check_flags(game, &draws.settlers)?;
        Ok(draws)
    }

    /// For one draw the flags overrule the history. For many, they only fill its gaps.
    fn add_flags(&self, mut draw: Announcement, alone: bool) -> Announcement {
        for &PrizeFlag { tier, extra, amount } in &self.prize {
            if extra && (alone || draw.extra_prize(tier).is_none()) {
                draw = draw.with_extra_prize(tier, amount);
            } else if !extra && (alone || draw.prize(tier).is_none()) {
                draw = draw.with_prize(tier, amount);
            }
        }
        if let Some(pool) = self.pool.filter(|_| alone || draw.pool().is_none()) {
            draw = draw.with_pool(pool);
        }
        match self.fuyun.filter(|_| alone || draw.fuyun().is_none()) {
            Some(Switch::On) => draw.with_fuyun(Fuyun::On),
            Some(Switch::Off) => draw.with_fuyun(Fuyun::Off),
            None => draw,
        }
    }

    /// Refuses a flag that the rules contradict, rather than dropping it unseen.
    fn check_flags(&self, game: Game, settlers: &[Settler]) -> anyhow::Result<()> {
        let mut tables: Vec<AnyTable> = settlers.iter().map(|settler| *settler.table()).collect();
        tables.dedup();
        for &PrizeFlag { tier, extra, amount } in &self.prize {
            let prizes = || tables.iter().filter_map(|table| table.prize(tier));
            ensure!(prizes().next().is_some(), "--prize: this {game} draw has no tier {tier}");
            ensure!(!extra || game == Game::Dlt, "--prize: {game} has no 追加; only DLT does");
            let agrees = |fixed: Option<Yuan>| fixed.is_none_or(|fixed| fixed == amount && !extra);
            if !prizes().any(|prize| agrees(prize.amount()))
                && let Some(fixed) = prizes().find_map(|prize| prize.amount())
            {
                bail!("--prize: tier {tier} does not float; the rules fix it at {fixed} yuan");
            }
        }
        let fuyun_on = matches!(self.fuyun, Some(Switch::On));
        ensure!(!fuyun_on || game == Game::Ssq, "--fuyun: {game} has no 福运奖; only SSQ does");
        if fuyun_on && settlers.len() == 1 && tables != [AnyTable::SsqFuyun] {
            bail!("--fuyun: 福运奖 did not exist before draw 2026014");
        }
        Ok(())
    }
}

fn read_history(
    game: Game,
    path: &Path,
    issue: Option<Issue>,
    skipped: &mut u64,
) -> anyhow::Result<Vec<Announcement>> {
    let Input { name, reader, .. } = Input::open(path)?;
    let mut problems = Problems::new(name.clone(), ProgressBar::hidden());
    let mut history = History::new(game);
    for row in table::from_reader(reader).map_err(|error| problems.fatal(error))? {
        match row {
            Ok(row) => history.read(row.cells()).unwrap_or_else(|e| problems.skip(row.line(), e)),
            Err(error) => problems.unreadable(error)?,
        }
    }
    *skipped = problems.skipped;

    let mut draws: Vec<_> = history.announcements().collect();
    let mut issues = draws.iter().filter_map(Announcement::issue);
    let first = issues.next().with_context(|| format!("{name} holds no {game} draw"))?;
    let last = issues.next_back().unwrap_or(first);
    if let Some(issue) = issue {
        draws.retain(|draw| draw.issue() == Some(issue));
        ensure!(!draws.is_empty(), "{name} has no draw {issue}; it runs from {first} to {last}");
    }
    Ok(draws)
}

impl FromStr for PrizeFlag {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let (tier, amount) = text.split_once(['=', '＝']).context("write it as 1=5000000")?;
        let basic = tier.strip_suffix('+').or(tier.strip_suffix("追加"));
        let (tier, extra) = (basic.unwrap_or(tier).parse()?, basic.is_some());
        Ok(Self { tier, extra, amount: yuan(amount)? })
    }
}

fn yuan(text: &str) -> anyhow::Result<Yuan> {
    let grouped = text.split(',').skip(1).all(|group| group.len() == 3);
    let yuan = text.replace([',', '_'], "").trim().parse().ok().filter(|_| grouped);
    yuan.map(Yuan::new).context("an amount is whole yuan, such as 5000000")
}
