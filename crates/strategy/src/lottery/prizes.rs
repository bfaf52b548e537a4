//! One strategy for each version of a game's prize table: a [`Hit`] in, its [`Prize`] out.
//!
//! Amounts are yuan for one bet, before tax. A table of your own is any strategy with the same
//! input and output, and can wrap one of these.

use dispatch_forms::enum_form;
use products::lottery::{Play, Yuan};

use super::{
    hits::Hit,
    prize::{Prize, Tier},
};
use crate::Strategy;

macro_rules! tables {
    ($($(#[$doc:meta])* $table:ident { $($hit:pat => $prize:expr,)* })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub struct $table;

            impl Strategy<Hit> for $table {
                type Output = Option<Prize>;

                #[inline]
                fn apply(&self, hit: &Hit) -> Option<Prize> {
                    match *hit {
                        $($hit => $prize.into(),)*
                        _ => None,
                    }
                }
            }
        )*

        /// The enum form: an official table that is chosen at run time.
        #[enum_form(Strategy<Hit>)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum AnyTable {
            $(#[doc = concat!("[`", stringify!($table), "`]")] $table,)*
        }
    };
}

tables! {
    /// SSQ's six tiers, from draw 2004001.
    Ssq {
        Hit::Ssq { red: 6, blue: 1 } => floating(1),
        Hit::Ssq { red: 6, blue: 0 } => floating(2),
        Hit::Ssq { red: 5, blue: 1 } => fixed(3, 3000),
        Hit::Ssq { red: 5, blue: 0 } | Hit::Ssq { red: 4, blue: 1 } => fixed(4, 200),
        Hit::Ssq { red: 4, blue: 0 } | Hit::Ssq { red: 3, blue: 1 } => fixed(5, 10),
        Hit::Ssq { red: 0..=2, blue: 1 } => fixed(6, 5),
    }

    /// SSQ while 福运奖 is paid, which it can be from draw 2026014.
    SsqFuyun {
        Hit::Ssq { red: 3, blue: 0 } => fixed(7, 5),
        hit @ Hit::Ssq { .. } => Ssq.apply(&hit),
    }

    /// DLT's six tiers, in draws 14052 to 19018.
    DltSix {
        Hit::Dlt { front, back } => match (front, back) {
            (5, 2) => Some(floating(1).with_extra_percent(60)),
            (5, 1) => Some(floating(2).with_extra_percent(60)),
            (5, 0) | (4, 2) => Some(floating(3).with_extra_percent(60)),
            (4, 1) | (3, 2) => Some(fixed(4, 200).with_extra_percent(50)),
            (4, 0) | (3, 1) | (2, 2) => Some(fixed(5, 10).with_extra_percent(50)),
            (3, 0) | (2, 1) | (0 | 1, 2) => Some(fixed(6, 5)),
            _ => None,
        },
    }

    /// DLT's nine tiers, in draws 19019 to 26013.
    DltNine {
        Hit::Dlt { front, back } => match (front, back) {
            (5, 2) => Some(floating(1).with_extra_percent(80)),
            (5, 1) => Some(floating(2).with_extra_percent(80)),
            (5, 0) => Some(fixed(3, 10_000)),
            (4, 2) => Some(fixed(4, 3000)),
            (4, 1) => Some(fixed(5, 300)),
            (3, 2) => Some(fixed(6, 200)),
            (4, 0) => Some(fixed(7, 100)),
            (3, 1) | (2, 2) => Some(fixed(8, 15)),
            (3, 0) | (2, 1) | (0 | 1, 2) => Some(fixed(9, 5)),
            _ => None,
        },
    }

    /// DLT's seven tiers, from draw 26014, while the pool before the draw is under 800 million.
    DltSevenLow {
        Hit::Dlt { front, back } => dlt_seven(front, back, [5000, 300, 150, 15, 5]),
    }

    /// DLT's seven tiers, from draw 26014, while the pool before the draw is 800 million or more.
    DltSevenHigh {
        Hit::Dlt { front, back } => dlt_seven(front, back, [6666, 380, 200, 18, 7]),
    }

    /// QLC's seven tiers, from draw 2007001.
    Qlc {
        Hit::Qlc { basic: 7, .. } => floating(1),
        Hit::Qlc { basic: 6, special: 1 } => floating(2),
        Hit::Qlc { basic: 6, special: 0 } => floating(3),
        Hit::Qlc { basic: 5, special: 1 } => fixed(4, 200),
        Hit::Qlc { basic: 5, special: 0 } => fixed(5, 50),
        Hit::Qlc { basic: 4, special: 1 } => fixed(6, 10),
        Hit::Qlc { basic: 4, special: 0 } => fixed(7, 5),
    }

    /// FC3D since its prizes rose, at an unknown draw of 2014.
    Fc3d {
        Hit::Play(Play::Straight) => fixed(1, 1040),
        Hit::Play(Play::Group3) => fixed(2, 346),
        Hit::Play(Play::Group6) => fixed(3, 173),
        Hit::Sum(sum @ 0..=27) => fixed(4, SUM_PRIZES[usize::from(sum.min(27 - sum))]),
    }

    /// FJ115, by the table that the provinces shared. No text of Fujian's own confirms it.
    Fj115 {
        Hit::Play(Play::Any1) => fixed(1, 13),
        Hit::Play(Play::Any2) => fixed(2, 6),
        Hit::Play(Play::Any3) => fixed(3, 19),
        Hit::Play(Play::Any4) => fixed(4, 78),
        Hit::Play(Play::Any5) => fixed(5, 540),
        Hit::Play(Play::Any6) => fixed(6, 90),
        Hit::Play(Play::Any7) => fixed(7, 26),
        Hit::Play(Play::Any8) => fixed(8, 9),
        Hit::Play(Play::First2Straight) => fixed(9, 130),
        Hit::Play(Play::First2Group) => fixed(10, 65),
        Hit::Play(Play::First3Straight) => fixed(11, 1170),
        Hit::Play(Play::First3Group) => fixed(12, 195),
    }
}

/// 和数 on the sums 0 to 13. The sum 27 − s pays as s does.
const SUM_PRIZES: [u64; 14] = [1040, 345, 172, 104, 69, 49, 37, 29, 23, 19, 16, 15, 15, 14];

#[inline]
fn dlt_seven(front: u8, back: u8, amounts: [u64; 5]) -> Option<Prize> {
    let tier = match (front, back) {
        (5, 2) => return Some(floating(1).with_extra_percent(80)),
        (5, 1) => return Some(floating(2).with_extra_percent(80)),
        (5, 0) | (4, 2) => 3,
        (4, 1) => 4,
        (4, 0) | (3, 2) => 5,
        (3, 1) | (2, 2) => 6,
        (3, 0) | (2, 1) | (0 | 1, 2) => 7,
        _ => return None,
    };
    Some(fixed(tier, amounts[usize::from(tier - 3)]))
}

const fn fixed(tier: u8, yuan: u64) -> Prize {
    Prize::fixed(Tier(tier), Yuan::new(yuan))
}

const fn floating(tier: u8) -> Prize {
    Prize::floating(Tier(tier))
}

impl AnyTable {
    /// A prize of `tier`, if the table has that tier.
    pub fn prize(self, tier: Tier) -> Option<Prize> {
        let hits = products::lottery::Game::ALL.iter().flat_map(|&game| Hit::all(game));
        hits.filter_map(|hit| self.apply(&hit)).find(|prize| prize.tier() == tier)
    }
}
