//! Counting and pricing lottery tickets, with one strategy a game.

pub use products::lottery::{Bets, Error, Game, Ticket, Yuan};

use crate::Strategy;

/// Counts the single and compound (复式) tickets of one game.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub Game);

impl Strategy<Ticket> for Count {
    type Output = Bets;

    fn apply(&self, ticket: &Ticket) -> Bets {
        let zones = ticket.zones().iter().zip(self.0.pools());
        Bets::new(zones.map(|(zone, pool)| choose(zone.len(), pool.picks())).product())
    }
}

/// Counts the bets on `ticket` with any strategy, and prices them.
///
/// ```
/// use strategy::lottery::{Count, Game, Ticket, quote};
///
/// let ticket = Ticket::parse(Game::Ssq, "01 02 03 04 05 06 07 08 + 01 02 03")?;
/// let (bets, cost) = quote(Count(Game::Ssq), &ticket)?;
/// assert_eq!((bets.get(), cost.get()), (84, 168));
/// # Ok::<(), strategy::lottery::Error>(())
/// ```
pub fn quote(
    count: impl Strategy<Ticket, Output = Bets>,
    ticket: &Ticket,
) -> Result<(Bets, Yuan), Error> {
    let bets = count.apply(ticket);
    Ok((bets, Yuan::new(2).times(bets.get())?))
}

fn choose(n: usize, k: usize) -> u64 {
    (0..k).fold(1, |ways, i| ways * n.saturating_sub(i) as u64 / (i as u64 + 1))
}
