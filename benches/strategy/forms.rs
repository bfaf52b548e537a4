//! A strategy that holds one number, and a prize table, in each form.

mod operations;

use std::hint::black_box;

use strategy::{
    Strategy,
    lottery::{Announcement, AnyTable, Draw, Game, Hit, Prize, Settler, Ticket, prizes},
};
use support::Bench;

use crate::operations::{Op, boxed, chosen};

fn main() {
    support::run(&[make_and_call, settle]);
}

fn make_and_call(bench: &mut Bench) {
    fn apply(strategy: &impl Strategy<f64, Output = f64>) -> f64 {
        black_box(strategy).apply(&black_box(3.0))
    }
    let item = || (black_box(0), black_box(1.5));
    bench
        .job("strategy/make a strategy", 1)
        .with("direct", || black_box(1.5))
        .with("static", || Op::<0>(black_box(1.5)))
        .with("enum", || chosen(item()))
        .with("dyn", || boxed(item()))
        .run();

    let (fixed, chosen, boxed) = (Op::<0>(1.5), chosen(item()), boxed(item()));
    assert_eq!([apply(&fixed), apply(&chosen), apply(&boxed)], [4.5; 3]);
    bench
        .job("strategy/call it", 1)
        .with("direct", || black_box(&fixed).0 + black_box(3.0))
        .with("static", || apply(&fixed))
        .with("enum", || apply(&chosen))
        .with("dyn", || apply(&boxed))
        .run();
}

/// The settler asks its prize table about each way in which the ticket's bets can hit.
fn settle(bench: &mut Bench) {
    fn pass(table: impl Strategy<Hit, Output = Option<Prize>>) -> impl Fn() -> u64 {
        let draw = Announcement::new(Draw::parse(Game::Dlt, "1 2 3 4 5 + 1 2").unwrap());
        let settler = Settler::new(table, draw).unwrap();
        let ticket = Ticket::parse(Game::Dlt, "1 2 3 4 6 7 8 + 1 3 4").unwrap();
        move || black_box(&settler).settle(black_box(&ticket)).unwrap().amount().get()
    }
    let table: Box<dyn Strategy<Hit, Output = _>> = Box::new(prizes::DltNine);
    let (fixed, chosen, boxed) = (pass(prizes::DltNine), pass(AnyTable::DltNine), pass(table));
    assert!(fixed() > 0 && [chosen(), boxed()] == [fixed(); 2]);
    bench
        .job("strategy/settle a 63-bet ticket", 1)
        .with("static", fixed)
        .with("enum", chosen)
        .with("dyn", boxed)
        .run();
}
