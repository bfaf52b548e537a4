//! Where a codec puts its rows. If the picture is to be smaller, they are averaged as they come.

use std::{array, mem};

use super::{error::Error, units::Size};

/// Red, green, blue and straight alpha.
pub(super) type Pixel = [u8; 4];

/// What the weights of the rows in one band add up to. A colour times an alpha times this fits a `u32`.
const BAND: u64 = 1 << 15;

pub(super) struct Canvas<'a> {
    from: Size,
    to: Size,
    has_alpha: bool,
    pixels: &'a mut [Pixel],
    rows_in: u64,
    rows_out: u64,
    /// For each incoming column, the weighted sums over the rows of the band so far. With alpha,
    /// colours are also weighted by it, which keeps transparent black from darkening edges.
    band: Vec<[u32; 4]>,
    /// How much of [`BAND`] those rows have had.
    weighed: u64,
}

impl<'a> Canvas<'a> {
    /// Takes rows of the size `from`, and fills `pixels`, of the size `to`, which is no larger.
    pub(super) fn new(
        from: Size,
        to: Size,
        has_alpha: bool,
        pixels: &'a mut [Pixel],
    ) -> Result<Self, Error> {
        let band = zeroed(if from == to { 0 } else { from.width.into() })?;
        Ok(Self { from, to, has_alpha, pixels, rows_in: 0, rows_out: 0, band, weighed: 0 })
    }

    /// Takes the next row. Any beyond the last are ignored.
    pub(super) fn push(&mut self, row: &[Pixel]) {
        let (from, to) = (u64::from(self.from.height), u64::from(self.to.height));
        if self.rows_in == from {
            return;
        }
        self.rows_in += 1;
        if self.from == self.to {
            self.next_row().copy_from_slice(row);
            return;
        }
        // In units where an incoming row is `to` high and a band is `from`.
        let mut reach = self.rows_in * to - self.rows_out * from;
        if reach >= from {
            self.add(row, BAND);
            self.end_band();
            reach -= from;
        }
        self.add(row, (reach * BAND + from / 2) / from);
    }

    /// Lets a codec that needs the whole picture at once paint it, starting from blank.
    pub(super) fn paint<T>(&mut self, paint: impl FnOnce(&mut [Pixel]) -> T) -> Result<T, Error> {
        if self.from == self.to {
            return Ok(paint(self.pixels));
        }
        let mut whole = zeroed(self.from.area())?;
        let painted = paint(&mut whole);
        whole.chunks_exact(self.from.width as usize).for_each(|row| self.push(row));
        Ok(painted)
    }

    /// The pixels themselves, if they are of this size, for a codec that may yet give up.
    pub(super) fn unscaled(&mut self, size: Size) -> Option<&mut [Pixel]> {
        (self.to == size).then_some(self.pixels)
    }

    /// Ends the picture. Rows that never came stay blank.
    pub(super) fn finish(mut self) {
        if self.from != self.to && self.rows_out < self.to.height.into() {
            self.end_band();
        }
    }

    fn next_row(&mut self) -> &mut [Pixel] {
        let width = self.to.width as usize;
        self.rows_out += 1;
        &mut self.pixels[(self.rows_out as usize - 1) * width..][..width]
    }

    /// Adds a row, with the weight that brings the band's total to `weighed`.
    fn add(&mut self, row: &[Pixel], weighed: u64) {
        let weight = u32::from((weighed - mem::replace(&mut self.weighed, weighed)) as u16);
        match (weight, self.has_alpha) {
            (0, _) => {}
            (_, false) => {
                let sums = self.band.as_flattened_mut().iter_mut();
                sums.zip(row.as_flattened())
                    .for_each(|(sum, &level)| *sum += u32::from(level) * weight);
            }
            (_, true) => {
                for (sums, &[red, green, blue, alpha]) in self.band.iter_mut().zip(row) {
                    let levels =
                        [red, green, blue, 255].map(|level| u16::from(level) * u16::from(alpha));
                    *sums = array::from_fn(|at| sums[at] + u32::from(levels[at]) * weight);
                }
            }
        }
    }

    fn end_band(&mut self) {
        let band = mem::take(&mut self.band);
        let (from, to) = (u64::from(self.from.width), u64::from(self.to.width));
        let opaque = if self.has_alpha { 255.0 } else { 1.0 };
        let per_alpha = 1.0 / (opaque * (BAND * from) as f32);
        let weigh = |column: [u32; 4], width: u64| column.map(|sum| u64::from(sum) * width);
        // In units where an incoming column is `to` wide and an outgoing one is `from`.
        let (mut columns, mut last, mut left) = (band.iter().copied(), [0; 4], 0);
        for pixel in self.next_row() {
            let (mut sums, mut room) = (weigh(last, left), from - left);
            left = 0;
            while room > 0 {
                last = columns.next().expect("the columns span the row");
                let width = to.min(room);
                let part = weigh(last, width);
                sums = array::from_fn(|at| sums[at] + part[at]);
                (room, left) = (room - width, to - width);
            }
            let [red, green, blue, alpha] = sums.map(|sum| sum as i64 as f32);
            let per_colour = 255.0 / alpha.max(1.0);
            let levels =
                [red * per_colour, green * per_colour, blue * per_colour, alpha * per_alpha];
            *pixel = levels.map(|level| (level + 0.5) as u8);
        }
        (self.band, self.weighed) = (band, 0);
        self.band.fill([0; 4]);
    }
}

/// Spreads pixels of 1 to 4 channels, packed at the start of `pixels`, over all of it.
pub(super) fn widen(pixels: &mut [Pixel], channels: usize) {
    fn spread<const N: usize>(bytes: &mut [u8], pixel: impl Fn([u8; N]) -> Pixel) {
        for index in (0..bytes.len() / 4).rev() {
            let narrow = bytes.as_chunks::<N>().0[index];
            bytes.as_chunks_mut().0[index] = pixel(narrow);
        }
    }
    match channels {
        1 => spread(pixels.as_flattened_mut(), |[gray]| [gray, gray, gray, 255]),
        2 => spread(pixels.as_flattened_mut(), |[gray, alpha]| [gray, gray, gray, alpha]),
        3 => spread(pixels.as_flattened_mut(), |[red, green, blue]| [red, green, blue, 255]),
        _ => {}
    }
}

/// Zeros, or an error where `vec!` would end the process.
pub(super) fn zeroed<T: bytemuck::Zeroable>(len: u64) -> Result<Vec<T>, Error> {
    let zeros = usize::try_from(len).ok().and_then(|len| bytemuck::try_zeroed_vec(len).ok());
    zeros.ok_or(Error::OutOfMemory(len.saturating_mul(size_of::<T>() as u64)))
}
