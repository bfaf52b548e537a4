//! A counting strategy, called statically and through `dyn`.

#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;

use strategy::{
    Strategy,
    lottery::{Bets, Count, Game, Ticket},
};

fn main() {
    support::run(&[|c| {
        let ticket = Ticket::parse(Game::Ssq, "1 2 3 4 5 6 7 8 + 1 2 3").unwrap();
        let erased: &dyn Strategy<Ticket, Output = Bets> = black_box(&Count(Game::Ssq));
        c.benchmark_group("lottery/count")
            .bench_function("static", |b| b.iter(|| Count(Game::Ssq).apply(black_box(&ticket))))
            .bench_function("dyn", |b| b.iter(|| erased.apply(black_box(&ticket))));
    }]);
}
