use products::lottery::{Bets, Ticket, Yuan};

use super::error::Error;
use crate::Strategy;

/// Counts the bets on `ticket` with any strategy, and prices them.
///
/// ```
/// use strategy::lottery::{Game, Ticket, count::AnyCount, quote};
///
/// let ticket = Ticket::parse(Game::Ssq, "01 02 03 04 05 06 07 08 + 01 02 03")?;
/// let quote = quote(AnyCount::from(ticket.game()), &ticket)?;
/// assert_eq!((quote.bets().get(), quote.cost().get()), (84, 168));
/// # Ok::<(), strategy::lottery::Error>(())
/// ```
#[inline]
pub fn quote(
    count: impl Strategy<Ticket, Output = Result<Bets, Error>>,
    ticket: &Ticket,
) -> Result<Quote, Error> {
    let bets = count.apply(ticket)?;
    let (price, cap) = if ticket.has_extra() { (3, 30_000) } else { (2, 20_000) };
    let cost_per_draw = Yuan::new(price * u64::from(ticket.multiple())).times(bets.get())?;
    let cost = cost_per_draw.times(ticket.draws().into())?;
    Ok(Quote { tickets: 1, bets, cost, cost_per_draw, over_cap: (cost.get() > cap).into() })
}

/// The bets and the price of one ticket, or of several added up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Quote {
    tickets: u64,
    bets: Bets,
    cost: Yuan,
    cost_per_draw: Yuan,
    over_cap: u64,
}

impl Quote {
    /// The total of two quotes.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, Error> {
        Ok(Self {
            bets: self.bets.plus(other.bets)?,
            cost: self.cost.plus(other.cost)?,
            cost_per_draw: self.cost_per_draw.plus(other.cost_per_draw)?,
            tickets: self.tickets.saturating_add(other.tickets),
            over_cap: self.over_cap.saturating_add(other.over_cap),
        })
    }

    /// How many tickets were quoted.
    pub fn tickets(&self) -> u64 {
        self.tickets
    }

    /// The bets in one draw. A multiple raises their price, not their number.
    pub fn bets(&self) -> Bets {
        self.bets
    }

    /// The price, with multiples and 追加, for all the draws that the tickets name.
    pub fn cost(&self) -> Yuan {
        self.cost
    }

    /// The price for one draw.
    pub fn cost_per_draw(&self) -> Yuan {
        self.cost_per_draw
    }

    /// How many of the tickets cost more than one paper ticket may: 20,000 yuan, or 30,000 with
    /// 追加. A seller splits those.
    pub fn over_cap(&self) -> u64 {
        self.over_cap
    }
}
