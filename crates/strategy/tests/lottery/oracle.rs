//! Random tickets, against a brute force that lists every bet and judges it by the rules' words.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use proptest::{
    proptest,
    test_runner::{Config, RngSeed},
};
use strategy::{
    Strategy,
    lottery::{AnyTable, Game, Hit, Play, Prize, Settler, Ticket, count::AnyCount, prizes, quote},
};

use crate::announcement;

/// A bet's numbers, zone by zone.
type Bet = Vec<Vec<u8>>;

fn every_bet(ticket: &Ticket) -> Vec<Bet> {
    let zones = ticket.zones().iter().zip(ticket.play().pools()).map(|(zone, pool)| {
        let drags = zone.picks().iter().combinations(pool.picks() - zone.bankers().len());
        drags.map(|drags| zone.bankers().iter().chain(drags).collect_vec()).collect_vec()
    });
    let chosen = zones.multi_cartesian_product();
    let triples = || (0..3).map(|_| 0..10_u8).multi_cartesian_product();
    let with_sum = |keep: &dyn Fn(&[u8]) -> bool| {
        let wanted =
            triples().filter(|d| keep(d) && ticket.zones()[0].picks().contains(d.iter().sum()));
        wanted.map(|digits| vec![digits]).collect()
    };
    let group = |digits: &[u8], kinds| digits.is_sorted() && digits.iter().dedup().count() == kinds;
    match ticket.play() {
        Play::Group3 => chosen
            .flat_map(|bet| {
                bet[0].iter().map(|&twice| vec![[&bet[0][..], &[twice]].concat()]).collect_vec()
            })
            .collect(),
        Play::Group3Single => {
            chosen.map(|bet| vec![vec![bet[0][0], bet[0][0], bet[1][0]]]).collect()
        }
        Play::StraightSum => with_sum(&|_| true),
        Play::Group3Sum => with_sum(&|digits| group(digits, 2)),
        Play::Group6Sum => with_sum(&|digits| group(digits, 3)),
        Play::GroupSum => with_sum(&|digits| group(digits, 2) || group(digits, 3)),
        Play::First2Straight | Play::First3Straight => {
            chosen.filter(|b| b.iter().all_unique()).collect()
        }
        _ => chosen.collect(),
    }
}

fn judge(play: Play, bet: &Bet, drawn: &[u8]) -> Option<Hit> {
    let shared =
        |zone: &[u8], drawn: &[u8]| zone.iter().filter(|n| drawn.contains(n)).count() as u8;
    let flat = bet.concat();
    let any_order = || flat.iter().sorted().eq(drawn[..flat.len()].iter().sorted());
    match play {
        Play::Ssq => {
            Some(Hit::Ssq { red: shared(&bet[0], &drawn[..6]), blue: shared(&bet[1], &drawn[6..]) })
        }
        Play::Dlt => Some(Hit::Dlt {
            front: shared(&bet[0], &drawn[..5]),
            back: shared(&bet[1], &drawn[5..]),
        }),
        Play::Qlc => Some(Hit::Qlc {
            basic: shared(&flat, &drawn[..7]),
            special: shared(&flat, &drawn[7..]),
        }),
        Play::Straight | Play::StraightSum => (flat == drawn).then_some(Hit::Play(Play::Straight)),
        Play::Sum => (flat[0] == drawn.iter().sum::<u8>()).then_some(Hit::Sum(flat[0])),
        _ if play.game() == Game::Fc3d => {
            any_order().then_some(Hit::Play(if flat.iter().all_unique() {
                Play::Group6
            } else {
                Play::Group3
            }))
        }
        Play::Any1 | Play::First2Straight | Play::First3Straight => {
            drawn.starts_with(&flat).then_some(Hit::Play(play))
        }
        Play::First2Group | Play::First3Group => any_order().then_some(Hit::Play(play)),
        _ if flat.len() <= 5 => flat.iter().all(|n| drawn.contains(n)).then_some(Hit::Play(play)),
        _ => drawn.iter().all(|n| flat.contains(n)).then_some(Hit::Play(play)),
    }
}

/// Numbers from the low end of the range, so that tickets and draws overlap and high tiers occur.
fn some_of(rng: &mut Rng, first: u8, last: u8, count: usize) -> Vec<u8> {
    let mut numbers = (first..=last).take(count + rng.usize(..5)).collect_vec();
    rng.shuffle(&mut numbers);
    numbers.truncate(count);
    numbers
}

fn random_ticket(rng: &mut Rng, play: Play) -> Option<Ticket> {
    let mut zones = play.pools().iter().map(|pool| {
        let (first, last) = pool.numbers().into_inner();
        let spare = rng.usize(..4);
        let mut numbers =
            some_of(rng, first, last, pool.picks() + spare).iter().map(u8::to_string).collect_vec();
        if last > 11 && play.game() == Game::Fc3d {
            numbers = (first..=last).filter(|_| rng.bool()).map(|sum| sum.to_string()).collect();
        } else if spare > 0 && pool.picks() > 1 && rng.bool() {
            numbers.insert(rng.usize(1..pool.picks()), "#".to_owned());
        }
        numbers.join(" ")
    });
    let numbers = match play {
        Play::Group3Single => some_of(rng, 0, 9, 2).iter().cycle().take(3).join(" "),
        _ => zones.join(" | "),
    };
    let extra = if play == Play::Dlt && rng.bool() { "追加" } else { "" };
    match Ticket::parse(play.game(), &format!("{play} {numbers} {extra} {}倍", rng.u8(1..100))) {
        Err(strategy::lottery::NumbersError::NoBet) => None,
        ticket => Some(ticket.unwrap()),
    }
}

fn random_draw(rng: &mut Rng, game: Game) -> String {
    let numbers = match game {
        Game::Ssq => [some_of(rng, 1, 33, 6), some_of(rng, 1, 16, 1)].concat(),
        Game::Dlt => [some_of(rng, 1, 35, 5), some_of(rng, 1, 12, 2)].concat(),
        Game::Qlc => some_of(rng, 1, 30, 8),
        Game::Fc3d => {
            [(); 3].map(|()| rng.u8(..4) + rng.u8(..7) * u8::from(rng.u8(..4) == 0)).to_vec()
        }
        _ => some_of(rng, 1, 11, 5),
    };
    numbers.iter().join(" ")
}

/// Checks one form of one table against the oracle.
fn check(table: impl Strategy<Hit, Output = Option<Prize>>, ticket: &Ticket, numbers: &str) {
    let draw = announcement(ticket.game(), numbers, None);
    let mut expected = BTreeMap::new();
    for bet in every_bet(ticket) {
        let hit = judge(ticket.play(), &bet, draw.draw().numbers());
        let Some(prize) = hit.and_then(|hit| table.apply(&hit)) else { continue };
        let percent = 100 + if ticket.has_extra() { u64::from(prize.extra_percent()) } else { 0 };
        let yuan = prize.amount().map(|y| y.get() * percent / 100 * u64::from(ticket.multiple()));
        let (bets, amount) = expected.entry(prize.tier()).or_insert((0, Some(0)));
        (*bets, *amount) = (*bets + 1, amount.zip(yuan).map(|(a, b)| a + b));
    }
    let won = Settler::new(table, draw).unwrap().settle(ticket).unwrap();
    let found = won.tiers().map(|t| (t.tier(), (t.bets().get(), t.amount().map(|y| y.get()))));
    assert_eq!(found.collect::<BTreeMap<_, _>>(), expected, "{ticket} against {numbers}");
    assert_eq!(won.amount().get(), expected.values().filter_map(|tier| tier.1).sum::<u64>());
}

fn check_every_version(ticket: &Ticket, numbers: &str) {
    macro_rules! forms {
        ($($table:ident),*) => {{$(
            check(prizes::$table, ticket, numbers);
            check(AnyTable::$table, ticket, numbers);
            check(Box::new(prizes::$table) as Box<dyn Strategy<Hit, Output = _>>, ticket, numbers);
        )*}};
    }
    match ticket.game() {
        Game::Ssq => forms!(Ssq, SsqFuyun),
        Game::Dlt => forms!(DltSix, DltNine, DltSevenLow, DltSevenHigh),
        Game::Qlc => forms!(Qlc),
        Game::Fc3d => forms!(Fc3d),
        _ => forms!(Fj115),
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(4), cases: 150, ..Config::default() })]

    #[test]
    fn every_play_agrees_with_listing_its_bets(seed: u64) {
        let mut rng = Rng::with_seed(seed);
        for &play in Play::ALL {
            let Some(ticket) = random_ticket(&mut rng, play) else { continue };
            assert_eq!(ticket.play(), play);
            assert_eq!(Ticket::parse(play.game(), &ticket.to_string()), Ok(ticket));
            let bets = quote(AnyCount::from(play.game()), &ticket).unwrap().bets();
            assert_eq!(bets.get(), every_bet(&ticket).len() as u64, "{ticket}");
            check_every_version(&ticket, &random_draw(&mut rng, play.game()));
        }
    }
}
