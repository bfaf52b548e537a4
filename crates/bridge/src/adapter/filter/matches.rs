use std::collections::VecDeque;

const BLOCK: usize = u128::BITS as usize;

/// Which rows matched, at two bits a row: a list of positions would take 64.
///
/// Blocks count their rows and matches from an origin that the first block sets. An edit therefore
/// corrects only the blocks on its shorter side, which at either end is none.
#[derive(Debug, Default)]
pub(super) struct Matches {
    blocks: VecDeque<Block>,
    tested: usize,
    count: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    bits: u128,
    row: usize,
    rank: usize,
}

impl Matches {
    #[inline]
    pub(super) fn tested(&self) -> usize {
        self.tested
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn push(&mut self, matched: bool) {
        let origin = self.origin();
        let (row, rank) =
            (origin.row.wrapping_add(self.tested), origin.rank.wrapping_add(self.count));
        match self.blocks.back_mut() {
            Some(last) if row.wrapping_sub(last.row) < BLOCK => {
                last.bits |= u128::from(matched) << row.wrapping_sub(last.row);
            }
            _ => self.blocks.push_back(Block { bits: matched.into(), row, rank }),
        }
        self.tested += 1;
        self.count += usize::from(matched);
    }

    /// The row that is match number `n`.
    pub(super) fn row(&self, n: usize) -> Option<usize> {
        if n >= self.count {
            return None;
        }
        let origin = self.origin();
        let rank = |block: &Block| block.rank.wrapping_sub(origin.rank);
        let block = &self.blocks[self.blocks.partition_point(|block| rank(block) <= n) - 1];
        let (mut bits, mut left, mut offset) = (block.bits, (n - rank(block)) as u32, 0);
        for half in [64, 32, 16, 8, 4, 2, 1] {
            let lower = (bits as u64 & u64::MAX >> (64 - half)).count_ones();
            if lower <= left {
                (bits, left, offset) = (bits >> half, left - lower, offset + half);
            }
        }
        Some(block.row.wrapping_sub(origin.row) + offset)
    }

    /// How many rows before `row` matched, and whether it did.
    pub(super) fn rank(&self, row: usize) -> (usize, bool) {
        if row >= self.tested {
            return (self.count, false);
        }
        let (index, offset) = self.find(row);
        let Block { bits, rank, .. } = self.blocks[index];
        let before = (bits & below(offset)).count_ones() as usize;
        (rank.wrapping_sub(self.origin().rank) + before, bits >> offset & 1 == 1)
    }

    /// Flips the answer for a row that has been tested.
    pub(super) fn flip(&mut self, row: usize) {
        let (index, offset) = self.find(row);
        self.blocks[index].bits ^= 1 << offset;
        self.grow(index, 0, if self.blocks[index].bits >> offset & 1 == 1 { 1 } else { -1 });
    }

    /// Adds a row that does not match, before one that has been tested.
    pub(super) fn insert(&mut self, row: usize) {
        let (index, _) = self.find(row);
        if self.len_of(index) == BLOCK {
            let block = &mut self.blocks[index];
            let (upper, half) = (block.bits >> (BLOCK / 2), BLOCK / 2);
            block.bits &= below(half);
            let rank = block.rank.wrapping_add(block.bits.count_ones() as usize);
            let second = Block { bits: upper, row: block.row.wrapping_add(half), rank };
            self.blocks.insert(index + 1, second);
        }
        let (index, offset) = self.find(row);
        let bits = &mut self.blocks[index].bits;
        *bits = *bits & below(offset) | (*bits & !below(offset)) << 1;
        self.grow(index, 1, 0);
    }

    /// Takes out `count` rows that have been tested, from `row` on.
    pub(super) fn remove(&mut self, row: usize, mut count: usize) {
        while count > 0 {
            let (index, offset) = self.find(row);
            let len = self.len_of(index);
            let taken = count.min(len - offset);
            let old = self.blocks[index].bits;
            let new = old & below(offset) | old.unbounded_shr((offset + taken) as u32) << offset;
            self.blocks[index].bits = new;
            self.grow(
                index,
                -(taken as isize),
                new.count_ones() as isize - old.count_ones() as isize,
            );
            if taken == len {
                self.blocks.remove(index);
            }
            count -= taken;
        }
    }

    /// Forgets the rows from `row` on.
    pub(super) fn truncate(&mut self, row: usize) {
        if row < self.tested {
            let ((index, offset), (count, _)) = (self.find(row), self.rank(row));
            self.blocks[index].bits &= below(offset);
            self.blocks.truncate(index + usize::from(offset > 0));
            (self.tested, self.count) = (row, count);
        }
    }

    #[inline]
    fn origin(&self) -> Block {
        self.blocks.front().copied().unwrap_or_default()
    }

    /// The block that holds `row`, and how far into it.
    fn find(&self, row: usize) -> (usize, usize) {
        let origin = self.origin().row;
        let start = |block: &Block| block.row.wrapping_sub(origin);
        let index = self.blocks.partition_point(|block| start(block) <= row) - 1;
        (index, row - start(&self.blocks[index]))
    }

    fn len_of(&self, index: usize) -> usize {
        let end = self.origin().row.wrapping_add(self.tested);
        self.blocks.get(index + 1).map_or(end, |next| next.row).wrapping_sub(self.blocks[index].row)
    }

    /// Accounts for the `rows` and `matches` that the block at `index` has gained.
    fn grow(&mut self, index: usize, rows: isize, matches: isize) {
        let (side, sign) = match index < self.blocks.len() / 2 {
            true => (0..index + 1, -1),
            false => (index + 1..self.blocks.len(), 1),
        };
        for block in self.blocks.range_mut(side) {
            block.row = block.row.wrapping_add_signed(sign * rows);
            block.rank = block.rank.wrapping_add_signed(sign * matches);
        }
        self.tested = self.tested.wrapping_add_signed(rows);
        self.count = self.count.wrapping_add_signed(matches);
    }
}

/// The bits under `offset`, which is less than a block.
fn below(offset: usize) -> u128 {
    (1 << offset) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_agree_with_a_vector_through_any_edits() {
        let (mut matches, mut model) = (Matches::default(), Vec::new());
        let mut rng = fastrand::Rng::with_seed(19);
        for _ in 0..1500 {
            let row = if rng.u8(..4) == 0 { 0 } else { rng.usize(..model.len().max(1)) };
            match if model.is_empty() { 0 } else { rng.u8(..40) } {
                0..4 => (0..rng.usize(..150)).for_each(|_| {
                    model.push(rng.bool());
                    matches.push(model[model.len() - 1]);
                }),
                4..20 => {
                    matches.insert(row);
                    model.insert(row, false);
                }
                20..36 => {
                    matches.flip(row);
                    model[row] ^= true;
                }
                36..39 => {
                    let count = rng.usize(..200).min(model.len() - row);
                    matches.remove(row, count);
                    model.drain(row..row + count);
                }
                _ => {
                    matches.truncate(row);
                    model.truncate(row);
                }
            }
            let rows: Vec<_> = (0..model.len()).filter(|&row| model[row]).collect();
            assert_eq!((matches.tested(), matches.count()), (model.len(), rows.len()));
            for (n, &row) in rows.iter().enumerate() {
                assert_eq!((matches.row(n), matches.rank(row)), (Some(row), (n, true)));
            }
        }
    }
}
