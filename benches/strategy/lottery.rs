//! Settling by combinatorics against listing the bets.

use std::hint::black_box;

use itertools::Itertools;
use strategy::{
    Batch, Strategy,
    lottery::{
        Announcement, AnyTable, Balls, Draw, Game, Hit, Prize, Settler, Ticket, Winnings, prizes,
    },
};
use support::Bench;

fn main() {
    support::run(&[size, many_draws]);
}

fn ssq_draw() -> Announcement {
    Announcement::new(Draw::parse(Game::Ssq, "1 2 3 4 5 6 + 1").unwrap())
}

fn size(bench: &mut Bench) {
    let settler = Settler::official(ssq_draw()).unwrap();
    let single = Ticket::parse(Game::Ssq, "1 2 3 4 7 8 + 1").unwrap();
    let text = format!("{} + {}", (1..=20).join(" "), (1..=16).join(" "));
    let largest = Ticket::parse(Game::Ssq, &text).unwrap();
    let draw = *ssq_draw().draw();
    assert_eq!(list_bets(&largest, &draw), settler.settle(&largest).unwrap().amount().get());

    bench
        .job("lottery/size", 1)
        .with("one bet", || settler.settle(black_box(&single)))
        .with("20+16", || settler.settle(black_box(&largest)))
        .with("20+16, listed", || list_bets(black_box(&largest), &draw))
        .run();
}

/// The usual way, done well: every bet in turn, as a bit set, with no allocation.
fn list_bets(ticket: &Ticket, draw: &Draw) -> u64 {
    let bits = |balls: Balls| balls.iter().map(|ball| 1_u64 << ball);
    let (red, blue) = (bits(draw.main()).sum::<u64>(), bits(draw.bonus()).sum::<u64>());
    let [reds, blues] = [0, 1].map(|zone| bits(ticket.zones()[zone].picks()).collect_vec());
    let mut total = 0;
    for (a, b, c, d, e, f) in reds.iter().tuple_combinations() {
        for ball in &blues {
            let red = ((a | b | c | d | e | f) & red).count_ones() as u8;
            let hit = Hit::Ssq { red, blue: (ball & blue != 0).into() };
            total += prizes::Ssq.apply(&hit).and_then(Prize::amount).map_or(0, |yuan| yuan.get());
        }
    }
    total
}

fn random_numbers(rng: &mut fastrand::Rng, zones: [(u8, usize); 2]) -> String {
    zones.map(|(last, count)| rng.choose_multiple(1..=last, count).iter().join(" ")).join(" + ")
}

/// What `patterns lottery check` does with a whole history: its draws come sorted by version.
fn many_draws(bench: &mut Bench) {
    let mut rng = support::rng();
    let mut numbers = || random_numbers(&mut rng, [(35, 5), (12, 2)]);
    let tickets = (0..64).map(|_| Ticket::parse(Game::Dlt, &numbers()).unwrap()).collect_vec();
    let (mut enums, mut batch) = (Vec::new(), Batch::new());
    macro_rules! draws {
        ($($table:ident $count:literal),*) => {$(
            for _ in 0..$count {
                let draw = Announcement::new(Draw::parse(Game::Dlt, &numbers()).unwrap());
                enums.push(Settler::new(AnyTable::$table, draw.clone()).unwrap());
                batch.push(Settler::new(prizes::$table, draw).unwrap());
            }
        )*};
    }
    draws!(DltSix 730, DltNine 1040, DltSevenLow 50, DltSevenHigh 30);

    let add =
        |total: u64, won: Result<Winnings, _>| total + won.map_or(0, |won| won.amount().get());
    let by_enum = || tickets.iter().flat_map(|t| enums.iter().map(|d| d.settle(t))).fold(0, add);
    let by_batch = || tickets.iter().fold(0, |total, ticket| batch.fold(ticket, total, add));
    assert_eq!(by_enum(), by_batch());

    let job = bench.job("lottery/many draws", tickets.len() * enums.len());
    job.with("enum", by_enum).with("Batch", by_batch).run();
}
