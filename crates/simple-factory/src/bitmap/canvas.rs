//! Where a codec puts its rows. If the picture is to be smaller, they are averaged as they come.

use super::{error::Error, units::Size};

/// Red, green, blue and straight alpha.
pub(super) type Pixel = [u8; 4];

pub(super) struct Canvas<'a> {
    from: Size,
    to: Size,
    pixels: &'a mut [Pixel],
    rows_in: u64,
    rows_out: u64,
    /// For each incoming column, the colours weighted by alpha, and the alpha, summed over the
    /// rows of the band so far. Weighting is what keeps transparent black from darkening edges.
    band: Vec<[f64; 4]>,
}

impl<'a> Canvas<'a> {
    /// Takes rows of the size `from`, and fills `pixels`, of the size `to`, which is no larger.
    pub(super) fn new(from: Size, to: Size, pixels: &'a mut [Pixel]) -> Result<Self, Error> {
        let band = zeroed(if from == to { 0 } else { from.width.into() })?;
        Ok(Self { from, to, pixels, rows_in: 0, rows_out: 0, band })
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
        // In units where an incoming row is `to` high and an outgoing one `from`.
        match (self.rows_in * to).checked_sub((self.rows_out + 1) * from) {
            None => self.add(row, to),
            Some(beyond) => {
                self.add(row, to - beyond);
                self.end_band();
                if beyond > 0 {
                    self.add(row, beyond);
                }
            }
        }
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

    fn add(&mut self, row: &[Pixel], height: u64) {
        for (sums, &[red, green, blue, alpha]) in self.band.iter_mut().zip(row) {
            let weight = f64::from(alpha) * height as f64;
            accumulate(sums, [red, green, blue, 1].map(f64::from), weight);
        }
    }

    fn end_band(&mut self) {
        let mut band = std::mem::take(&mut self.band);
        let (from, to) = (u64::from(self.from.width), u64::from(self.to.width));
        let area = self.from.area() as f64;
        let (mut outgoing, mut sums, mut room) = (self.next_row().iter_mut(), [0.0; 4], from);
        for column in band.iter_mut().map(std::mem::take) {
            let taken = to.min(room);
            accumulate(&mut sums, column, taken as f64);
            room -= taken;
            if room == 0 {
                let [red, green, blue, alpha] = sums;
                let weight = alpha.max(1.0);
                let average = [red / weight, green / weight, blue / weight, alpha / area];
                *outgoing.next().expect("the columns span the row") =
                    average.map(|v| (v + 0.5) as u8);
                (sums, room) = (column.map(|sum| sum * (to - taken) as f64), from - (to - taken));
            }
        }
        self.band = band;
    }
}

#[inline]
fn accumulate(sums: &mut [f64; 4], values: [f64; 4], weight: f64) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * weight);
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
