//! Our own JPEG codec, and what it finds missing.

use image::{Rgba, RgbaImage, imageops};
use mozjpeg::{ColorSpace, Compress, Decompress};
use simple_factory::bitmap::{Error, Size};

use crate::{
    decode, difference,
    pictures::{Jpeg, jpeg},
    sampled, straight,
};

/// Waves of every length in each colour, with grain.
fn busy(width: u32, height: u32) -> RgbaImage {
    let mut rng = fastrand::Rng::with_seed(8);
    RgbaImage::from_fn(width, height, |x, y| {
        let wave =
            |across: f32, down: f32| (x as f32 / across + (y as f32 / down).sin() * 3.0).sin();
        let grain = rng.f32() * 30.0;
        let level =
            |a, b| (110.0 + 60.0 * wave(a, b) + 30.0 * wave(b * 3.0, a * 5.0) + grain) as u8;
        Rgba([level(11.0, 23.0), level(29.0, 13.0), level(17.0, 41.0), 255])
    })
}

/// The mean difference from libjpeg's own shrinking.
pub(crate) fn against_libjpeg(file: &[u8], divisor: u32) -> f64 {
    let mut libjpeg = Decompress::new_mem(file).unwrap();
    libjpeg.scale(8 / divisor as u8);
    let theirs: Vec<u8> = libjpeg.rgba().unwrap().read_scanlines().unwrap();
    difference(
        decode(file, &sampled(divisor).srgb(false).upright(false)).unwrap().pixels(),
        &theirs,
    )
}

#[test]
fn every_sampling_and_scan_order_shrinks_as_libjpeg_shrinks_it() {
    for (width, height) in [(1, 1), (17, 9), (101, 75)] {
        for chroma in [(1, 1), (2, 2), (2, 1), (1, 2), (4, 1), (3, 1)] {
            for (is_progressive, quality) in
                [(false, 100.0), (false, 40.0), (true, 100.0), (true, 60.0)]
            {
                let mut encoder = Compress::new(ColorSpace::JCS_EXT_RGBA);
                if !is_progressive {
                    encoder.set_fastest_defaults();
                }
                encoder.set_size(width, height);
                encoder.set_quality(quality);
                encoder.set_chroma_sampling_pixel_sizes(chroma, chroma);
                let mut encoder = encoder.start_compress(Vec::new()).unwrap();
                encoder.write_scanlines(&busy(width as u32, height as u32)).unwrap();
                let file = encoder.finish().unwrap();

                // At 1/4, libjpeg stretches chroma that we have at its full resolution.
                let quarter = if chroma.0 == chroma.1 { 0.4 } else { 8.0 };
                let found = [8, 4].map(|divisor| against_libjpeg(&file, divisor));
                assert!(
                    found[0] < 0.4 && found[1] < quarter,
                    "{width} {chroma:?} {is_progressive}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn a_hole_or_an_early_end_marker_is_refused_or_marked_at_every_size() {
    let picture = busy(320, 280);
    for kind in [Jpeg::Baseline, Jpeg::Progressive, Jpeg::Gray, Jpeg::Cmyk] {
        let file = jpeg(&picture, kind, 1);
        for at in [3, 5, 7].map(|tenths| file.len() * tenths / 10) {
            let (holed, halved) =
                ([&file[..at], &file[at + 1500..]].concat(), [&file[..at], b"\xff\xd9"].concat());
            for (broken, divisor) in
                [&holed, &halved].into_iter().flat_map(|file| [1, 2, 4, 8].map(|n| (file, n)))
            {
                match decode(broken, &sampled(divisor)) {
                    Err(Error::Truncated(_) | Error::Damaged { .. }) => {
                        let salvaged = decode(broken, &sampled(divisor).partial(true));
                        assert!(salvaged.is_err() || salvaged.unwrap().is_partial());
                    }
                    // The scan that was hit is one that this size has no use for.
                    Ok(bitmap) if kind == Jpeg::Progressive && divisor == 8 => {
                        assert!(bitmap.pixels() == decode(&file, &sampled(8)).unwrap().pixels());
                    }
                    other => panic!("{kind:?} at {at}, 1/{divisor}: {other:?}"),
                }
            }
        }
    }
}

#[test]
fn a_large_file_is_checked_too_and_needs_no_end_marker() {
    let file = jpeg(&busy(1100, 900), Jpeg::Baseline, 1);
    assert!(file.len() > 300_000, "{} bytes", file.len());
    let holed = [&file[..100_000], &file[104_096..]].concat();
    assert!(matches!(
        decode(&holed, &straight()),
        Err(Error::Truncated(_) | Error::Damaged { .. })
    ));
    let [whole, unmarked] =
        [&file[..], &file[..file.len() - 2]].map(|file| decode(file, &straight()).unwrap());
    assert!(whole.pixels() == unmarked.pixels());
}

#[test]
fn a_thumbnail_of_any_size_is_within_40_db_of_a_lanczos_resize() {
    // Neither side is a multiple of a block, so the codec's last pixel is a partial one.
    let file = jpeg(&busy(545, 409), Jpeg::Baseline, 1);
    let whole = RgbaImage::from(decode(&file, &straight()).unwrap());
    for side in [20, 35, 68, 71, 136, 143, 272] {
        let ours = decode(&file, &straight().fit(Size::new(side, side).unwrap())).unwrap();
        let ideal =
            imageops::resize(&whole, ours.size().width(), ours.size().height(), imageops::Lanczos3);
        let squares: f64 =
            ours.pixels().iter().zip(&*ideal).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
        let decibels = 10.0 * (255.0 * 255.0 * ideal.len() as f64 * 0.75 / squares).log10();
        assert!(decibels >= 40.0, "{decibels:.1} dB at {side}");
    }
}
