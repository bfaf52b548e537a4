//! From runs of digits to a ticket's balls.

use super::{lexer::ALL, split::Written};
use crate::lottery::{Balls, Error, Game, Play, Ticket, Zone, error::excerpt};

/// What digits that run together stand for.
#[derive(Clone, Copy)]
pub(super) enum Runs {
    /// Numbers of two digits each.
    Pairs,
    /// FC3D's digits, when the run stands alone: `154`.
    Digits,
    /// One number.
    Whole,
}

impl Runs {
    pub(super) fn of(game: Game) -> Self {
        if game == Game::Fc3d { Self::Digits } else { Self::Pairs }
    }
}

pub(super) fn read(runs: &[&str], meaning: Runs) -> Result<Vec<u32>, Error> {
    let mut numbers = Vec::new();
    for run in runs {
        if *run == ALL {
            return Err(Error::Unexpected(ALL.to_owned()));
        }
        let width = match meaning {
            Runs::Digits if runs.len() == 1 => 1,
            Runs::Pairs if run.len() % 2 == 0 => 2,
            // Three digits among other numbers are one number that is too large.
            Runs::Pairs if run.len() > 3 || (run.len() == 3 && runs.len() == 1) => {
                return Err(Error::OddDigits(excerpt(run)));
            }
            _ => run.len(),
        };
        for start in (0..run.len()).step_by(width) {
            let number = run[start..start + width].parse();
            numbers.push(number.map_err(|_| Error::Unexpected(excerpt(run)))?);
        }
    }
    Ok(numbers)
}

/// `may_deal` says whether numbers with no sign between their zones may be dealt into them.
pub(super) fn ticket(play: Play, zones: Vec<Written<'_>>, may_deal: bool) -> Result<Ticket, Error> {
    let zones = &apart_from_all(play, zones);
    let arrange = |play, zones, meaning| arrange(play, zones, meaning, may_deal);
    let runs = || zones.iter().flat_map(|zone| zone.bankers.iter().chain(&zone.picks));
    let is_sum = *play.pools()[0].numbers().end() > 9;
    match Runs::of(play.game()) {
        Runs::Digits if is_sum => arrange(play, zones, Runs::Whole),
        // Gateways pad the digits, so `05` may be 5, or 0 and 5.
        Runs::Digits if runs().all(|run| run.len() == 2 && run.starts_with('0')) => {
            let listed = zones.iter().any(|zone| zone.bankers.len().max(zone.picks.len()) > 1);
            match (arrange(play, zones, Runs::Whole), arrange(play, zones, Runs::Digits)) {
                (Ok(padded), Ok(run)) if !listed => Err(super::either(padded, run)),
                (Err(_), run) if !listed => run,
                (padded, _) => padded,
            }
        }
        meaning => arrange(play, zones, meaning),
    }
}

/// The bankers and the other numbers of a zone.
type Numbers = (Vec<u32>, Vec<u32>);

/// 全包 fills a zone by itself, so it needs no sign to set it apart.
fn apart_from_all(play: Play, zones: Vec<Written<'_>>) -> Vec<Written<'_>> {
    let [zone] = &zones[..] else { return zones };
    if !zone.picks.contains(&ALL) || zone.picks.len() == 1 || play.pools().len() == 1 {
        return zones;
    }
    let parts = zone.picks.chunk_by(|a, b| play.pools().len() == 2 && *a != ALL && *b != ALL);
    let mut parts: Vec<_> = parts.map(Written::of).collect();
    parts[0].bankers.clone_from(&zone.bankers);
    parts
}

fn arrange(
    play: Play,
    written: &[Written<'_>],
    meaning: Runs,
    may_deal: bool,
) -> Result<Ticket, Error> {
    let zones = written.iter().enumerate().map(|(index, zone)| {
        let bankers = read(&zone.bankers, meaning)?;
        let picks = match play.pools().get(index).filter(|_| zone.picks == [ALL]) {
            Some(pool) => pool.numbers().map(u32::from).filter(|n| !bankers.contains(n)).collect(),
            None => read(&zone.picks, meaning)?,
        };
        Ok((bankers, picks))
    });
    let zones: Vec<Numbers> = zones.collect::<Result<_, Error>>()?;
    match &zones[..] {
        [(bankers, bare)] if bankers.is_empty() && may_deal => unmarked(play, bare),
        [_] if let Some(&pool) = play.pools().get(1) => Err(Error::TooFew { pool, found: 0 }),
        _ => build(play, &zones),
    }
}

/// Places numbers that have no sign between their zones.
fn unmarked(play: Play, numbers: &[u32]) -> Result<Ticket, Error> {
    let split = |play: Play, ends: &[usize]| {
        let starts = [0].iter().chain(ends);
        let zones = starts.zip(ends).map(|(&start, &end)| (vec![], numbers[start..end].to_vec()));
        build(play, &zones.collect::<Vec<_>>())
    };
    let (pools, count) = (play.pools(), numbers.len());
    let single: usize = pools.iter().map(|pool| pool.picks()).sum();
    match (play, numbers) {
        (Play::Group3, &([a, b, other] | [a, other, b] | [other, a, b]))
            if a == b && a != other =>
        {
            build(Play::Group3Single, &[(vec![], vec![a]), (vec![], vec![other])])
        }
        _ if pools.len() == 1 => split(play, &[count]),
        _ if count == single && pools.len() == 3 => split(play, &[1, 2, 3]),
        _ if count == single => split(play, &[pools[0].picks(), count]),
        (Play::Ssq | Play::Dlt, _) if count > single && count < 64 => {
            let readings = (0..count).rev().filter_map(|end| split(play, &[end, count]).ok());
            Err(super::ambiguous(readings).unwrap_or(Error::Zones(play)))
        }
        _ => Err(Error::Zones(play)),
    }
}

fn build(play: Play, numbers: &[Numbers]) -> Result<Ticket, Error> {
    if numbers.len() != play.pools().len() {
        return Err(Error::Zones(play));
    }
    let mut zones = [Zone::default(); 3];
    for ((zone, (bankers, picks)), &pool) in zones.iter_mut().zip(numbers).zip(play.pools()) {
        let add = |balls: Balls, numbers: &[u32]| {
            numbers.iter().try_fold(balls, |balls, &number| balls.with(pool, number))
        };
        zone.bankers = add(Balls::default(), bankers)?;
        add(zone.bankers, picks)?;
        zone.picks = add(Balls::default(), picks)?;
    }
    Ticket::new(play, zones)
}
