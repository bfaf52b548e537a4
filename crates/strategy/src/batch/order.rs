//! Where each type's strategies stand in the order of the whole batch.
//!
//! The order is cut into blocks. Every type runs on one block before any goes on to the next, so a
//! block's outputs stay in the cache, and a place within it fits in two bytes.

use std::ops::Range;

/// A block's length is a multiple of this. So many outputs fit the first-level cache.
const STEP: usize = 2048;

/// A block grows until each of its types has about this many strategies in it. With fewer, the
/// virtual calls and the ends of loops cost more than the cache saves.
const PIECE: usize = 512;

/// Past this many strategies a batch has outgrown a core's own caches. Its blocks are then as long
/// as they can be, because the processor only fetches ahead in a long run.
const CACHED: usize = 128 << 10;

/// So many outputs fit the second-level cache, and their offsets fit a `u16`.
const LONGEST: usize = 32 << 10;

/// The number of one type's group of strategies.
pub(super) type GroupId = usize;

#[derive(Default)]
pub(super) struct Order {
    groups: Vec<Places>,
    /// The groups that are not empty, by where their first strategy stands.
    by_first: Vec<GroupId>,
    /// The pieces of the full blocks, block after block.
    full: Vec<Span>,
    /// Where the last block starts, which is still open.
    base: usize,
    len: usize,
}

#[derive(Default)]
struct Places {
    /// Where in its block each strategy stands.
    offsets: Vec<u16>,
    /// How many of them are in full blocks.
    in_full: usize,
}

struct Span {
    base: usize,
    group: GroupId,
    members: Range<usize>,
}

/// The strategies that one group has in one block. There is at least one.
pub(super) struct Piece<'a> {
    /// The index in the batch at which the block starts.
    pub(super) base: usize,
    pub(super) group: GroupId,
    /// The position in its group of the first of them.
    pub(super) first: usize,
    pub(super) offsets: &'a [u16],
}

impl Piece<'_> {
    /// The offsets as a range, if nothing stands between them.
    #[inline]
    pub(super) fn unbroken(&self) -> Option<Range<usize>> {
        let places = usize::from(*self.offsets.first()?)..usize::from(*self.offsets.last()?) + 1;
        (places.len() == self.offsets.len()).then_some(places)
    }
}

impl Order {
    pub(super) fn add_group(&mut self) {
        self.groups.push(Places::default());
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn len_of(&self, group: GroupId) -> usize {
        self.groups[group].offsets.len()
    }

    #[inline]
    pub(super) fn groups(&self) -> &[GroupId] {
        &self.by_first
    }

    /// Gives the next place to `group`.
    #[inline]
    pub(super) fn push(&mut self, group: GroupId) {
        let offsets = &mut self.groups[group].offsets;
        if offsets.is_empty() {
            self.by_first.push(group);
        }
        offsets.push((self.len - self.base) as u16);
        self.len += 1;
        if self.len.is_multiple_of(STEP) {
            self.close_block_if_due();
        }
    }

    /// Every piece, block after block.
    #[inline]
    pub(super) fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        self.pieces_from(0)
    }

    /// The group of the strategy at `index`, and its position in that group.
    pub(super) fn locate(&self, index: usize) -> Option<(GroupId, usize)> {
        let base = if index >= self.base {
            self.base
        } else {
            self.full[self.full.partition_point(|span| span.base <= index) - 1].base
        };
        let offset = u16::try_from(index - base).ok()?;
        let pieces = self.pieces_from(self.full.partition_point(|span| span.base < base));
        pieces.take_while(|piece| piece.base == base).find_map(|piece| {
            Some((piece.group, piece.first + piece.offsets.binary_search(&offset).ok()?))
        })
    }

    /// Removes the places from `index` on, and says which group had each.
    pub(super) fn split_off(&mut self, index: usize) -> Vec<GroupId> {
        let mut tail = vec![0; self.len.saturating_sub(index)];
        while self.len > index {
            if self.len == self.base {
                self.reopen_block();
            }
            let base = self.base;
            for &group in &self.by_first {
                let Places { offsets, in_full } = &mut self.groups[group];
                let is_kept = |&offset: &u16| base + usize::from(offset) < index;
                let kept = *in_full + offsets[*in_full..].partition_point(is_kept);
                offsets.drain(kept..).for_each(|at| tail[base + usize::from(at) - index] = group);
            }
            self.len = base.max(index);
        }
        self.by_first.retain(|&group| !self.groups[group].offsets.is_empty());
        tail
    }

    #[inline]
    fn pieces_from(&self, first_span: usize) -> impl Iterator<Item = Piece<'_>> {
        let piece = |base: usize, group: GroupId, members: Range<usize>| Piece {
            base,
            group,
            first: members.start,
            offsets: &self.groups[group].offsets[members],
        };
        let full = self.full[first_span..].iter();
        let full = full.map(move |span| piece(span.base, span.group, span.members.clone()));
        let last = self.by_first.iter().map(move |&group| {
            piece(self.base, group, self.groups[group].in_full..self.len_of(group))
        });
        full.chain(last.filter(|piece| !piece.offsets.is_empty()))
    }

    #[cold]
    fn close_block_if_due(&mut self) {
        let types = self.groups.iter().filter(|of| of.offsets.len() > of.in_full).count();
        let due = if self.base < CACHED { LONGEST.min(types * PIECE) } else { LONGEST };
        if self.len - self.base < due {
            return;
        }
        for &group in &self.by_first {
            let places = &mut self.groups[group];
            let members = places.in_full..places.offsets.len();
            places.in_full = members.end;
            if !members.is_empty() {
                self.full.push(Span { base: self.base, group, members });
            }
        }
        self.base = self.len;
    }

    fn reopen_block(&mut self) {
        self.base = self.full.last().map_or(0, |span| span.base);
        while let Some(span) = self.full.pop_if(|span| span.base == self.base) {
            self.groups[span.group].in_full = span.members.start;
        }
    }
}

impl Extend<GroupId> for Order {
    fn extend<I: IntoIterator<Item = GroupId>>(&mut self, groups: I) {
        groups.into_iter().for_each(|group| self.push(group));
    }
}
