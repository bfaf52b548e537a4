use super::{Game, Pool};

/// A ticket that breaks its game's rules.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is not in its pool.
    #[error("{pool} {number} is out of range: choose from {:?}", pool.numbers())]
    OutOfRange {
        /// The pool that it should come from.
        pool: Pool,
        /// The number given.
        number: u32,
    },
    /// A number stands twice.
    #[error("{pool} {number} is repeated: choose each of {:?} at most once", pool.numbers())]
    Repeated {
        /// The pool that it comes from.
        pool: Pool,
        /// The number given.
        number: u32,
    },
    /// A zone has too few numbers for one bet.
    #[error("a bet needs {} {pool}s, but there are {found}", pool.picks())]
    TooFew {
        /// The zone's pool.
        pool: Pool,
        /// How many were given.
        found: usize,
    },
    /// The ticket has the wrong number of zones.
    #[error("a {0} ticket has {n} zones, split by +", n = .0.pools().len())]
    Zones(Game),
    /// A word is not a number.
    #[error("{0:?} is not a ball number")]
    Number(String),
    /// A total does not fit in 64 bits.
    #[error("the total is too large: the limit is {}", u64::MAX)]
    Overflow,
}
