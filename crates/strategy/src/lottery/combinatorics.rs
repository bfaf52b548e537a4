//! Counting bets without listing them.

use products::lottery::{Balls, Play, Pool, Zone};

/// The ways to choose `k` of `n` balls. No pool has over 35, and no bet takes over 8.
#[inline]
pub(super) fn choose(n: usize, k: usize) -> u64 {
    static PASCAL: [[u32; 9]; 36] = {
        let mut rows = [[0; 9]; 36];
        let mut cell = 0;
        while cell < 36 * 9 {
            let (n, k) = (cell / 9, cell % 9);
            rows[n][k] = match (n, k) {
                (_, 0) => 1,
                (0, _) => 0,
                _ => rows[n - 1][k - 1] + rows[n - 1][k],
            };
            cell += 1;
        }
        rows
    };
    PASCAL[n][k].into()
}

/// The ways to fill a bet from a zone.
#[inline]
pub(super) fn selections(zone: Zone, pool: Pool) -> u64 {
    choose(zone.picks().len(), pool.picks() - zone.bankers().len())
}

/// A zone's selections, sorted by how many drawn balls they hold.
#[derive(Clone, Copy)]
pub(super) struct Matches {
    sure: usize,
    drawn: usize,
    missed: usize,
    open: usize,
}

impl Matches {
    #[inline]
    pub(super) fn new(zone: Zone, pool: Pool, drawn: Balls) -> Self {
        let (sure, open) = match zone.bankers() {
            none if none.is_empty() => (0, pool.picks()),
            bankers => ((bankers & drawn).len(), pool.picks() - bankers.len()),
        };
        let hit = (zone.picks() & drawn).len();
        Self { sure, drawn: hit, missed: zone.picks().len() - hit, open }
    }

    /// Those selections that leave out one of the picks that was not drawn, and those that hold it.
    pub(super) fn split_on_a_miss(self) -> (Self, Self) {
        let without = Self { missed: self.missed - 1, ..self };
        (without, Self { open: self.open - 1, ..without })
    }

    /// Each number of drawn balls that occurs, with how many selections have it.
    #[inline]
    pub(super) fn iter(self) -> impl Iterator<Item = (u8, u64)> {
        (self.open.saturating_sub(self.missed)..self.open.min(self.drawn) + 1).map(move |hit| {
            (
                (self.sure + hit) as u8,
                choose(self.drawn, hit) * choose(self.missed, self.open - hit),
            )
        })
    }
}

/// The ways to take a different ball from each of two or three positions, by inclusion and
/// exclusion.
pub(super) fn distinct_tuples(zones: &[Zone]) -> u64 {
    let size = |balls: Balls| balls.len() as u64;
    let (a, b) = (zones[0].picks(), zones[1].picks());
    match zones.get(2).map(|zone| zone.picks()) {
        None => size(a) * size(b) - size(a & b),
        Some(c) => {
            let clashes = size(a & b) * size(c) + size(a & c) * size(b) + size(b & c) * size(a);
            size(a) * size(b) * size(c) + 2 * size(a & b & c) - clashes
        }
    }
}

/// How many FC3D bets of a 和值 play have the digit sum `sum`.
pub(super) fn bets_with_sum(play: Play, sum: u8) -> u64 {
    /// For each sum, the draws that have one, two and three different digits.
    static DRAWS: [[u8; 3]; 28] = {
        let mut sums = [[0; 3]; 28];
        let mut draw = 0;
        while draw < 1000 {
            let (a, b, c) = (draw / 100, draw / 10 % 10, draw % 10);
            sums[a + b + c][(b != a) as usize + (c != a && c != b) as usize] += 1;
            draw += 1;
        }
        sums
    };
    let [triples, pairs, distinct] = DRAWS[usize::from(sum)].map(u64::from);
    // A 组三 bet stands for three orders of its digits, and a 组六 bet for six.
    match play {
        Play::Group3Sum => pairs / 3,
        Play::Group6Sum => distinct / 6,
        Play::GroupSum => pairs / 3 + distinct / 6,
        _ => triples + pairs + distinct,
    }
}
