//! Cropping, writing files, and whole folders.

use std::{fs, path::Path};

use image::{ImageFormat, Rgba, RgbaImage, imageops};
use simple_factory::bitmap::{self, Error, Options, Quality, Size, Thumbnails};

use crate::{
    decode, difference,
    pictures::{Jpeg, jpeg, saved, slopes},
    straight,
};

fn size(width: u32, height: u32) -> Size {
    Size::new(width, height).unwrap()
}

fn put(path: &Path, bytes: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn listing(folder: &Path) -> Vec<String> {
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    let name = |file: walkdir::DirEntry| {
        file.path().strip_prefix(folder).unwrap().to_str().unwrap().replace('\\', "/")
    };
    files.filter(|file| file.file_type().is_file()).map(name).collect()
}

/// How many were made, skipped and failed.
fn run(side: u32, folder: &Path, out: &Path) -> [usize; 3] {
    let mut steps = Vec::new();
    let thumbnails = Thumbnails::new(Options::new().fit(size(side, side)));
    let tally = thumbnails.run(folder, out, |step| steps.push(step.total())).unwrap();
    let total = tally.made + tally.skipped + tally.failed;
    assert_eq!(steps, vec![total; total]);
    [tally.made, tally.skipped, tally.failed]
}

#[test]
fn covering_crops_about_the_centre_of_the_upright_picture() {
    for orientation in [1, 6] {
        let file = jpeg(&slopes(240, 120), Jpeg::Baseline, orientation);
        let whole = RgbaImage::from(decode(&file, &straight()).unwrap());
        for (width, height) in [(10, 10), (12, 4), (4, 12), (120, 120), (300, 200)] {
            let ours = decode(&file, &straight().cover(size(width, height))).unwrap();
            let ideal = image::DynamicImage::from(whole.clone()).resize_to_fill(
                width,
                height,
                imageops::Lanczos3,
            );
            assert!(
                difference(ours.pixels(), ideal.as_bytes()) < 1.5,
                "{width}x{height}, {orientation}"
            );
        }
    }
    for (width, height) in [(1, 1), (1, 3000), (3000, 1)] {
        let file = saved(slopes(width, height), ImageFormat::Png);
        assert_eq!(decode(&file, &straight().cover(size(7, 5))).unwrap().size(), size(7, 5));
    }
}

#[test]
fn a_written_file_reads_back_and_a_jpeg_is_laid_on_white() {
    let picture = RgbaImage::from_pixel(16, 16, Rgba([200, 0, 0, 51]));
    let bitmap = decode(&saved(picture.clone(), ImageFormat::Png), &Options::new()).unwrap();
    assert!(bitmap.has_transparency());
    assert!(decode(&bitmap.to_png().unwrap(), &straight()).unwrap().pixels() == &*picture);
    let flat = decode(&bitmap.to_jpeg(Quality::default()).unwrap(), &straight()).unwrap();
    assert!(difference(flat.pixels(), &[244, 204, 204, 255].repeat(256)) < 1.5);

    let long = bitmap::Bitmap::new(size(70_000, 1), <_>::default()).unwrap();
    assert!(matches!(long.to_jpeg(Quality::default()), Err(Error::TooLongForJpeg { .. })));
}

#[test]
fn a_folder_keeps_its_shape_and_no_two_pictures_share_a_name() {
    let work = tempfile::tempdir().unwrap();
    let (folder, out) = (work.path().join("in"), work.path().join("in/out"));
    let (photo, opaque) =
        (jpeg(&slopes(60, 40), Jpeg::Baseline, 6), saved(slopes(60, 40), ImageFormat::Png));
    for name in
        ["a.jpg", "a.png.jpg", "trip/day 1/b.v2.JPG", "no extension", ".hidden/c.jpg", "._a.jpg"]
    {
        put(&folder.join(name), &photo);
    }
    put(&folder.join("a.png"), &opaque);
    put(&folder.join("clear.webp"), saved(RgbaImage::new(9, 9), ImageFormat::WebP));
    put(&folder.join("cut.jpg"), &photo[..photo.len() - 200]);
    put(&folder.join("notes.txt"), "tea");

    assert_eq!(run(20, &folder, &out), [6, 0, 1]);
    let names = [
        "a.jpg.jpg",
        "a.png.2.jpg",
        "a.png.jpg",
        "clear.png",
        "no extension.jpg",
        "trip/day 1/b.v2.jpg",
    ];
    assert_eq!(listing(&out), names);
    let thumbnail = fs::read(out.join("a.jpg.jpg")).unwrap();
    assert_eq!(bitmap::from_bytes(&thumbnail).unwrap().bounds().stored_size(), size(13, 20));
    assert!(!thumbnail.windows(4).any(|bytes| bytes == b"Exif"));
    assert_eq!(run(20, &folder, &out), [0, 6, 1]);
}

#[test]
fn a_thumbnail_is_made_again_when_its_picture_or_the_options_change() {
    let work = tempfile::tempdir().unwrap();
    let (folder, out) = (work.path().join("in"), work.path().join("out"));
    put(&folder.join("a.png"), saved(slopes(60, 40), ImageFormat::Png));
    assert_eq!(
        [20, 20, 30].map(|side| run(side, &folder, &out)),
        [[1, 0, 0], [0, 1, 0], [1, 0, 0]]
    );
    put(&folder.join("a.png"), saved(RgbaImage::new(9, 9), ImageFormat::Png));
    assert_eq!(run(30, &folder, &out), [1, 0, 0]);
    assert_eq!(listing(&out), ["a.png"]);
}

#[test]
fn no_picture_and_no_other_file_is_ever_replaced() {
    let work = tempfile::tempdir().unwrap();
    let (folder, photo) = (work.path().join("in"), jpeg(&slopes(60, 40), Jpeg::Baseline, 1));
    let same = Thumbnails::new(Options::new()).run(work.path(), work.path().join("."), |_| {});
    assert!(matches!(same, Err(Error::SameFolder)));

    // Into the folder above, `in/a.jpg` would land on a stranger and `in/in/a.jpg` on a picture.
    put(&work.path().join("a.jpg"), "kept");
    put(&folder.join("a.jpg"), &photo);
    put(&folder.join("in/a.jpg"), &photo);
    assert_eq!(run(20, &folder, work.path()), [0, 0, 2]);
    assert_eq!(fs::read(work.path().join("a.jpg")).unwrap(), b"kept");
    assert!(fs::read(folder.join("a.jpg")).unwrap() == photo);
}
