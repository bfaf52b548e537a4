use std::{fmt, ops};

use super::{Error, Pool};

/// A set of ball numbers, one bit each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Balls(u64);

impl Balls {
    #[inline]
    pub(super) fn with(self, pool: Pool, number: u32) -> Result<Self, Error> {
        match u8::try_from(number) {
            Ok(ball) if self.contains(ball) => Err(Error::Repeated { pool, number }),
            Ok(ball) if pool.numbers().contains(&ball) => Ok(Self(self.0 | 1 << ball)),
            _ => Err(Error::OutOfRange { pool, number }),
        }
    }

    /// The set with these `bits`, if they are all balls of `pool`.
    #[inline]
    pub(super) fn within(pool: Pool, bits: u64) -> Option<Self> {
        let all = (2 << pool.numbers().end()) - (1 << pool.numbers().start());
        (bits & !all == 0).then_some(Self(bits))
    }

    /// How many balls the set holds.
    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether the set holds no ball.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether the set holds `number`.
    #[inline]
    pub fn contains(self, number: u8) -> bool {
        self.0.unbounded_shr(number.into()) & 1 == 1
    }

    /// Whether every ball of `other` is in this set.
    #[inline]
    pub fn covers(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// The set of `numbers`, which are already known to be in their pool.
    #[inline]
    pub(super) fn of(numbers: &[u8]) -> Self {
        Self(numbers.iter().fold(0, |bits, number| bits | 1 << number))
    }

    /// The numbers, smallest first.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let number = std::num::NonZero::new(rest)?.trailing_zeros();
            rest &= rest - 1;
            Some(number as u8)
        })
    }
}

impl ops::BitAnd for Balls {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl ops::BitOr for Balls {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl fmt::Debug for Balls {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
