//! From the colours that a picture's ICC profile describes to sRGB, which screens assume.

use std::sync::Arc;

use moxcms::{ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};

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
pub(super) struct Inks(Option<Arc<Transform8BitExecutor>>);

impl Inks {
    pub(super) fn new(profile: Option<&[u8]>) -> Self {
        let profile = profile.and_then(|bytes| ColorProfile::new_from_slice(bytes).ok());
        let profile = profile.filter(|profile| profile.color_space == DataColorSpace::Cmyk);
        Self(profile.and_then(|profile| transform(&profile, Layout::Rgba)))
    }

    pub(super) fn has_profile(&self) -> bool {
        self.0.is_some()
    }

    /// Files store inks inverted, as Photoshop does: 255 is none.
    pub(super) fn to_rgb(&self, pixels: &mut [Pixel]) {
        if let Some(transform) = &self.0 {
            pixels.iter_mut().for_each(|pixel| *pixel = pixel.map(|ink| !ink));
            apply(&**transform, pixels).expect("both sides have four bytes a pixel");
            return pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
        }
        for pixel in pixels {
            let [cyan, magenta, yellow, black] = pixel.map(u16::from);
            let light = |ink: u16| ((ink * black + 127) / 255) as u8;
            *pixel = [light(cyan), light(magenta), light(yellow), 255];
        }
    }
}

fn transform(profile: &ColorProfile, layout: Layout) -> Option<Arc<Transform8BitExecutor>> {
    // Fixed point is off by several levels in saturated colours.
    let options = TransformOptions {
        prefer_fixed_point: false,
        allow_use_cicp_transfer: false,
        ..<_>::default()
    };
    profile.create_transform_8bit(layout, &ColorProfile::new_srgb(), Layout::Rgba, options).ok()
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
