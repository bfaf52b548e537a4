//! A prize table from outside the crate: for one draw, SSQ's sixth tier pays double.

use std::io::Write;

use strategy::{
    Strategy,
    lottery::{Announcement, Draw, Game, Hit, Prize, Settler, Ticket, Tier, prizes},
};

/// Doubles one fixed tier of any table.
struct Doubled<T>(T, Tier);

impl<T: Strategy<Hit, Output = Option<Prize>>> Strategy<Hit> for Doubled<T> {
    type Output = Option<Prize>;

    fn apply(&self, hit: &Hit) -> Option<Prize> {
        let prize = self.0.apply(hit)?;
        match prize.amount().filter(|_| prize.tier() == self.1) {
            Some(amount) => Some(Prize::fixed(self.1, amount.times(2).ok()?)),
            None => Some(prize),
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let draw = Announcement::new(Draw::parse(Game::Ssq, "01 02 03 04 05 06 + 07")?);
    let ticket = Ticket::parse(Game::Ssq, "10 11 12 13 14 15 16 + 07")?;

    let usual = Settler::new(prizes::Ssq, draw.clone())?.settle(&ticket)?;
    let promoted = Settler::new(Doubled(prizes::Ssq, Tier::new(6)?), draw)?.settle(&ticket)?;
    writeln!(
        std::io::stdout(),
        "{ticket}: {} yuan, or {} today",
        usual.amount(),
        promoted.amount()
    )?;
    Ok(())
}
