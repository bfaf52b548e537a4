//! One component's blocks, each shrunk to a few samples.
//!
//! A sample is the mean of a part of its block, and so is a weighted sum of the block's
//! coefficients. Each coefficient is added to the samples as it is read, and is never stored.

use std::{array, f32::consts::PI};

use super::{
    Flaw,
    bits::{Bits, Cursor},
    huffman::{Huffman, Strides},
};
use crate::bitmap::{
    canvas::zeroed,
    codec::jpeg::outline::{Member, Scan},
    error::Error,
};

pub(super) trait Plane {
    /// Prepares for a scan.
    fn begin(&mut self, divisors: &[u16; 64]);

    /// Reads the scan's part of the block `at`.
    fn read(&mut self, at: usize, track: &mut Track<'_>, bits: &mut Bits<'_>) -> Result<(), Flaw>;

    /// Writes the `nth` line of the blocks from `first` on, as many as fit.
    fn line(&self, first: usize, nth: usize, out: &mut [u8]);
}

/// How many samples across and down a block is shrunk to. With none, it is only checked.
#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    pub(super) across: usize,
    pub(super) down: usize,
}

/// One component's way through one scan.
pub(super) struct Track<'a> {
    scan: &'a Scan<'a>,
    dc: Huffman<'a>,
    ac: Huffman<'a>,
    strides: Option<Strides>,
    /// Each DC term is coded as its difference from the one before.
    last_dc: i32,
    /// How many further blocks have no new coefficient in this scan.
    pub(super) empty_blocks: u32,
}

struct Blocks<const N: usize> {
    shape: Shape,
    /// What one step of each coefficient adds to each sample.
    weights: [[f32; N]; 64],
    samples: Vec<[f32; N]>,
    /// For each block, a bit for each coefficient that is not zero, and for each that is negative.
    /// Only the AC scans of a progressive file need it.
    history: Vec<[u64; 2]>,
}

impl Shape {
    pub(super) fn samples(self) -> usize {
        self.across * self.down
    }

    /// A plane of `blocks`, for a shape of at most 16 samples.
    pub(super) fn plane(self, blocks: usize, has_history: bool) -> Result<Box<dyn Plane>, Error> {
        fn new<const N: usize>(
            shape: Shape,
            blocks: u64,
            history: u64,
        ) -> Result<Box<dyn Plane>, Error> {
            let (samples, history) = (zeroed(blocks)?, zeroed(history)?);
            Ok(Box::new(Blocks { shape, weights: [[0.0; N]; 64], samples, history }))
        }
        let new = match self.samples() {
            0 => new::<0>,
            1 => new::<1>,
            2..=4 => new::<4>,
            5..=8 => new::<8>,
            _ => new::<16>,
        };
        new(self, blocks as u64, if has_history { blocks as u64 } else { 0 })
    }
}

impl<'a> Track<'a> {
    pub(super) fn new(scan: &'a Scan<'a>, member: &Member<'a>, shape: Shape) -> Result<Self, Flaw> {
        let (dc, ac) = (Huffman::new(member.dc)?, Huffman::new(member.ac)?);
        let is_sequential = (scan.first, scan.last) == (0, 63);
        let strides = (is_sequential && shape.samples() <= 1).then(|| Strides::new(&ac));
        Ok(Self { scan, dc, ac, strides, last_dc: 0, empty_blocks: 0 })
    }

    pub(super) fn restart(&mut self) {
        (self.last_dc, self.empty_blocks) = (0, 0);
    }

    #[inline(always)]
    fn dc(&mut self, cursor: &mut Cursor<'_>) -> Result<f32, Flaw> {
        let (code, difference) = self.dc.read(cursor)?;
        self.last_dc = self.last_dc.wrapping_add(difference);
        if code.run == 0 { Ok(self.last_dc as f32) } else { Err(Flaw::Garbled) }
    }
}

impl<const N: usize> Plane for Blocks<N> {
    fn begin(&mut self, divisors: &[u16; 64]) {
        let Shape { across, down } = self.shape;
        for ((weights, &divisor), (u, v)) in self.weights.iter_mut().zip(divisors).zip(zigzag()) {
            for (at, weight) in weights.iter_mut().enumerate().take(across * down) {
                let mean = wave(u, at % across, across) * wave(v, at / across, down);
                *weight = mean * f32::from(divisor) / 8.0;
            }
        }
    }

    fn read(&mut self, at: usize, track: &mut Track<'_>, bits: &mut Bits<'_>) -> Result<(), Flaw> {
        let Scan { first, last, refines, shift, .. } = *track.scan;
        let is_sequential = (first, last) == (0, 63);
        let samples = if is_sequential { [0.0; N] } else { self.samples[at] };
        let mut block = Block { samples, weights: &self.weights, step: f32::from(1_u16 << shift) };
        bits.block(|cursor| match (first, refines) {
            _ if is_sequential => block.whole(track, cursor),
            (0, false) => track.dc(cursor).map(|dc| block.add(0, dc * block.step)),
            (0, true) => {
                block.add(0, cursor.take(1) as f32 * block.step);
                Ok(())
            }
            (_, false) => block.band(&mut self.history[at], track, cursor),
            (_, true) => block.refine(&mut self.history[at], track, cursor),
        })?;
        self.samples[at] = block.samples;
        Ok(())
    }

    fn line(&self, first: usize, nth: usize, out: &mut [u8]) {
        fn write<const N: usize, const W: usize>(blocks: &[[f32; N]], nth: usize, out: &mut [u8]) {
            for (out, block) in out.as_chunks_mut::<W>().0.iter_mut().zip(blocks) {
                *out = block.as_chunks::<W>().0[nth].map(|sample| (sample + 128.5) as u8);
            }
        }
        // A width that is a constant lets the compiler unroll the inner loop.
        let write = match self.shape.across {
            1 => write::<N, 1>,
            2 => write::<N, 2>,
            4 => write::<N, 4>,
            _ => write::<N, 8>,
        };
        write(&self.samples[first..], nth, out);
    }
}

/// The block that is being read.
struct Block<'a, const N: usize> {
    samples: [f32; N],
    weights: &'a [[f32; N]; 64],
    /// What the scan's lowest bit is worth.
    step: f32,
}

impl<const N: usize> Block<'_, N> {
    #[inline(always)]
    fn add(&mut self, term: usize, value: f32) {
        let weights = &self.weights[term % 64];
        self.samples = array::from_fn(|at| self.samples[at] + weights[at] * value);
    }

    /// Reads every coefficient, from a sequential scan.
    #[inline(always)]
    fn whole(&mut self, track: &mut Track<'_>, cursor: &mut Cursor<'_>) -> Result<(), Flaw> {
        self.add(0, track.dc(cursor)?);
        if let Some(strides) = track.strides.as_ref().filter(|_| N <= 1) {
            return strides.pass(&track.ac, cursor);
        }
        let mut term = 0;
        loop {
            // One word holds two codes, of at most 26 bits each with their values.
            let mut word = cursor.peek();
            for _ in 0..2 {
                let (code, value) = track.ac.decode(word)?;
                cursor.skip(code.whole_len.into());
                word <<= code.whole_len;
                term += usize::from(code.run) + 1;
                self.add(term, value as f32);
                if code.ends_block() || term >= 63 {
                    return Ok(());
                }
            }
        }
    }

    /// Reads the first bits of a band of AC terms (T.81, G.1.2.2).
    #[inline(always)]
    fn band(
        &mut self,
        [set, negative]: &mut [u64; 2],
        track: &mut Track<'_>,
        cursor: &mut Cursor<'_>,
    ) -> Result<(), Flaw> {
        let mut term = track.scan.first;
        while track.empty_blocks == 0 && term <= track.scan.last {
            let (code, value) = track.ac.read(cursor)?;
            if code.ends_block() {
                track.empty_blocks = (1 << code.run) + cursor.take(code.run.into());
                break;
            }
            term += usize::from(code.run);
            if term > track.scan.last {
                return if value == 0 { Ok(()) } else { Err(Flaw::Garbled) };
            }
            self.add(term, value as f32 * self.step);
            *set |= u64::from(value != 0) << term;
            *negative |= u64::from(value < 0) << term;
            term += 1;
        }
        track.empty_blocks = track.empty_blocks.saturating_sub(1);
        Ok(())
    }

    /// Reads one more bit of a band of AC terms (T.81, G.1.2.3). A run counts only the terms that
    /// are still zero, and each other term that it passes has a bit of its own.
    #[inline(always)]
    fn refine(
        &mut self,
        [set, negative]: &mut [u64; 2],
        track: &mut Track<'_>,
        cursor: &mut Cursor<'_>,
    ) -> Result<(), Flaw> {
        let mut ahead = !0 << track.scan.first & !0_u64 >> (63 - track.scan.last);
        while track.empty_blocks == 0 && ahead != 0 {
            let (code, value) = track.ac.read(cursor)?;
            if code.ends_block() {
                track.empty_blocks = (1 << code.run) + cursor.take(code.run.into());
                break;
            }
            let zeros = (0..code.run).fold(ahead & !*set, |zeros, _| zeros & zeros.wrapping_sub(1));
            let target = zeros & zeros.wrapping_neg();
            if code.size > 1 || (target == 0 && value != 0) {
                return Err(Flaw::Garbled);
            }
            let passed = ahead & target.wrapping_sub(1);
            self.correct(passed & *set, *negative, cursor);
            self.add(target.trailing_zeros() as usize, value as f32 * self.step);
            *set |= if value != 0 { target } else { 0 };
            *negative |= if value < 0 { target } else { 0 };
            ahead &= !(passed | target);
        }
        self.correct(ahead & *set, *negative, cursor);
        track.empty_blocks = track.empty_blocks.saturating_sub(1);
        Ok(())
    }

    /// Reads a bit for each of `terms`, which moves it one step further from zero.
    #[inline(always)]
    fn correct(&mut self, mut terms: u64, negative: u64, cursor: &mut Cursor<'_>) {
        if N <= 1 {
            return cursor.skip(terms.count_ones());
        }
        while terms != 0 {
            let term = terms.trailing_zeros();
            let sign = 1 - 2 * (negative >> term & 1) as i32;
            self.add(term as usize, (cursor.take(1) as i32 * sign) as f32 * self.step);
            terms &= terms - 1;
        }
    }
}

/// The mean of one of a block's cosine waves, over the `nth` of so many equal `parts` of a side.
fn wave(frequency: usize, nth: usize, parts: usize) -> f32 {
    if frequency == 0 {
        return 1.0;
    }
    let width = 8 / parts;
    let height = |x: usize| (((2 * x + 1) * frequency) as f32 * PI / 16.0).cos();
    (nth * width..(nth + 1) * width).map(height).sum::<f32>() * 2_f32.sqrt() / width as f32
}

/// Each coefficient's frequency across and down, in the order of the file.
fn zigzag() -> impl Iterator<Item = (usize, usize)> {
    let diagonal = |sum: usize| {
        (0..=sum).map(move |n| if sum.is_multiple_of(2) { (n, sum - n) } else { (sum - n, n) })
    };
    (0..15).flat_map(diagonal).filter(|&(across, down)| across < 8 && down < 8)
}
