use products::lottery::{Bets, Ticket, Yuan};

use super::{
    announcement::Announcement,
    error::Error,
    prize::{Prize, Tier},
};

/// What a ticket won, or many tickets added up.
///
/// A multiple raises the amounts, and not the numbers of bets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Winnings {
    tiers: [Sums; Tier::COUNT],
    total: Sums,
    derived_extra: bool,
}

/// What was won in one tier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TierWinnings {
    tier: Tier,
    sums: Sums,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Sums {
    bets: Bets,
    amount: Yuan,
    unpriced: Bets,
}

impl Winnings {
    /// Whether no bet won.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.total.bets == Bets::ZERO
    }

    /// The winning bets, priced or not.
    pub fn bets(&self) -> Bets {
        self.total.bets
    }

    /// The sum of every amount that is known.
    pub fn amount(&self) -> Yuan {
        self.total.amount
    }

    /// The winning bets whose amount floats and was not announced.
    pub fn unpriced_bets(&self) -> Bets {
        self.total.unpriced
    }

    /// Whether a floating 追加 amount was not announced, and was worked out from the basic one.
    /// From DLT draw 26014 the announced amount can be one yuan more.
    pub fn has_derived_extra(&self) -> bool {
        self.derived_extra
    }

    /// The tiers with a winning bet, highest prize first.
    pub fn tiers(&self) -> impl Iterator<Item = TierWinnings> {
        let won = (1..).zip(&self.tiers).filter(|(_, sums)| sums.bets != Bets::ZERO);
        won.map(|(number, &sums)| TierWinnings { tier: Tier(number), sums })
    }

    /// Adds `other`. On an overflow nothing is added.
    #[inline]
    pub fn add(&mut self, other: &Self) -> Result<(), Error> {
        if other.is_empty() {
            return Ok(());
        }
        other.total.plus(self.total)?;
        self.derived_extra |= other.derived_extra;
        other.tiers().try_for_each(|won| self.add_to(won.tier, won.sums))
    }

    #[inline]
    pub(super) fn award(
        &mut self,
        prize: Prize,
        bets: Bets,
        ticket: &Ticket,
        announcement: &Announcement,
    ) -> Result<(), Error> {
        let tier = prize.tier();
        let Some(mut each) = prize.amount().or(announcement.prize(tier)) else {
            return self.add_to(tier, Sums { bets, amount: Yuan::ZERO, unpriced: bets });
        };
        if ticket.has_extra() && prize.extra_percent() > 0 {
            let floats = prize.amount().is_none();
            let announced = announcement.extra_prize(tier).filter(|_| floats);
            let derived = Yuan::new(each.times(prize.extra_percent().into())?.get() / 100);
            self.derived_extra |= floats && announced.is_none();
            each = each.plus(announced.unwrap_or(derived))?;
        }
        let amount = each.times(bets.get() * u64::from(ticket.multiple()))?;
        self.add_to(tier, Sums { bets, amount, unpriced: Bets::ZERO })
    }

    #[inline]
    fn add_to(&mut self, tier: Tier, sums: Sums) -> Result<(), Error> {
        self.total = self.total.plus(sums)?;
        self.tiers[tier.index()] = self.tiers[tier.index()].plus(sums)?;
        Ok(())
    }
}

impl TierWinnings {
    /// The tier.
    pub fn tier(&self) -> Tier {
        self.tier
    }

    /// The winning bets, priced or not.
    pub fn bets(&self) -> Bets {
        self.sums.bets
    }

    /// What the priced bets won together, or `None` if none is priced.
    pub fn amount(&self) -> Option<Yuan> {
        (self.sums.unpriced < self.sums.bets).then_some(self.sums.amount)
    }

    /// The winning bets whose amount is not known.
    pub fn unpriced_bets(&self) -> Bets {
        self.sums.unpriced
    }
}

impl Sums {
    #[inline]
    fn plus(self, other: Self) -> Result<Self, Error> {
        Ok(Self {
            bets: self.bets.plus(other.bets)?,
            amount: self.amount.plus(other.amount)?,
            unpriced: self.unpriced.plus(other.unpriced)?,
        })
    }
}
