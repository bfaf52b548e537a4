//! From averaged rows to the bitmap's own: filtering, turning and packing.

use fast_image_resize::{
    FilterType, ResizeAlg, ResizeOptions, Resizer,
    images::{TypedImage, TypedImageRef},
    pixels::U8x4,
};

use super::{
    bounds::Orientation,
    canvas::{Pixel, zeroed},
    error::Error,
    options::Config,
    plan::Plan,
    units::Size,
};

/// Resizes from the plan's averaged size to its final one.
pub(super) fn filter(
    pixels: Vec<Pixel>,
    plan: &Plan,
    has_alpha: bool,
) -> Result<Vec<Pixel>, Error> {
    let (from, to) = (plan.averaged, plan.filtered);
    if from == to {
        return Ok(pixels);
    }
    // Android enlarges bilinearly, which adds no halos to icons.
    let filter = if to.covers(from) { FilterType::Bilinear } else { FilterType::Lanczos3 };
    let [left, top, width, height] = plan.window();
    let options = ResizeOptions::new()
        .resize_alg(ResizeAlg::Convolution(filter))
        .use_alpha(has_alpha)
        .crop(left, top, width, height);
    let mut resized: Vec<Pixel> = zeroed(to.area())?;
    let source = TypedImageRef::<U8x4>::from_buffer(from.width, from.height, pixels.as_flattened());
    let target = TypedImage::<U8x4>::from_buffer(to.width, to.height, resized.as_flattened_mut());
    let (source, mut target) = source.ok().zip(target.ok()).expect("each buffer is of its size");
    Resizer::new().resize_typed(&source, &mut target, &options).expect("the window is inside");
    Ok(resized)
}

/// Writes `pixels` upright and in the plan's config.
pub(super) fn pack(pixels: &[Pixel], plan: &Plan, dither: bool, out: &mut [u8]) {
    let row_len = plan.size().width as usize * plan.config.bytes_per_pixel();
    let (first, right, down) = walk(plan.orientation, plan.filtered);
    for (y, out) in (0..).zip(out.chunks_exact_mut(row_len)) {
        let row = (0..).map(|x: isize| pixels[(first + y * down + x * right) as usize]);
        match plan.config {
            Config::Rgba8888 => out.as_chunks_mut().0.iter_mut().zip(row).for_each(|(o, p)| *o = p),
            Config::Gray8 => out.iter_mut().zip(row).for_each(|(out, pixel)| *out = pixel[0]),
            Config::Rgb565 => {
                for ((x, out), pixel) in out.as_chunks_mut().0.iter_mut().enumerate().zip(row) {
                    let threshold = dither.then(|| BAYER[y as usize % 4][x % 4]);
                    *out = rgb565(pixel, threshold).to_le_bytes();
                }
            }
        }
    }
}

/// Where the upright picture's first pixel is stored, and the steps to the right and down.
fn walk(orientation: Orientation, stored: Size) -> (isize, isize, isize) {
    let width = stored.width as isize;
    let (last_column, last_row) = (width - 1, (stored.height as isize - 1) * width);
    match orientation {
        Orientation::Upright => (0, 1, width),
        Orientation::MirrorLeftRight => (last_column, -1, width),
        Orientation::Turn180 => (last_row + last_column, -1, -width),
        Orientation::MirrorTopBottom => (last_row, 1, -width),
        Orientation::Transpose => (0, width, 1),
        Orientation::TurnClockwise => (last_row, -width, 1),
        Orientation::Transverse => (last_row + last_column, -width, -1),
        Orientation::TurnAnticlockwise => (last_column, width, -1),
    }
}

const BAYER: [[u32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];

fn rgb565([red, green, blue, _]: Pixel, threshold: Option<u32>) -> u16 {
    let level = |value: u8, bits: u32| match threshold {
        Some(threshold) => (u32::from(value) * ((1 << bits) - 1) + threshold * 16 + 8) / 255,
        None => u32::from(value) >> (8 - bits),
    };
    (level(red, 5) << 11 | level(green, 6) << 5 | level(blue, 5)) as u16
}

pub(super) fn premultiply(pixels: &mut [Pixel]) {
    for [red, green, blue, alpha] in pixels {
        for colour in [red, green, blue] {
            *colour = ((u16::from(*colour) * u16::from(*alpha) + 127) / 255) as u8;
        }
    }
}
