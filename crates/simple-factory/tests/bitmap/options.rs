//! Each option, with Android's figures where it has them.

use std::{fs, io::Read};

use image::{DynamicImage, ImageEncoder, ImageFormat, Rgba, RgbaImage, codecs, imageops};
use simple_factory::bitmap::{self, Alpha, Bitmap, Config, Density, Error, Options, Size};

use crate::{
    decode, difference,
    pictures::{Jpeg, every_format, exif, jpeg, saved, slopes},
    sampled, straight,
};

fn size(text: &str) -> Size {
    text.parse().unwrap()
}

fn dpi(dpi: u16) -> Density {
    Density::new(dpi).unwrap()
}

fn png(pixels: &[[u8; 4]], width: u32, height: u32) -> Vec<u8> {
    let pixel = |x, y| Rgba(pixels[(x + y) as usize % pixels.len()]);
    saved(RgbaImage::from_fn(width, height, pixel), ImageFormat::Png)
}

#[test]
fn sample_sizes_are_androids_and_the_picture_survives() {
    let picture = slopes(101, 75);
    for (format, file) in every_format(&picture) {
        let sizes = match format {
            "JPEG" => ["101x75", "51x38", "33x25", "26x19", "17x12", "6x5", "1x1"],
            "PNG" | "BMP" => ["101x75", "50x37", "33x25", "25x18", "16x12", "6x4", "1x1"],
            _ => ["101x75", "51x38", "34x25", "25x19", "17x13", "6x5", "1x1"],
        };
        assert_eq!(bitmap::from_bytes(&file).unwrap().bounds().format().to_string(), format);
        for (divisor, expected) in [0, 2, 3, 4, 6, 16, u32::MAX].into_iter().zip(sizes.map(size)) {
            let bitmap = decode(&file, &sampled(divisor)).unwrap();
            assert_eq!(bitmap.size(), expected, "{format} at {divisor}");
            let reference = imageops::thumbnail(&picture, expected.width(), expected.height());
            assert!(difference(bitmap.pixels(), &reference) < 4.0, "{format} at {divisor}");
        }
    }
}

#[test]
fn shrinking_averages_and_leaves_no_dark_fringe() {
    let checks = png(&[[255; 4], [0, 0, 0, 255]], 64, 64);
    assert_eq!(decode(&checks, &sampled(8)).unwrap().pixels(), [128, 128, 128, 255].repeat(64));

    let veil = png(&[[255, 0, 0, 255], [0, 255, 0, 0]], 64, 64);
    let enlarged = straight().density(dpi(160)).target_density(dpi(240));
    for options in [
        sampled(2),
        sampled(3),
        straight().fit(size("40x40")),
        straight().fit(size("7x7")),
        enlarged,
    ] {
        for alpha in [Alpha::Straight, Alpha::Premultiplied] {
            let bitmap = decode(&veil, &options.clone().alpha(alpha)).unwrap();
            for &[red, green, _, opacity] in
                bitmap.pixels().as_chunks().0.iter().filter(|p| p[3] > 0)
            {
                assert_eq!((red, green), (if alpha == Alpha::Straight { 255 } else { opacity }, 0));
            }
        }
    }
}

#[test]
fn fitting_keeps_the_shape_and_never_enlarges() {
    let picture = slopes(400, 300);
    for (orientation, frame, expected) in [
        (1, "100x100", "100x75"),
        (1, "1000x30", "40x30"),
        (1, "399x999", "399x299"),
        (1, "999x999", "400x300"),
        (1, "1x1", "1x1"),
        (6, "150x999", "150x200"),
    ] {
        let file = jpeg(&picture, Jpeg::Baseline, orientation);
        let bitmap = decode(&file, &straight().fit(size(frame))).unwrap();
        assert_eq!(bitmap.size(), size(expected));
        let upright = if orientation == 6 { imageops::rotate90(&picture) } else { picture.clone() };
        let reference =
            imageops::thumbnail(&upright, bitmap.size().width(), bitmap.size().height());
        assert!(difference(bitmap.pixels(), &reference) < 3.0, "{frame}");
    }
    assert_eq!(
        decode(&png(&[[9; 4]], 400, 1), &straight().fit(size("50x50"))).unwrap().size(),
        size("50x1")
    );
}

#[test]
fn density_scales_after_sampling() {
    let file = png(&[[9; 4]], 101, 31);
    let between = |from, to| straight().density(dpi(from)).target_density(dpi(to));
    for (options, expected, density) in [
        (between(160, 240), "152x47", Some(240)),
        (between(480, 420), "88x27", Some(420)),
        (sampled(2).density(dpi(160)).target_density(dpi(320)), "100x30", Some(320)),
        (between(160, 240).scaled(false), "101x31", Some(160)),
        (between(160, 240).screen_density(dpi(160)), "101x31", Some(160)),
        (between(60_000, 1), "1x1", Some(1)),
        (straight().target_density(dpi(240)), "101x31", None),
    ] {
        let bitmap = decode(&file, &options).unwrap();
        assert_eq!((bitmap.size(), bitmap.density()), (size(expected), density.map(dpi)));
    }
}

#[test]
fn a_resource_comes_from_the_best_bucket() {
    let cases: [(&[&str], u16, u8, u32); 7] = [
        (&["", "-hdpi", "-xhdpi"], 260, 2, 39),
        (&["", "-hdpi", "-xhdpi"], 160, 0, 48),
        (&["-ldpi", "-hdpi-v4"], 480, 1, 96),
        (&["-hdpi", "-nodpi"], 480, 1, 48),
        (&["-xxxhdpi", "-nodpi"], 480, 0, 36),
        (&["-xxhdpi", "-anydpi"], 480, 1, 48),
        (&["-night-xhdpi", "-400dpi"], 320, 1, 38),
    ];
    for (buckets, screen, chosen, width) in cases {
        let folder = tempfile::tempdir().unwrap();
        for (index, bucket) in (0..).zip(buckets) {
            let bucket = folder.path().join(format!("drawable{bucket}"));
            fs::create_dir(&bucket).unwrap();
            fs::write(bucket.join("logo.png"), png(&[[index, 0, 0, 255]], 48, 48)).unwrap();
        }
        let resource = |name| bitmap::from_resource(folder.path(), name, dpi(screen));
        let bitmap = resource("logo").unwrap().decode(&straight()).unwrap();
        assert_eq!((bitmap.pixels()[0], bitmap.size().width()), (chosen, width), "{buckets:?}");
        assert!(matches!(resource("drawable/../drawable/logo"), Err(Error::NoResource { .. })));
    }
}

#[test]
fn all_eight_orientations_come_out_upright() {
    let picture = slopes(5, 3);
    for tag in 1..=8 {
        let mut upright = DynamicImage::from(picture.clone());
        upright.apply_orientation(image::metadata::Orientation::from_exif(tag).unwrap());
        let [mut png, mut webp] = [Vec::new(), Vec::new()];
        tagged(codecs::png::PngEncoder::new(&mut png), &picture, tag);
        tagged(codecs::webp::WebPEncoder::new_lossless(&mut webp), &picture, tag);
        for file in [png, webp] {
            let bounds = bitmap::from_bytes(&file).unwrap().bounds();
            assert_eq!((bounds.orientation() as u8, bounds.size().width()), (tag, upright.width()));
            assert_eq!(DynamicImage::from(decode(&file, &straight()).unwrap()), upright);
            assert_eq!(
                decode(&file, &straight().upright(false)).unwrap().pixels(),
                picture.as_raw()
            );
        }
    }
}

fn tagged(mut encoder: impl ImageEncoder, picture: &RgbaImage, orientation: u8) {
    encoder.set_exif_metadata(exif(orientation)).unwrap();
    picture.write_with_encoder(encoder).unwrap();
}

#[test]
fn premultiplying_rounds_as_androids_tests_expect() {
    let pixels = [[25, 26, 27, 128], [255, 254, 253, 2], [255, 0, 0, 128]];
    let file = png(&pixels, 3, 1);
    let read_back = |options| RgbaImage::from(decode(&file, &options).unwrap()).into_raw();
    assert_eq!(read_back(Options::new()), [26, 26, 28, 128, 255, 255, 255, 2, 255, 0, 0, 128]);
    assert_eq!(read_back(straight()), pixels.as_flattened());
}

#[test]
fn a_config_is_granted_only_if_it_holds_the_picture() {
    let picture = slopes(32, 32);
    let [colour, gray] = [Jpeg::Baseline, Jpeg::Gray].map(|kind| jpeg(&picture, kind, 1));
    for (file, wish, granted) in [
        (&colour, Config::Rgb565, Config::Rgb565),
        (&colour, Config::Gray8, Config::Rgba8888),
        (&gray, Config::Gray8, Config::Gray8),
        (&png(&[[9; 4]], 2, 2), Config::Rgb565, Config::Rgba8888),
    ] {
        let bitmap = decode(file, &straight().preferred_config(wish)).unwrap();
        assert_eq!(bitmap.config(), granted);
        assert!(
            difference(&RgbaImage::from(bitmap), decode(file, &straight()).unwrap().pixels()) < 2.0
        );
    }

    // 565 has no level near 4, so only dithering keeps the average.
    let flat = saved(image::RgbImage::from_pixel(16, 16, image::Rgb([4; 3])), ImageFormat::Png);
    let mean_red = |dither| {
        let bitmap = decode(&flat, &straight().preferred_config(Config::Rgb565).dither(dither));
        RgbaImage::from(bitmap.unwrap()).pixels().map(|pixel| u32::from(pixel[0])).sum::<u32>()
            / 256
    };
    assert_eq!((mean_red(false), mean_red(true)), (0, 4));
}

#[test]
fn a_bitmap_is_reused_if_its_memory_is_enough() {
    let mut bitmap = Bitmap::new(size("10000x1"), Config::Gray8).unwrap();
    let address = bitmap.pixels().as_ptr();
    for (_, file) in every_format(&slopes(80, 40)) {
        let into =
            |options, bitmap: &mut Bitmap| bitmap::from_bytes(&file)?.decode_into(&options, bitmap);
        for options in [sampled(2), straight().fit(size("33x33"))] {
            into(options.clone(), &mut bitmap).unwrap();
            let refusal = into(straight(), &mut bitmap);
            assert!(matches!(
                refusal,
                Err(Error::BitmapTooSmall { needed: 12_800, capacity: 10_000 })
            ));
            assert_eq!(bitmap.pixels(), decode(&file, &options).unwrap().pixels());
        }
    }
    assert_eq!(bitmap.pixels().as_ptr(), address);
}

#[test]
fn a_stream_gives_its_bounds_from_the_header_and_then_its_pixels() {
    /// Cannot seek, and hands over a few bytes at a time.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
            let len = out.len().min(333);
            self.0.read(&mut out[..len])
        }
    }
    for (format, file) in every_format(&slopes(300, 260)) {
        let mut stream = Trickle(&file);
        assert_eq!(bitmap::from_reader(&mut stream).unwrap().bounds().size(), size("300x260"));
        assert!(file.len() - stream.0.len() < 10_000 && !stream.0.is_empty(), "{format}");

        let streamed = bitmap::from_reader(Trickle(&file)).unwrap().decode(&straight()).unwrap();
        assert_eq!(streamed.pixels(), decode(&file, &straight()).unwrap().pixels());
        assert!(difference(streamed.pixels(), &slopes(300, 260)) < 4.0, "{format}");
    }
}
