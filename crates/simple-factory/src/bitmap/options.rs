use super::units::{Density, SampleSize, Size};

/// How to decode. Sampling comes first, then density, then fitting.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(super) sample_size: SampleSize,
    pub(super) frame: Option<Frame>,
    pub(super) density: Option<Density>,
    pub(super) target_density: Option<Density>,
    pub(super) screen_density: Option<Density>,
    pub(super) scaled: bool,
    pub(super) alpha: Alpha,
    pub(super) config: Config,
    pub(super) dither: bool,
    pub(super) upright: bool,
    pub(super) srgb: bool,
    pub(super) partial: bool,
    pub(super) max_pixels: u64,
    pub(super) max_bytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    Fit(Size),
    Cover(Size),
}

/// How a bitmap stores each pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Config {
    /// Four bytes: red, green, blue and alpha.
    #[default]
    Rgba8888,
    /// A little-endian `u16`, with red in the top five bits. For opaque pictures only.
    Rgb565,
    /// One byte, for opaque grey pictures only. Android's `ALPHA_8` holds the same.
    Gray8,
}

/// Whether colours are stored multiplied by their alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Alpha {
    /// They are, as compositors want.
    #[default]
    Premultiplied,
    /// They are not, as files and editors want.
    Straight,
}

impl Config {
    /// The bytes in one pixel.
    pub fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Rgba8888 => 4,
            Self::Rgb565 => 2,
            Self::Gray8 => 1,
        }
    }
}

impl Options {
    /// The whole picture, upright, as premultiplied RGBA in sRGB.
    pub fn new() -> Self {
        Self {
            sample_size: SampleSize::new(1),
            frame: None,
            density: None,
            target_density: None,
            screen_density: None,
            scaled: true,
            alpha: Alpha::default(),
            config: Config::default(),
            dither: false,
            upright: true,
            srgb: true,
            partial: false,
            max_pixels: 1 << 28,
            max_bytes: 4 << 30,
        }
    }

    /// Divides each side, rounding as Android does for the format. Pixels are averaged.
    pub fn sample_size(self, sample_size: SampleSize) -> Self {
        Self { sample_size, ..self }
    }

    /// Shrinks the picture until it fits within `size`. It keeps its shape, and is never enlarged.
    pub fn fit(self, size: Size) -> Self {
        Self { frame: Some(Frame::Fit(size)), ..self }
    }

    /// Scales the picture until it covers `size`, and crops it about its centre to exactly that.
    /// A smaller picture is enlarged. This takes the place of [`fit`](Self::fit).
    pub fn cover(self, size: Size) -> Self {
        Self { frame: Some(Frame::Cover(size)), ..self }
    }

    /// The density that the picture was drawn for. A resource has its bucket's by default.
    pub fn density(self, density: Density) -> Self {
        Self { density: Some(density), ..self }
    }

    /// The density to scale to, from [`density`](Self::density).
    pub fn target_density(self, density: Density) -> Self {
        Self { target_density: Some(density), ..self }
    }

    /// The screen's real density. A picture that was drawn for it is not scaled.
    pub fn screen_density(self, density: Density) -> Self {
        Self { screen_density: Some(density), ..self }
    }

    /// Whether densities scale the picture. They do by default.
    pub fn scaled(self, scaled: bool) -> Self {
        Self { scaled, ..self }
    }

    /// Premultiplied or straight alpha. Scaling weighs colours by alpha either way.
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    /// The config to use if it can hold the picture. Otherwise the bitmap is RGBA.
    pub fn preferred_config(self, config: Config) -> Self {
        Self { config, ..self }
    }

    /// Whether [`Config::Rgb565`] is dithered, which hides banding.
    pub fn dither(self, dither: bool) -> Self {
        Self { dither, ..self }
    }

    /// Whether EXIF orientation is applied. It is by default.
    pub fn upright(self, upright: bool) -> Self {
        Self { upright, ..self }
    }

    /// Whether colours are converted to sRGB by the picture's [profile](super::Decoder::profile).
    /// They are by default.
    pub fn srgb(self, srgb: bool) -> Self {
        Self { srgb, ..self }
    }

    /// Whether a cut-off file gives a picture, marked as partial, instead of an error. What is
    /// missing is blank, or blurred in a progressive file.
    pub fn partial(self, partial: bool) -> Self {
        Self { partial, ..self }
    }

    /// The most pixels in a picture, as stored and as scaled. The default is 2²⁸, or 268 million.
    pub fn max_pixels(self, max_pixels: u64) -> Self {
        Self { max_pixels, ..self }
    }

    /// The most memory that one decode may take, by an estimate. The default is 4 GiB.
    pub fn max_bytes(self, max_bytes: u64) -> Self {
        Self { max_bytes, ..self }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
