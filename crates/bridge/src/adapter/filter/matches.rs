/// How many words share one running total.
const BLOCK: usize = 8;

/// Which rows matched, at little over a bit a row: a list of positions would take 64.
#[derive(Debug, Default)]
pub(super) struct Matches {
    words: Vec<u64>,
    /// How many rows matched before each block.
    before: Vec<usize>,
    tested: usize,
    count: usize,
}

impl Matches {
    #[inline]
    pub(super) fn push(&mut self, matched: bool) {
        if self.tested.is_multiple_of(64) {
            if self.words.len().is_multiple_of(BLOCK) {
                self.before.push(self.count);
            }
            self.words.push(0);
        }
        self.words[self.tested / 64] |= u64::from(matched) << (self.tested % 64);
        self.tested += 1;
        self.count += usize::from(matched);
    }

    #[inline]
    pub(super) fn tested(&self) -> usize {
        self.tested
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The row that is match number `n`.
    pub(super) fn row(&self, n: usize) -> Option<usize> {
        let block = self.before.partition_point(|&before| before <= n).checked_sub(1)?;
        let mut left = n - self.before[block];
        for (index, &word) in self.words.iter().enumerate().skip(block * BLOCK) {
            match left.checked_sub(word.count_ones() as usize) {
                Some(rest) => left = rest,
                None => {
                    let word = (0..left).fold(word, |word, _| word & (word - 1));
                    return Some(index * 64 + word.trailing_zeros() as usize);
                }
            }
        }
        None
    }

    /// Which match `row` is, if it is one.
    pub(super) fn number(&self, row: usize) -> Option<usize> {
        let (index, bit) = (row / 64, 1 << (row % 64));
        let word = self.words.get(index).filter(|&word| word & bit != 0)?;
        let earlier = self.words[index - index % BLOCK..index].iter().map(|word| word.count_ones());
        let in_block = earlier.sum::<u32>() + (word & (bit - 1)).count_ones();
        Some(self.before[index / BLOCK] + in_block as usize)
    }
}
