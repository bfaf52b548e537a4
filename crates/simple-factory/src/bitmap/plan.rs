//! From the header and the options to every size on the way, before anything is allocated.

use super::{
    bounds::{Bounds, Format, Orientation},
    error::Error,
    options::{Config, Frame, Options},
    units::{Density, Size},
};

/// Rows are averaged down to this many times the final size, and a filter does the rest. Averaging
/// all the way is as cheap, but softer.
const FILTER_REACH: u32 = 3;

/// A JPEG's codec shrinks no further than to this many tenths of the final size. It averages too,
/// and any closer would show.
const CODEC_REACH: u64 = 19;

/// Exactly what decoding with some options would produce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// By how much the codec itself divides each side: 1, 2, 4 or 8.
    pub(super) divisor: u32,
    stored: Size,
    is_cropped: bool,
    /// The sizes, all as stored: out of the codec, after averaging, and after filtering.
    pub(super) decoded: Size,
    pub(super) averaged: Size,
    pub(super) filtered: Size,
    pub(super) orientation: Orientation,
    pub(super) config: Config,
    pub(super) density: Option<Density>,
}

impl Plan {
    pub(super) fn new(bounds: &Bounds, options: &Options) -> Result<Self, Error> {
        let orientation = if options.upright { bounds.orientation } else { Orientation::Upright };
        let within_limit = |size: Size| match options.max_pixels {
            limit if size.area() > limit => {
                Err(Error::TooManyPixels { size: orientation.turn(size), limit })
            }
            _ => Ok(size),
        };
        let (stored, sample_size) = (within_limit(bounds.stored)?, options.sample_size.get());
        let sampled = stored.map(|side| sampled_side(bounds.format, side, sample_size));
        let (scaled, density) = by_density(sampled, options);
        // `whole` is the picture's final size before it is cropped.
        let (whole, filtered) = match options.frame {
            None => (scaled, scaled),
            Some(Frame::Fit(frame)) => [fit(scaled, orientation.turn(frame)); 2].into(),
            Some(Frame::Cover(frame)) => {
                (cover(scaled, orientation.turn(frame)), orientation.turn(frame))
            }
        };
        let is_shrunk = !whole.covers(sampled);

        let divided = |divisor: u32| stored.map(|side| side.div_ceil(divisor));
        let suits = |&divisor: &u32| {
            // Averaging by less than two, and unevenly, would blur.
            let even = sample_size % divisor == 0 || sample_size >= 2 * divisor;
            let has_room = |from: u32, to: u32| {
                u64::from(from) * 10 >= u64::from(to) * CODEC_REACH * u64::from(divisor)
            };
            let is_fine =
                has_room(stored.width, whole.width) && has_room(stored.height, whole.height);
            (even && divided(divisor).covers(sampled)) || (is_shrunk && is_fine)
        };
        let divisor = [8, 4, 2].into_iter().filter(|_| bounds.format == Format::Jpeg).find(suits);
        let decoded = divided(divisor.unwrap_or(1));
        let times = |factor: u32| whole.map(|side| side.saturating_mul(factor));
        let averaged = match is_shrunk {
            false => sampled,
            true if times(FILTER_REACH + 1).covers(decoded) => decoded,
            true => decoded.at_most(times(FILTER_REACH)),
        };

        let config = match options.config {
            Config::Rgb565 if !bounds.has_alpha => Config::Rgb565,
            Config::Gray8 if !bounds.has_alpha && bounds.is_gray => Config::Gray8,
            _ => Config::Rgba8888,
        };
        let divisor = divisor.unwrap_or(1);
        let (filtered, is_cropped) = (within_limit(filtered)?, whole != filtered);
        Ok(Self {
            divisor,
            stored,
            is_cropped,
            decoded,
            averaged,
            filtered,
            orientation,
            config,
            density,
        })
    }

    /// The bitmap's size.
    pub fn size(&self) -> Size {
        self.orientation.turn(self.filtered)
    }

    /// The bitmap's config, which is the preferred one only if that can hold the picture.
    pub fn config(&self) -> Config {
        self.config
    }

    /// The bytes of the bitmap's pixels.
    pub fn byte_len(&self) -> usize {
        self.filtered.area() as usize * self.config.bytes_per_pixel()
    }

    /// The part of the averaged picture that the filter takes: its left, top, width and height.
    pub(super) fn window(&self) -> [f64; 4] {
        let sides = |size: Size| [size.width, size.height].map(f64::from);
        let [stored, decoded, averaged, filtered] =
            [self.stored, self.decoded, self.averaged, self.filtered].map(sides);
        // The codec's last pixel may stand for less than a whole block of the picture.
        let unit = [0, 1].map(|axis| averaged[axis] / decoded[axis] / f64::from(self.divisor));
        let scale = (stored[0] / filtered[0]).min(stored[1] / filtered[1]);
        let taken =
            [0, 1].map(|axis| if self.is_cropped { filtered[axis] * scale } else { stored[axis] });
        let start = [0, 1].map(|axis| ((stored[axis] - taken[axis]) / 2.0 * unit[axis]).max(0.0));
        // Rounding must not carry it past the edge.
        let len = [0, 1]
            .map(|axis| (taken[axis] * unit[axis]).min((averaged[axis] - start[axis]).next_down()));
        [start[0], start[1], len[0], len[1]]
    }

    /// Whether the averaged rows are the bitmap's own, with no second buffer.
    pub(super) fn is_direct(&self) -> bool {
        (self.averaged, self.orientation, self.config)
            == (self.filtered, Orientation::Upright, Config::Rgba8888)
    }

    /// The memory for everything after the codec.
    pub(super) fn memory(&self) -> u128 {
        let rgba = |size: Size| u128::from(size.area()) * 4;
        let mut bytes = rgba(self.averaged) + u128::from(self.decoded.width) * 4;
        if self.averaged != self.decoded {
            bytes += u128::from(self.decoded.width) * 16;
        }
        if self.averaged != self.filtered {
            // The filter keeps a premultiplied copy, the result of its first pass, and its weights.
            let Size { width, height } = self.filtered;
            let first_pass =
                rgba(Size { width, ..self.averaged }).max(rgba(Size { height, ..self.averaged }));
            let weights = (u128::from(width) + u128::from(height)) * 256;
            bytes += rgba(self.averaged) + first_pass + weights + rgba(self.filtered);
        }
        if !self.is_direct() {
            bytes += u128::from(self.filtered.area()) * self.config.bytes_per_pixel() as u128;
        }
        bytes
    }
}

/// Each of Android's decoders rounds in its own way.
fn sampled_side(format: Format, side: u32, sample_size: u32) -> u32 {
    match format {
        Format::Jpeg => {
            let divisor = 1 << sample_size.trailing_zeros().min(3);
            side.div_ceil(divisor) / (sample_size / divisor)
        }
        Format::WebP | Format::Gif if sample_size > 1 => {
            scaled_side(side, 1.0 / sample_size as f32)
        }
        _ => side / sample_size,
    }
}

/// In `f32`, since Android's sizes depend on its rounding.
fn scaled_side(side: u32, factor: f32) -> u32 {
    (side as f32 * factor + 0.5) as u32
}

/// The size after density scaling, and the density that the bitmap then has.
fn by_density(size: Size, options: &Options) -> (Size, Option<Density>) {
    match (options.density, options.target_density) {
        (Some(from), Some(to))
            if options.scaled && from != to && Some(from) != options.screen_density =>
        {
            let factor = f32::from(to.get()) / f32::from(from.get());
            (size.map(|side| scaled_side(side, factor)), Some(to))
        }
        (density, _) => (size, density),
    }
}

fn fit(size: Size, frame: Size) -> Size {
    if frame.covers(size) {
        return size;
    }
    let [across, down] = scales(size, frame);
    scaled(size, if across.0 * down.1 <= down.0 * across.1 { across } else { down })
}

/// The least size of the same shape that covers `frame`.
fn cover(size: Size, frame: Size) -> Size {
    let [across, down] = scales(size, frame);
    scaled(size, if across.0 * down.1 >= down.0 * across.1 { across } else { down })
}

/// The fractions that take each side of `size` to that of `frame`.
fn scales(size: Size, frame: Size) -> [(u64, u64); 2] {
    [(frame.width.into(), size.width.into()), (frame.height.into(), size.height.into())]
}

fn scaled(size: Size, (to, from): (u64, u64)) -> Size {
    size.map(|side| ((u64::from(side) * to + from / 2) / from).try_into().unwrap_or(u32::MAX))
}
