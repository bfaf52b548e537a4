//! Colour profiles.

use image::{
    ExtendedColorType, ImageEncoder,
    codecs::{jpeg::JpegEncoder, png::PngEncoder, webp::WebPEncoder},
};
use moxcms::ColorProfile;
use simple_factory::bitmap::{self, Size};

use crate::{decode, straight};

const STORED: [u8; 3] = [201, 70, 60];

/// A picture of one colour with this profile, in each format that can carry one.
fn tagged(profile: &[u8]) -> [Vec<u8>; 3] {
    fn write(mut encoder: impl ImageEncoder, profile: &[u8]) {
        encoder.set_icc_profile(profile.to_vec()).unwrap();
        encoder.write_image(&STORED.repeat(64 * 64), 64, 64, ExtendedColorType::Rgb8).unwrap();
    }
    let [mut jpeg, mut png, mut webp] = [const { Vec::new() }; 3];
    write(JpegEncoder::new_with_quality(&mut jpeg, 100), profile);
    write(PngEncoder::new(&mut png), profile);
    write(WebPEncoder::new_lossless(&mut webp), profile);
    [jpeg, png, webp]
}

fn is_near(pixels: &[u8], colour: [u8; 3], most: u8) -> bool {
    pixels.chunks(4).all(|pixel| pixel.iter().zip(colour).all(|(a, b)| a.abs_diff(b) <= most))
}

#[test]
fn a_display_p3_red_becomes_the_same_red_in_srgb_at_any_size() {
    // Padding makes a JPEG carry it in two parts.
    let profile = [ColorProfile::new_display_p3().encode().unwrap(), vec![0; 70_000]].concat();
    for file in tagged(&profile) {
        assert!(bitmap::from_bytes(&file).unwrap().profile() == Some(&profile[..]));
        for options in [straight(), straight().fit(Size::new(4, 4).unwrap())] {
            let converted = decode(&file, &options).unwrap();
            assert!(
                converted.is_srgb() && is_near(converted.pixels(), [218, 56, 52], 2),
                "{:?}",
                &converted.pixels()[..4]
            );
            let kept = decode(&file, &options.srgb(false)).unwrap();
            assert!(!kept.is_srgb() && is_near(kept.pixels(), STORED, 1));
        }
    }
}

#[test]
fn an_srgb_profile_changes_nothing() {
    let [_, png, _] = tagged(&ColorProfile::new_srgb().encode().unwrap());
    let bitmap = decode(&png, &straight()).unwrap();
    assert!(bitmap.is_srgb() && is_near(bitmap.pixels(), STORED, 0));
}

#[test]
fn a_profile_that_cannot_be_used_is_said_so_and_spoils_nothing() {
    let whole = ColorProfile::new_display_p3().encode().unwrap();
    for profile in [&whole[..200], &ColorProfile::new_gray_with_gamma(1.0).encode().unwrap()] {
        for file in tagged(profile) {
            let bitmap = decode(&file, &straight()).unwrap();
            assert!(!bitmap.is_srgb() && is_near(bitmap.pixels(), STORED, 1));
        }
    }
}
