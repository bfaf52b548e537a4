//! Whole numbers that must not be confused, and that never wrap around.

use std::fmt;

use super::Error;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u64);

        impl $name {
            /// None at all.
            pub const ZERO: Self = Self(0);

            /// Wraps a number.
            #[inline]
            pub const fn new(value: u64) -> Self {
                Self(value)
            }

            /// The bare number.
            #[inline]
            pub const fn get(self) -> u64 {
                self.0
            }

            /// The sum, or [`Error::Overflow`].
            #[inline]
            pub fn plus(self, other: Self) -> Result<Self, Error> {
                match self.0.checked_add(other.0) {
                    Some(sum) => Ok(Self(sum)),
                    None => Err(Error::Overflow),
                }
            }

            /// The product, or [`Error::Overflow`].
            #[inline]
            pub fn times(self, factor: u64) -> Result<Self, Error> {
                match self.0.checked_mul(factor) {
                    Some(product) => Ok(Self(product)),
                    None => Err(Error::Overflow),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

quantity! {
    /// A sum of money in whole yuan.
    Yuan
}

quantity! {
    /// A number of bets (注).
    Bets
}
