use std::fmt;

use image::{DynamicImage, RgbaImage};

use super::{
    canvas::{Pixel, zeroed},
    error::Error,
    options::{Alpha, Config},
    units::{Density, Size},
};

/// Decoded pixels: rows from the top, with no padding between them.
///
/// It converts to the `image` crate's [`RgbaImage`] and [`DynamicImage`], with straight alpha.
#[derive(Clone)]
pub struct Bitmap {
    pub(super) size: Size,
    pub(super) config: Config,
    pub(super) alpha: Option<Alpha>,
    pub(super) density: Option<Density>,
    pub(super) partial: bool,
    pub(super) is_srgb: bool,
    /// The whole allocation, of which the pixels may use only the start.
    pub(super) buffer: Vec<u8>,
}

impl Bitmap {
    /// A blank bitmap, to [decode into](super::Decoder::decode_into).
    pub fn new(size: Size, config: Config) -> Result<Self, Error> {
        let buffer = zeroed(size.area().saturating_mul(config.bytes_per_pixel() as u64))?;
        let alpha = (config == Config::Rgba8888).then_some(Alpha::Premultiplied);
        Ok(Self { size, config, alpha, density: None, partial: false, is_srgb: true, buffer })
    }

    /// The size in pixels.
    pub fn size(&self) -> Size {
        self.size
    }

    /// How each pixel is stored.
    pub fn config(&self) -> Config {
        self.config
    }

    /// How alpha is stored, or `None` if the picture is opaque.
    pub fn alpha(&self) -> Option<Alpha> {
        self.alpha
    }

    /// The density that the pixels are for, if one was given.
    pub fn density(&self) -> Option<Density> {
        self.density
    }

    /// Whether part of the file was missing.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// Whether the colours are sRGB, as those of a picture without a profile are taken to be. They
    /// are not if its profile could not be used, or if [converting](super::Options::srgb) was off.
    pub fn is_srgb(&self) -> bool {
        self.is_srgb
    }

    /// The pixels.
    pub fn pixels(&self) -> &[u8] {
        &self.buffer[..self.byte_len()]
    }

    /// The pixels, without a copy.
    pub fn into_pixels(mut self) -> Vec<u8> {
        self.buffer.truncate(self.byte_len());
        self.buffer
    }

    /// The bytes of the largest picture that can be decoded into this bitmap.
    pub fn capacity(&self) -> usize {
        self.buffer.len()
    }

    fn byte_len(&self) -> usize {
        self.size.area() as usize * self.config.bytes_per_pixel()
    }
}

impl From<Bitmap> for RgbaImage {
    fn from(bitmap: Bitmap) -> Self {
        let Bitmap { size, config, alpha, .. } = bitmap;
        let mut bytes = match config {
            Config::Rgba8888 => bitmap.into_pixels(),
            Config::Rgb565 => bitmap.pixels().as_chunks().0.iter().flat_map(from_rgb565).collect(),
            Config::Gray8 => bitmap.pixels().iter().flat_map(|&v| [v, v, v, 255]).collect(),
        };
        if alpha == Some(Alpha::Premultiplied) {
            bytes.as_chunks_mut().0.iter_mut().for_each(unpremultiply);
        }
        Self::from_raw(size.width, size.height, bytes).expect("there are four bytes a pixel")
    }
}

impl From<Bitmap> for DynamicImage {
    fn from(bitmap: Bitmap) -> Self {
        Self::ImageRgba8(bitmap.into())
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut about = f.debug_struct("Bitmap");
        about.field("size", &self.size).field("config", &self.config).finish_non_exhaustive()
    }
}

fn from_rgb565(bytes: &[u8; 2]) -> Pixel {
    let level = |shift: u16, max: u16| {
        (((u16::from_le_bytes(*bytes) >> shift & max) * 255 + max / 2) / max) as u8
    };
    [level(11, 31), level(5, 63), level(0, 31), 255]
}

fn unpremultiply([red, green, blue, alpha]: &mut Pixel) {
    let alpha = u16::from(*alpha).max(1);
    for colour in [red, green, blue] {
        *colour = ((u16::from(*colour) * 255 + alpha / 2) / alpha).min(255) as u8;
    }
}
