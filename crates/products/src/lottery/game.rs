use std::{fmt, ops::RangeInclusive};

/// A lottery game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Game {
    /// 双色球: 6 red balls of 33 and 1 blue of 16.
    Ssq,
    /// 超级大乐透: 5 front balls of 35 and 2 back balls of 12.
    Dlt,
    /// 七乐彩: 7 balls of 30. The draw adds a special ball.
    Qlc,
    /// 福彩3D: three digits in order.
    Fc3d,
    /// 福建11选5: 5 balls of 11, drawn in order.
    Fj115,
}

impl Game {
    /// Every game.
    pub const ALL: &[Self] = &[Self::Ssq, Self::Dlt, Self::Qlc, Self::Fc3d, Self::Fj115];

    /// The short Latin code, such as `SSQ`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Ssq => "SSQ",
            Self::Dlt => "DLT",
            Self::Qlc => "QLC",
            Self::Fc3d => "FC3D",
            Self::Fj115 => "FJ115",
        }
    }

    /// The official name, such as 双色球.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ssq => "双色球",
            Self::Dlt => "超级大乐透",
            Self::Qlc => "七乐彩",
            Self::Fc3d => "福彩3D",
            Self::Fj115 => "福建11选5",
        }
    }

    /// What shops call the game, such as 大乐透.
    pub fn short_name(self) -> &'static str {
        match self {
            Self::Dlt => "大乐透",
            Self::Fc3d => "3D",
            Self::Fj115 => "11选5",
            Self::Ssq | Self::Qlc => self.name(),
        }
    }

    /// The pools that the game draws from, in the order they are announced.
    #[inline]
    pub fn pools(self) -> &'static [Pool] {
        match self {
            Self::Ssq => &[Pool::RED, Pool::BLUE],
            Self::Dlt => &[Pool::FRONT, Pool::BACK],
            Self::Qlc => &[Pool::THIRTY],
            Self::Fc3d => &[Pool::DIGIT; 3],
            Self::Fj115 => &[Pool::ELEVEN],
        }
    }
}

impl fmt::Display for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.code())
    }
}

/// A range of numbered balls, and how many of them are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pool {
    noun: &'static str,
    first: u8,
    last: u8,
    picks: u8,
}

impl Pool {
    pub(super) const RED: Self = Self::new("red ball", 1, 33, 6);
    pub(super) const BLUE: Self = Self::new("blue ball", 1, 16, 1);
    pub(super) const FRONT: Self = Self::new("front ball", 1, 35, 5);
    pub(super) const BACK: Self = Self::new("back ball", 1, 12, 2);
    pub(super) const THIRTY: Self = Self::new("ball", 1, 30, 7);
    pub(super) const DIGIT: Self = Self::new("digit", 0, 9, 1);
    pub(super) const ELEVEN: Self = Self::new("ball", 1, 11, 5);

    pub(super) const fn sums(first: u8, last: u8) -> Self {
        Self::new("sum", first, last, 1)
    }

    pub(super) const fn taking(self, picks: u8) -> Self {
        Self { picks, ..self }
    }

    const fn new(noun: &'static str, first: u8, last: u8, picks: u8) -> Self {
        Self { noun, first, last, picks }
    }

    /// The numbers on the balls.
    #[inline]
    pub fn numbers(self) -> RangeInclusive<u8> {
        self.first..=self.last
    }

    /// The range as a person would say it.
    pub(super) fn range(self) -> impl fmt::Display {
        fmt::from_fn(move |f| write!(f, "{} to {}", self.first, self.last))
    }

    /// How many balls are taken.
    #[inline]
    pub fn picks(self) -> usize {
        self.picks.into()
    }
}

/// What one of the pool's balls is called, such as "red ball".
impl fmt::Display for Pool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.noun)
    }
}
