//! Our own way through a JPEG's scans, which has two uses.
//!
//! It shrinks by 8 or 4 much faster than libjpeg does, because it never makes a block's
//! coefficients: see [`plane`]. At 1/8 a block is its DC term alone, so its AC terms are passed
//! over several at a time, and a progressive file's scans of them are not read at all.
//!
//! It also finds data that is missing, which the other codecs make up without a word.

mod bits;
mod huffman;
mod plane;

use self::{
    bits::Bits,
    plane::{Plane, Shape, Track},
};
use super::{markers::Header, outline::Scan};
use crate::bitmap::{canvas::Pixel, error::Error};

/// What is wrong with a file's scans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Flaw {
    /// The data ends before the picture does.
    Short,
    /// The data cannot be what an encoder wrote.
    Garbled,
}

/// A flaw, and how many rows of the stored picture came before it in its scan.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub(super) flaw: Flaw,
    pub(super) rows: usize,
}

pub(super) struct Walk<'a> {
    header: &'a Header,
    scans: &'a [Scan<'a>],
    /// Whether scans that change no sample are read too, to see that they are whole.
    is_thorough: bool,
    parts: Vec<Part>,
    /// How many pixels across and down a block of the finest component becomes.
    scale: usize,
}

/// One component.
struct Part {
    plane: Box<dyn Plane>,
    shape: Shape,
    /// How many pixels across and down each sample covers.
    spread: (usize, usize),
    /// The plane's size in blocks. Of a single scan, it holds only one row of units.
    columns: usize,
    rows: usize,
}

/// Whether [`Walk::shrink`] can divide this picture's sides by `divisor`.
pub(super) fn can_shrink(header: &Header, divisor: u32) -> bool {
    let is_exact = |(shape, spread): (Shape, (usize, usize)),
                    component: &super::markers::Component| {
        let (across, down) = header.unit();
        let scale = 8 / divisor as usize;
        shape.across * spread.0 * component.across == across * scale
            && shape.down * spread.1 * component.down == down * scale
            && [1, 2, 4, 8, 16].contains(&shape.samples())
    };
    divisor >= 4
        && (header.is_ycbcr || header.components.len() == 1)
        && shapes(header, 8 / divisor as usize).zip(&header.components).all(|(s, c)| is_exact(s, c))
}

/// Each component's shape and spread. Subsampled chroma gets more samples from each of its blocks.
fn shapes(header: &Header, scale: usize) -> impl Iterator<Item = (Shape, (usize, usize))> {
    let unit = header.unit();
    header.components.iter().map(move |component| {
        let (across, down) = (unit.0 / component.across * scale, unit.1 / component.down * scale);
        // At 1/8, chroma that is subsampled one way only is left at its DC term, as libjpeg does.
        match scale == 1 && across != down {
            true => (Shape { across: 1, down: 1 }, (across, down)),
            false => (Shape { across, down }, (1, 1)),
        }
    })
}

impl<'a> Walk<'a> {
    /// Reads every scan, and says where the first flaw is.
    pub(super) fn check(header: &'a Header, scans: &'a [Scan<'a>]) -> Result<Option<Stop>, Error> {
        Ok(Self::new(header, scans, 0, true)?.run(&mut |_| {}).err())
    }

    /// Hands `each` the rows of the shrunk picture. Of a single scan with a flaw, those after the
    /// flaw never come. `is_suspect` asks for every scan to be checked.
    pub(super) fn shrink(
        header: &'a Header,
        scans: &'a [Scan<'a>],
        divisor: u32,
        is_suspect: bool,
        each: &mut dyn FnMut(&[Pixel]),
    ) -> Result<Option<Stop>, Error> {
        let mut walk = Self::new(header, scans, 8 / divisor as usize, is_suspect)?;
        let stop = walk.run(each).err();
        if !header.single_scan {
            (0..header.units().1).for_each(|row| walk.emit(row, each));
        }
        Ok(stop)
    }

    fn new(
        header: &'a Header,
        scans: &'a [Scan<'a>],
        scale: usize,
        is_thorough: bool,
    ) -> Result<Self, Error> {
        let (across, down) = header.units();
        let mut parts = Vec::new();
        for ((shape, spread), component) in shapes(header, scale).zip(&header.components) {
            let columns = across * component.across;
            let rows = if header.single_scan { 1 } else { down } * component.down;
            let has_history = header.progressive && (is_thorough || shape.samples() > 1);
            let plane = shape.plane(columns * rows, has_history)?;
            parts.push(Part { plane, shape, spread, columns, rows });
        }
        Ok(Self { header, scans, is_thorough, parts, scale })
    }

    fn run(&mut self, each: &mut dyn FnMut(&[Pixel])) -> Result<(), Stop> {
        for scan in self.scans {
            let changes_samples =
                scan.first == 0 || self.parts[scan.members[0].component].shape.samples() > 1;
            if changes_samples || self.is_thorough {
                let mut row = 0;
                let unit_height = 8 * self.header.unit().1;
                self.scan(scan, &mut row, each)
                    .map_err(|flaw| Stop { flaw, rows: row * unit_height })?;
            }
        }
        Ok(())
    }

    /// `row` counts the rows of units that are done.
    fn scan(
        &mut self,
        scan: &Scan<'_>,
        row: &mut usize,
        each: &mut dyn FnMut(&[Pixel]),
    ) -> Result<(), Flaw> {
        let (header, mut bits, mut tracks) = (self.header, Bits::new(scan.data), Vec::new());
        // A unit's blocks: each one's track and part, and its place in the unit.
        let mut unit = Vec::new();
        for (index, member) in scan.members.iter().enumerate() {
            let (part, component) =
                (&mut self.parts[member.component], header.components[member.component]);
            part.plane.begin(&member.divisors);
            tracks.push(Track::new(scan, member, part.shape)?);
            let (across, down) =
                if scan.members.len() == 1 { (1, 1) } else { (component.across, component.down) };
            let place =
                |nth| Place { track: index, part: member.component, across, down, nth, start: 0 };
            unit.extend((0..across * down).map(place));
        }
        let (across, down) = match &scan.members[..] {
            [only] => header.blocks(header.components[only.component]),
            _ => header.units(),
        };

        let is_spoilt = |bits: &Bits<'_>, tracks: &[Track<'_>]| {
            // Cameras pad their sequential scans. In a progressive one, a hole can read as a long
            // run of empty blocks, and then shows only in what is left over.
            header.progressive && (bits.has_leftovers() || tracks[0].empty_blocks > 0)
        };
        let mut until_restart = if scan.interval == 0 { usize::MAX } else { scan.interval };
        while *row < down {
            for place in &mut unit {
                let Part { columns, rows, .. } = self.parts[place.part];
                let block_row = (*row * place.down + place.nth / place.across) % rows;
                place.start = block_row * columns + place.nth % place.across;
            }
            for column in 0..across {
                if until_restart == 0 {
                    if is_spoilt(&bits, &tracks) {
                        return Err(Flaw::Garbled);
                    }
                    bits.restart((*row * across + column) / scan.interval - 1)?;
                    tracks.iter_mut().for_each(Track::restart);
                    until_restart = scan.interval;
                }
                until_restart -= 1;
                for place in &unit {
                    let at = place.start + column * place.across;
                    self.parts[place.part].plane.read(at, &mut tracks[place.track], &mut bits)?;
                }
            }
            if header.single_scan {
                self.emit(*row, each);
            }
            *row += 1;
        }
        if is_spoilt(&bits, &tracks) { Err(Flaw::Garbled) } else { Ok(()) }
    }

    /// Turns one row of units into pixels.
    fn emit(&self, row: usize, each: &mut dyn FnMut(&[Pixel])) {
        let (header, scale) = (self.header, self.scale);
        let width = (header.size.width as usize * scale).div_ceil(8);
        let height = (header.size.height as usize * scale).div_ceil(8);
        let (unit_width, unit_height) = (header.unit().0 * scale, header.unit().1 * scale);
        // A grey picture's chroma stays neutral.
        let mut lines = [(); 3].map(|()| vec![128; header.units().0 * unit_width]);
        let mut pixels = vec![[0; 4]; width];
        for y in row * unit_height..height.min((row + 1) * unit_height) {
            self.parts.iter().zip(&mut lines).for_each(|(part, line)| part.line(y, line));
            let [luma, blue, red] = &lines;
            for (((pixel, &luma), &blue), &red) in pixels.iter_mut().zip(luma).zip(blue).zip(red) {
                *pixel = rgb(luma, blue, red);
            }
            each(&pixels);
        }
    }
}

/// One block of a scan's unit.
struct Place {
    track: usize,
    part: usize,
    /// How many blocks its component has in the unit, and which of them it is.
    across: usize,
    down: usize,
    nth: usize,
    /// Where it is in its plane, for the first unit of the current row.
    start: usize,
}

impl Part {
    fn line(&self, y: usize, out: &mut [u8]) {
        let (y, samples) = (y / self.spread.1, out.len() / self.spread.0);
        let first = y / self.shape.down % self.rows * self.columns;
        self.plane.line(first, y % self.shape.down, &mut out[..samples]);
        if self.spread.0 > 1 {
            for at in (0..samples).rev() {
                let sample = out[at];
                out[at * self.spread.0..][..self.spread.0].fill(sample);
            }
        }
    }
}

/// JFIF's conversion, in 16-bit fixed point.
#[inline]
fn rgb(luma: u8, blue: u8, red: u8) -> Pixel {
    let (blue, red) = (i32::from(blue) - 128, i32::from(red) - 128);
    let level = |chroma: i32| (i32::from(luma) + ((chroma + 32_768) >> 16)).clamp(0, 255) as u8;
    [level(91_881 * red), level(-22_554 * blue - 46_802 * red), level(116_130 * blue), 255]
}
