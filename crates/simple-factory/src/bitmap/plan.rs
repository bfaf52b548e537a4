//! From the header and the options to every size on the way, before anything is allocated.

use super::{
    bounds::{Bounds, Format, Orientation},
    error::Error,
    options::{Config, Options},
    units::{Density, Size},
};

/// Rows are averaged down to this many times the final size, and a filter does the rest. Averaging
/// all the way is as cheap, but softer.
const FILTER_REACH: u32 = 3;

/// Exactly what decoding with some options would produce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// By how much the codec itself divides each side: 1, 2, 4 or 8.
    pub(super) divisor: u32,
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
        let fitted = options.fit.map_or(scaled, |frame| fit(scaled, orientation.turn(frame)));
        let filtered = within_limit(fitted)?;

        let divided = |divisor: u32| stored.map(|side| side.div_ceil(divisor));
        let suits = |&divisor: &u32| {
            // Averaging by less than two, and unevenly, would blur.
            let even = sample_size % divisor == 0 || sample_size >= 2 * divisor;
            divided(divisor).covers(filtered.at_most(sampled)) && (even || filtered != sampled)
        };
        let divisor = [8, 4, 2].into_iter().filter(|_| bounds.format == Format::Jpeg).find(suits);
        let decoded = divided(divisor.unwrap_or(1));
        let averaged = match filtered.covers(sampled) {
            true => sampled,
            false => decoded.at_most(filtered.map(|side| side.saturating_mul(FILTER_REACH))),
        };

        let config = match options.config {
            Config::Rgb565 if !bounds.has_alpha => Config::Rgb565,
            Config::Gray8 if !bounds.has_alpha && bounds.is_gray => Config::Gray8,
            _ => Config::Rgba8888,
        };
        let divisor = divisor.unwrap_or(1);
        Ok(Self { divisor, decoded, averaged, filtered, orientation, config, density })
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
            bytes += u128::from(self.decoded.width) * 32;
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
    let [width, height, frame_width, frame_height] =
        [size.width, size.height, frame.width, frame.height].map(u64::from);
    let (to, from) = match frame_width * height <= frame_height * width {
        true => (frame_width, width),
        false => (frame_height, height),
    };
    size.map(|side| ((u64::from(side) * to + from / 2) / from) as u32)
}
