//! Where the draws come from, and what the flags add to them.

use std::{
    mem,
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Context, bail, ensure};
use indicatif::ProgressBar;
use simple_factory::table::{Delimiter, Encoding, Sheet};
use strategy::lottery::{
    Announcement, AnyTable, Draw, Error, Fuyun, Game, History, HistoryRow, Issue, Settler, Tier,
    Yuan,
};

use super::problems::Problems;
use crate::{input::Input, reading};

#[derive(Debug, clap::Args)]
#[group(id = "draws-args")]
pub(super) struct Args {
    /// The numbers drawn, in quotes
    #[arg(long, value_name = "NUMBERS", required_unless_present = "history")]
    draw: Option<String>,
    /// Take the draws from FILE (text or a workbook): all of them, unless --issue or the ticket picks some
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
    /// --delimiter, for the history alone
    #[arg(long, value_name = "CHAR", requires = "history", help_heading = "Reading files")]
    history_delimiter: Option<Delimiter>,
    /// --encoding, for the history alone
    #[arg(long, value_name = "NAME", requires = "history", help_heading = "Reading files")]
    history_encoding: Option<Encoding>,
    /// --sheet, for the history alone
    #[arg(
        long,
        value_name = "NAME_OR_NUMBER",
        requires = "history",
        help_heading = "Reading files"
    )]
    history_sheet: Option<Sheet>,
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
pub(super) struct Draws {
    /// Every draw that was read, settled against or not.
    pub(super) history: History,
    pub(super) is_unnumbered: bool,
    /// Never empty.
    pub(super) settlers: Vec<Settler>,
    /// How many are older than the confirmed rules, and the refusal of the last.
    pub(super) not_covered: Option<(u64, Error)>,
    pub(super) skipped: u64,
}

impl Args {
    pub(super) fn load(&self, game: Game, reading: &reading::Args) -> anyhow::Result<Draws> {
        let issue = self.issue.as_deref().map(|text| Issue::parse(game, text)).transpose()?;
        let (is_unnumbered, settlers, not_covered, skipped) = Default::default();
        let mut draws =
            Draws { history: History::new(game), is_unnumbered, settlers, not_covered, skipped };
        let announcements = match (&self.history, &self.draw) {
            (Some(path), _) => draws.read(game, path, issue, &self.reading(reading))?,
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

    fn reading(&self, shared: &reading::Args) -> reading::Args {
        reading::Args {
            delimiter: self.history_delimiter.or(shared.delimiter),
            encoding: self.history_encoding.or(shared.encoding),
            sheet: self.history_sheet.clone().or_else(|| shared.sheet.clone()),
        }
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

impl Draws {
    /// Reads the history at `path`, and gives its draws, or only the one numbered `issue`.
    fn read(
        &mut self,
        game: Game,
        path: &Path,
        issue: Option<Issue>,
        reading: &reading::Args,
    ) -> anyhow::Result<Vec<Announcement>> {
        let Input { name, reader, .. } = Input::open(path)?;
        let mut problems = Problems::new(name.clone(), ProgressBar::hidden());
        // A history knows its own titles, and the upper row of a header can look like one.
        let table = reading.options().keep_titles(true).read(reader);
        let (mut table, mut is_told) = (table.map_err(|error| problems.fatal(error))?, false);
        for row in table.by_ref() {
            match row.map(|row| (row.line(), self.history.read_row(row.cells()))) {
                Ok((line, Ok(HistoryRow::Title))) => {
                    problems.note(line, "passed over as a heading")
                }
                Ok((line, Ok(HistoryRow::DrawByPosition))) if !mem::replace(&mut is_told, true) => {
                    problems.note(
                        line,
                        "the rows are wider than the header, so they were read by position",
                    );
                }
                Ok((_, Ok(_))) => {}
                Ok((line, Err(error))) => problems.skip(line, error),
                Err(error) => problems.unreadable(error)?,
            }
        }
        problems.finish(&table.notes(), "--history-");
        self.skipped = problems.skipped;

        let mut draws: Vec<_> = self.history.announcements().collect();
        ensure!(!draws.is_empty(), "{name} holds no {game} draw");
        self.is_unnumbered = draws.iter().any(|draw| draw.issue().is_none());
        if let Some(issue) = issue {
            let mut issues = draws.iter().filter_map(Announcement::issue);
            let first =
                issues.next().with_context(|| format!("--issue: {name} has no draw numbers"))?;
            let last = issues.next_back().unwrap_or(first);
            draws.retain(|draw| draw.issue() == Some(issue));
            ensure!(
                !draws.is_empty(),
                "{name} has no draw {issue}; it runs from {first} to {last}"
            );
        }
        Ok(draws)
    }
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
