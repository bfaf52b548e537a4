use std::{fmt, str::FromStr};

use products::{
    lottery::{Game, Yuan},
    text::narrow,
};

use super::error::Error;

pub(super) const NUMERALS: [char; 9] = ['一', '二', '三', '四', '五', '六', '七', '八', '九'];

/// A prize tier, from 1 to 12.
///
/// SSQ's 福运奖 is 7. FC3D's and FJ115's tiers are their plays: see [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tier(pub(super) u8);

impl Tier {
    pub(super) const COUNT: usize = 12;

    /// The tier with this number.
    pub fn new(number: u8) -> Result<Self, Error> {
        match usize::from(number) {
            1..=Self::COUNT => Ok(Self(number)),
            _ => Err(Error::Tier(number.to_string())),
        }
    }

    /// The tier's number.
    pub fn get(self) -> u8 {
        self.0
    }

    /// What the game calls the tier, such as 三等奖, 福运奖 or 组六.
    pub fn name(self, game: Game) -> String {
        match (game, self.index()) {
            (Game::Ssq, 6) => "福运奖".to_owned(),
            (Game::Fc3d, index @ 0..4) => ["单选", "组三", "组六", "和数"][index].to_owned(),
            (Game::Fj115, index @ 0..8) => format!("任选{}", NUMERALS[index]),
            (Game::Fj115, index) => {
                ["前二直选", "前二组选", "前三直选", "前三组选"][index - 8].to_owned()
            }
            (_, index @ 0..9) => format!("{}等奖", NUMERALS[index]),
            _ => format!("{self}等奖"),
        }
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        usize::from(self.0 - 1)
    }
}

/// Reads `2` or `二等奖`.
impl FromStr for Tier {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bare: String = text.trim().trim_end_matches(['等', '奖']).chars().map(narrow).collect();
        let numeral = (1..).zip(NUMERALS).find(|&(_, numeral)| bare.chars().eq([numeral]));
        let number = numeral.map(|(number, _)| number).or_else(|| bare.parse().ok());
        number.map_or_else(|| Err(Error::Tier(text.to_owned())), Self::new)
    }
}

impl fmt::Display for Tier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What one winning bet earns: the output of a prize table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prize {
    tier: Tier,
    amount: Option<Yuan>,
    extra_percent: u8,
}

impl Prize {
    /// A prize whose amount the rules give.
    #[inline]
    pub const fn fixed(tier: Tier, amount: Yuan) -> Self {
        Self { tier, amount: Some(amount), extra_percent: 0 }
    }

    /// A prize whose amount each draw announces.
    #[inline]
    pub const fn floating(tier: Tier) -> Self {
        Self { tier, amount: None, extra_percent: 0 }
    }

    /// Makes a bet with 追加 earn this many percent on top.
    #[inline]
    pub const fn with_extra_percent(self, extra_percent: u8) -> Self {
        Self { extra_percent, ..self }
    }

    /// The tier.
    #[inline]
    pub fn tier(self) -> Tier {
        self.tier
    }

    /// The amount for one bet, unless it floats.
    #[inline]
    pub fn amount(self) -> Option<Yuan> {
        self.amount
    }

    /// How many percent a bet with 追加 earns on top.
    #[inline]
    pub fn extra_percent(self) -> u8 {
        self.extra_percent
    }
}
