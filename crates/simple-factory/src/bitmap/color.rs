//! From the colours that a picture's ICC profile describes to sRGB, which screens assume.

use std::sync::Arc;

use moxcms::{
    ColorProfile, DataColorSpace, Layout, ProfileVersion, Transform8BitExecutor,
    Transform16BitExecutor, TransformOptions,
};

use super::canvas::Pixel;

/// How many pixels are converted at once.
const CHUNK: usize = 1024;

/// Converts `pixels`, and says whether it could. A profile that is damaged or of the wrong kind
/// leaves them as they are, as it does in a browser.
pub(super) fn to_srgb(profile: &[u8], pixels: &mut [Pixel]) -> bool {
    convert(profile, pixels).is_some()
}

fn convert(profile: &[u8], pixels: &mut [Pixel]) -> Option<()> {
    let profile = ColorProfile::new_from_slice(profile).ok()?;
    match profile.color_space {
        DataColorSpace::Rgb => {
            let transform = transform(&profile, Layout::Rgba)?;
            if !changes_nothing(&*transform) {
                apply(&*transform, pixels)?;
            }
        }
        // moxcms would take a curve of lightness for one of luminance.
        DataColorSpace::Gray if profile.pcs == DataColorSpace::Lab => return None,
        DataColorSpace::Gray
            if pixels.iter().all(|[red, green, blue, _]| red == green && red == blue) =>
        {
            let (ramp, mut levels) = (Vec::from_iter(0..=255), [[0; 4]; 256]);
            transform(&profile, Layout::Gray)?.transform(&ramp, levels.as_flattened_mut()).ok()?;
            for pixel in pixels {
                let level = levels[usize::from(pixel[0])][1];
                pixel[..3].fill(level);
            }
        }
        _ => return None,
    }
    Some(())
}

/// The way from a CMYK picture's inks to RGB. It is taken row by row, since only RGB can be shrunk.
pub(super) struct Inks(Option<Press>);

struct Press {
    transform: Arc<Transform16BitExecutor>,
    /// The final level, by the top bits of the transform's.
    levels: Vec<u8>,
}

impl Inks {
    pub(super) fn new(profile: Option<&[u8]>) -> Self {
        Self(profile.and_then(Press::new))
    }

    pub(super) fn has_profile(&self) -> bool {
        self.0.is_some()
    }

    /// Files store inks inverted, as Photoshop does: 255 is none.
    pub(super) fn to_rgb(&self, pixels: &mut [Pixel]) {
        let Some(Press { transform, levels }) = &self.0 else {
            for pixel in pixels {
                let [cyan, magenta, yellow, black] = pixel.map(u16::from);
                let light = |ink: u16| ((ink * black + 127) / 255) as u8;
                *pixel = [light(cyan), light(magenta), light(yellow), 255];
            }
            return;
        };
        let inks = Vec::from_iter(pixels.as_flattened().iter().map(|&ink| u16::from(!ink) * 257));
        let mut lights = vec![[0; 4]; pixels.len()];
        transform.transform(&inks, lights.as_flattened_mut()).expect("both have four channels");
        for (pixel, light) in pixels.iter_mut().zip(lights) {
            *pixel = light.map(|level| levels[usize::from(level >> 4)]);
            pixel[3] = 255;
        }
    }
}

impl Press {
    /// The luminance of black in a profile of version 4, by the ICC's standard.
    const V4_BLACK: f32 = 0.003_473;

    /// The darkest that inks can print is still a grey. As in LittleCMS and Photoshop, the levels
    /// are stretched until it is black.
    fn new(profile: &[u8]) -> Option<Self> {
        let profile = ColorProfile::new_from_slice(profile).ok()?;
        (profile.color_space == DataColorSpace::Cmyk).then_some(())?;
        let srgb = ColorProfile::new_srgb();
        let transform =
            profile.create_transform_16bit(Layout::Rgba, &srgb, Layout::Rgba, options()).ok()?;

        let mut darkest = [0; 4];
        transform.transform(&[u16::MAX; 4], &mut darkest).ok()?;
        let [red, green, blue, _] = darkest.map(|level| linear(f32::from(level) / 65_535.0));
        let black = match profile.version() >= ProfileVersion::V4_0 {
            true => Self::V4_BLACK,
            false => (0.2225 * red + 0.7169 * green + 0.0606 * blue).min(0.18),
        };
        let level = |top: u16| {
            let light = (linear(f32::from(top) / 4095.0) - black) / (1.0 - black);
            (encoded(light) * 255.0 + 0.5) as u8
        };
        Some(Self { transform, levels: (0..4096).map(level).collect() })
    }
}

/// sRGB's curve.
fn linear(level: f32) -> f32 {
    if level <= 0.040_45 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
}

fn encoded(light: f32) -> f32 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

fn options() -> TransformOptions {
    // As in LittleCMS, the curves are the profile's own, and the arithmetic is exact.
    TransformOptions { prefer_fixed_point: false, allow_use_cicp_transfer: false, ..<_>::default() }
}

fn transform(profile: &ColorProfile, layout: Layout) -> Option<Arc<Transform8BitExecutor>> {
    profile.create_transform_8bit(layout, &ColorProfile::new_srgb(), Layout::Rgba, options()).ok()
}

fn apply(transform: &Transform8BitExecutor, pixels: &mut [Pixel]) -> Option<()> {
    pixels.chunks_mut(CHUNK).try_for_each(|pixels| {
        let before = pixels.as_flattened().to_vec();
        transform.transform(&before, pixels.as_flattened_mut()).ok()
    })
}

/// Whether a profile is one of the many that describe sRGB. Converting would then only add noise.
fn changes_nothing(transform: &Transform8BitExecutor) -> bool {
    const LEVELS: [u8; 8] = [0, 8, 24, 64, 112, 160, 208, 255];
    let before =
        Vec::from_iter((0..512).map(|n| [LEVELS[n % 8], LEVELS[n / 8 % 8], LEVELS[n / 64], 255]));
    let mut after = before.clone();
    apply(transform, &mut after).is_some()
        && before.as_flattened().iter().zip(after.as_flattened()).all(|(a, b)| a.abs_diff(*b) <= 1)
}
