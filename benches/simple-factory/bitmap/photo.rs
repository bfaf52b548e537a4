//! A picture that costs a decoder what a photo does, and the contenders that decode it.

use std::path::Path;

use image::{DynamicImage, ImageReader, Rgb, RgbImage, RgbaImage};
use mozjpeg::{ColorSpace, Compress};
use simple_factory::bitmap::{self, Bitmap, Options, SampleSize};

/// Under `cargo test` the build is not optimised, and only the results matter. `image`'s thumbnail
/// strays from a true resize when it shrinks only a little, so the picture is still twice the frame.
pub(crate) const SIZE: (u32, u32) = if cfg!(debug_assertions) { (640, 480) } else { (4000, 3000) };

/// Broad shapes, finer texture on them, and a sensor's grain.
pub(crate) fn picture((width, height): (u32, u32)) -> RgbImage {
    let mut rng = support::rng();
    RgbImage::from_fn(width, height, |x, y| {
        let (x, y) = (x as f32, y as f32);
        let shape = (x / 310.0).sin() * (y / 270.0).cos();
        let texture = (x / 5.0 + (y / 23.0).sin() * 4.0).sin() * 22.0 * shape + rng.f32() * 16.0;
        Rgb([110.0 + 70.0 * shape, 120.0 + y / height as f32 * 60.0, 130.0 - 60.0 * shape]
            .map(|c| (c + texture) as u8))
    })
}

/// 4:2:0, at quality 90.
pub(crate) fn write_jpeg(path: &Path, is_progressive: bool) {
    let picture = picture(SIZE);
    let mut encoder = Compress::new(ColorSpace::JCS_RGB);
    encoder.set_fastest_defaults();
    encoder.set_size(SIZE.0 as usize, SIZE.1 as usize);
    encoder.set_quality(90.0);
    if is_progressive {
        encoder.set_progressive_mode();
    }
    let mut encoder = encoder.start_compress(Vec::new()).unwrap();
    encoder.write_scanlines(&picture).unwrap();
    std::fs::write(path, encoder.finish().unwrap()).unwrap();
}

pub(crate) fn ours(path: &Path, divisor: u32) -> Bitmap {
    bitmap::open(path)
        .unwrap()
        .decode(&Options::new().sample_size(SampleSize::new(divisor)))
        .unwrap()
}

pub(crate) fn by_image(path: &Path) -> DynamicImage {
    let mut reader = ImageReader::open(path).unwrap();
    reader.no_limits();
    reader.decode().unwrap()
}

pub(crate) fn eighth_by_image(path: &Path) -> RgbaImage {
    let whole = by_image(path);
    whole.thumbnail_exact(whole.width() / 8, whole.height() / 8).into_rgba8()
}
