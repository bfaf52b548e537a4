//! Where in the order pushed each strategy of one type stands.

use std::ops::Range;

/// Rising positions, kept as the gaps between them: scattering a large batch is bound by memory,
/// and a gap takes a quarter of the room.
#[derive(Default)]
pub(super) struct Slots {
    /// How far each slot is past the one before it, or 0 where a run starts.
    gaps: Vec<u16>,
    /// A run starts at the first slot, and after each gap that is too wide to store.
    starts: Vec<Start>,
    last: usize,
}

struct Start {
    index: usize,
    slot: usize,
}

/// Slots that lie close together.
pub(super) struct Run<'a> {
    /// Which of the type's strategies they belong to.
    pub(super) indices: Range<usize>,
    pub(super) first: usize,
    pub(super) gaps: &'a [u16],
}

impl Slots {
    /// Adds a slot that is past all the others.
    #[inline]
    pub(super) fn push(&mut self, slot: usize) {
        match u16::try_from(slot - self.last) {
            Ok(gap) if !self.gaps.is_empty() => self.gaps.push(gap),
            _ => self.start_run(slot),
        }
        self.last = slot;
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.gaps.len()
    }

    /// The first slot, if the others follow it with nothing between.
    #[inline]
    pub(super) fn unbroken_from(&self) -> Option<usize> {
        let first = self.starts.first()?.slot;
        (self.last - first + 1 == self.len()).then_some(first)
    }

    #[inline]
    pub(super) fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let ends = self.starts.iter().skip(1).map(|next| next.index).chain([self.len()]);
        self.starts.iter().zip(ends).map(|(&Start { index, slot }, end)| Run {
            indices: index..end,
            first: slot,
            gaps: &self.gaps[index..end],
        })
    }

    #[cold]
    fn start_run(&mut self, slot: usize) {
        self.starts.push(Start { index: self.len(), slot });
        self.gaps.push(0);
    }
}
