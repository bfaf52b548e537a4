//! Files that break their format's rules, and that browsers open all the same.

use image::{ImageFormat, Rgb, RgbImage};
use simple_factory::bitmap::{self, Orientation};

use crate::{
    decode,
    pictures::{saved, slopes},
    straight,
};

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// An extended WebP of 8x8 pixels.
fn webp(flags: u8, chunks: &[u8]) -> Vec<u8> {
    chunk(
        b"RIFF",
        &[b"WEBP", &chunk(b"VP8X", &[flags, 0, 0, 0, 7, 0, 0, 7, 0, 0])[..], chunks].concat(),
    )
}

/// The chunk that holds a red square.
fn red(side: u32) -> Vec<u8> {
    saved(RgbImage::from_pixel(side, side, Rgb([255, 0, 0])), ImageFormat::WebP)[12..].to_vec()
}

#[test]
fn a_webp_may_promise_metadata_that_was_stripped() {
    for flags in [0b1000, 0b100, 0b10_1100] {
        assert_eq!(
            decode(&webp(flags, &red(8)), &straight()).unwrap().pixels()[..4],
            [255, 0, 0, 255]
        );
    }
}

#[test]
fn an_animation_is_clear_around_a_small_first_frame() {
    let frame = [&[1, 0, 0, 1, 0, 0, 3, 0, 0, 3, 0, 0, 9, 0, 0, 2][..], &red(4)].concat();
    let file =
        webp(0b10, &[chunk(b"ANIM", &[0, 0, 0, 255, 0, 0]), chunk(b"ANMF", &frame)].concat());
    let bitmap = decode(&file, &straight()).unwrap();
    let pixels = bitmap.pixels().as_chunks::<4>().0;
    assert_eq!((pixels[0][3], pixels[3 * 8 + 3]), (0, [255, 0, 0, 255]));
}

#[test]
fn an_orientation_may_be_any_kind_of_integer_in_either_byte_order() {
    for exif in [
        &b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x04\0\0\0\x01\0\0\0\x06"[..],
        b"II*\0\x08\0\0\0\x01\0\x12\x01\x04\0\x01\0\0\0\x06\0\0\0",
        b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x01\0\0\0\x01\x06\0\0\0",
    ] {
        let file = webp(0b1000, &[red(8), chunk(b"EXIF", exif)].concat());
        assert_eq!(
            bitmap::from_bytes(&file).unwrap().bounds().orientation(),
            Orientation::TurnClockwise
        );
    }
}

#[test]
fn a_png_may_lack_its_last_chunk() {
    for picture in [slopes(1, 1), slopes(48, 40), slopes(400, 300)] {
        let file = saved(picture.clone(), ImageFormat::Png);
        let bitmap = decode(&file[..file.len() - 12], &straight()).unwrap();
        assert!(!bitmap.is_partial() && bitmap.pixels() == &*picture);
    }
}
