//! Making pictures, in every format.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use mozjpeg::{ColorSpace, Compress, Marker};

/// Opaque slopes of colour with a little grain. No two corners are alike.
pub(crate) fn slopes(width: u32, height: u32) -> RgbaImage {
    let mut rng = fastrand::Rng::with_seed(8);
    RgbaImage::from_fn(width, height, |x, y| {
        Rgba([
            (x * 230 / width) as u8 + rng.u8(..12),
            (y * 230 / height) as u8,
            90 + rng.u8(..12),
            255,
        ])
    })
}

pub(crate) fn saved(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    picture.into().write_to(&mut file, format).unwrap();
    file.into_inner()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Jpeg {
    Baseline,
    Progressive,
    Gray,
    Cmyk,
}

pub(crate) fn jpeg(picture: &RgbaImage, kind: Jpeg, orientation: u8) -> Vec<u8> {
    // An opaque RGBA pixel is also inverted CMYK with no black.
    let space = if kind == Jpeg::Cmyk { ColorSpace::JCS_CMYK } else { ColorSpace::JCS_EXT_RGBA };
    let mut encoder = Compress::new(space);
    encoder.set_fastest_defaults();
    encoder.set_size(picture.width() as usize, picture.height() as usize);
    encoder.set_quality(92.0);
    match kind {
        Jpeg::Progressive => encoder.set_progressive_mode(),
        Jpeg::Gray => encoder.set_color_space(ColorSpace::JCS_GRAYSCALE),
        _ => {}
    }
    let mut encoder = encoder.start_compress(Vec::new()).unwrap();
    encoder.write_marker(Marker::APP(1), &[b"Exif\0\0", &exif(orientation)[..]].concat());
    // A comment that holds an end marker, as an embedded thumbnail does.
    encoder.write_marker(Marker::COM, b"\xff\xd8\xff\xd9");
    encoder.write_scanlines(picture).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn exif(orientation: u8) -> Vec<u8> {
    [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]].concat()
}

/// The picture in each format, with the format's name.
pub(crate) fn every_format(picture: &RgbaImage) -> Vec<(&'static str, Vec<u8>)> {
    let opaque = || DynamicImage::from(picture.clone()).into_rgb8();
    vec![
        ("JPEG", jpeg(picture, Jpeg::Baseline, 1)),
        ("JPEG", jpeg(picture, Jpeg::Progressive, 1)),
        ("JPEG", jpeg(picture, Jpeg::Cmyk, 1)),
        ("PNG", saved(opaque(), ImageFormat::Png)),
        ("GIF", saved(opaque(), ImageFormat::Gif)),
        ("WebP", saved(opaque(), ImageFormat::WebP)),
        ("BMP", saved(opaque(), ImageFormat::Bmp)),
    ]
}
