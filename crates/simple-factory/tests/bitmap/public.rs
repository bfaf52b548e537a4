//! Public test pictures, against Pillow.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use image::{RgbaImage, imageops};
use simple_factory::bitmap;

use crate::{decode, difference, faults::check_cuts, sampled, straight};

fn folder() -> PathBuf {
    PathBuf::from(env::var_os("PATTERNS_DATA").expect("PATTERNS_DATA is set")).join("images")
}

fn pictures() -> Vec<PathBuf> {
    let files =
        |folder: &Path| fs::read_dir(folder).into_iter().flatten().map(|f| f.unwrap().path());
    let is_picture = |file: &PathBuf| image::ImageFormat::from_path(file).is_ok();
    files(&folder())
        .flat_map(|folder| files(&folder).collect::<Vec<_>>())
        .filter(is_picture)
        .collect()
}

/// What a viewer would see: the colour of a clear pixel does not count.
fn visible(pixels: &[u8]) -> Vec<u8> {
    let weighted =
        |p: &[u8; 4]| [p[0], p[1], p[2], 255].map(|c| (u16::from(c) * u16::from(p[3]) / 255) as u8);
    pixels.as_chunks().0.iter().flat_map(weighted).collect()
}

#[test]
#[ignore = "needs Pillow, and the public pictures in $PATTERNS_DATA"]
fn every_picture_agrees_with_pillow() {
    let (pictures, mut failures) = (pictures(), Vec::new());
    assert!(pictures.len() > 200, "{} pictures", pictures.len());
    for path in pictures {
        let file = fs::read(&path).unwrap();
        let divisors = [1, 2, 3, 8];
        let ours = divisors.map(|n| {
            decode(&file, &sampled(n).srgb(false)).unwrap_or_else(|e| panic!("{path:?}: {e}"))
        });
        let mut python = Command::new("python3");
        python.args(["-c", include_str!("pillow.py")]).arg(&path);
        let output =
            python.args(ours.iter().map(|bitmap| bitmap.size().to_string())).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

        let (exact, mut rest) = (output.stdout[0] == 1, &output.stdout[1..]);
        for (bitmap, divisor) in ours.iter().zip(divisors) {
            let theirs = rest.split_off(..bitmap.pixels().len()).unwrap();
            let (found, allowed) = match divisor {
                1 if exact => (difference(bitmap.pixels(), theirs), 0.0),
                _ => (difference(&visible(bitmap.pixels()), &visible(theirs)), 1.5),
            };
            if found > allowed {
                failures.push(format!("{path:?} at 1/{divisor} differs by {found:.2}"));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
#[ignore = "needs the public pictures in $PATTERNS_DATA"]
fn every_jpeg_shrinks_as_libjpeg_shrinks_it() {
    let jpegs =
        Vec::from_iter(pictures().into_iter().filter(|path| path.extension().unwrap() == "jpg"));
    assert!(jpegs.len() >= 20, "{} pictures", jpegs.len());
    for path in jpegs {
        let file = fs::read(&path).unwrap();
        if mozjpeg::Decompress::new_mem(&file).unwrap().components().len() < 4 {
            let found = [8, 4].map(|divisor| crate::jpeg::against_libjpeg(&file, divisor));
            assert!(found.iter().all(|&mean| mean < 0.1), "{path:?}: {found:?}");
        }
    }
}

#[test]
#[ignore = "needs Pillow, and the profiles in Debian's libgs-common"]
fn profiles_convert_as_littlecms_converts_them() {
    let folder = tempfile::tempdir().unwrap();
    // The most that the mean may differ by, and the worst pixel.
    for (profile, mode, mean, worst) in [
        ("a98", "RGB", 0.2, 2),
        ("rommrgb", "RGB", 0.2, 2),
        ("sgray", "L", 0.2, 2),
        ("default_cmyk", "CMYK", 1.0, 20),
    ] {
        let path = folder.path().join("picture");
        let mut python = Command::new("python3");
        python.args(["-c", include_str!("littlecms.py")]).arg(&path);
        let output = python
            .args([&format!("/usr/share/color/icc/ghostscript/{profile}.icc"), mode])
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

        let ours = decode(&fs::read(path).unwrap(), &straight()).unwrap();
        let most =
            ours.pixels().iter().zip(&output.stdout).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
        let found = difference(ours.pixels(), &output.stdout);
        assert!(ours.is_srgb() && found <= mean && most <= worst, "{profile}: {found}, {most}");
    }
}

#[test]
#[ignore = "needs the public pictures in $PATTERNS_DATA"]
fn the_eight_portraits_come_out_upright() {
    // Each shows its own digit in the middle, so only the top is compared.
    let tops = [1, 2, 3, 4, 5, 6, 7, 8].map(|tag| {
        let decoder = bitmap::open(folder().join(format!("exif/Portrait_{tag}.jpg"))).unwrap();
        assert_eq!(decoder.bounds().size().to_string(), "450x600");
        let picture = RgbaImage::from(decoder.decode(&straight()).unwrap());
        imageops::thumbnail(&*imageops::crop_imm(&picture, 0, 0, 450, 200), 45, 20)
    });
    // The first is stored brighter than the rest, but still far closer than a mirror image is.
    let differences = tops.each_ref().map(|top| difference(top, &tops[1]));
    let mirrored = difference(&imageops::flip_horizontal(&tops[0]), &tops[1]);
    assert!(differences[1..].iter().all(|&found| found < 3.0), "{differences:?}");
    assert!(differences[0] < mirrored / 2.0, "{differences:?}, {mirrored}");
}

#[test]
#[ignore = "needs the public pictures in $PATTERNS_DATA"]
fn kinds_that_the_tests_cannot_make_are_cut_too() {
    for (name, spare) in [
        ("derived/restarts_101x75.jpg", 2),
        // Its last scan holds nothing, so losing part of that changes no pixel.
        ("jpeg/non-interleaved-mcu.jpg", 8),
        ("pngsuite/basi6a08.png", 24),
        ("gif/interlaced.gif", 6),
        ("webp/hopper.webp", 0),
        ("webp/hopper_orientation_6.webp", 0),
        ("webp/lossy_alpha.webp", 0),
        ("bmp/pal8rle.bmp", 4),
    ] {
        let file = fs::read(folder().join(name)).unwrap();
        check_cuts(&file, spare, if name.contains("restarts") { 1 } else { 37 });
    }
}
