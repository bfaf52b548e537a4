//! `patterns image`.

mod support;

use std::fs;

use image::{Rgba, RgbaImage};
use serde_json::json;
use support::{json, patterns, stderr};
use tempfile::TempDir;

/// A folder with a translucent PNG under a misleading name, and a way to name files in it.
fn folder() -> impl Fn(&str) -> String {
    let folder = TempDir::new().unwrap();
    let picture = RgbaImage::from_fn(101, 75, |x, y| Rgba([200, (x * y) as u8, 50, 3]));
    picture.save_with_format(folder.path().join("in.jpg"), image::ImageFormat::Png).unwrap();
    move |name| folder.path().join(name).to_str().unwrap().to_owned()
}

#[test]
fn decode_writes_straight_alpha_at_the_size_asked_for() {
    let path = folder();
    let (file, out) = (path("in.jpg"), path("out.png"));
    assert_eq!(json(&["image", "info", &file])["mime"], "image/png");
    for (flags, width, height) in [
        (&[][..], 101, 75),
        (&["--sample", "4"], 25, 18),
        (&["--fit", "50x50"], 50, 37),
        (&["--density", "xxhdpi:420"], 88, 66),
    ] {
        let found = json(&[&["image", "decode", &file, &out], flags].concat());
        assert_eq!(found, json!({ "width": width, "height": height, "partial": false }));
        assert_eq!(image::image_dimensions(&out).unwrap(), (width, height));
    }
    patterns(&["image", "decode", "-", &out])
        .write_stdin(fs::read(&file).unwrap())
        .assert()
        .success();
    assert_eq!(image::open(&out).unwrap().into_rgba8().get_pixel(0, 0).0, [200, 0, 50, 3]);
    stderr(&["image", "decode", &file, &out, "--fit", "0x5"], 2);
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let path = folder();
    let (file, cut, out) = (path("in.jpg"), path("cut.png"), path("out.png"));
    let whole = fs::read(&file).unwrap();
    fs::write(&cut, &whole[..whole.len() / 2]).unwrap();
    fs::write(&out, "kept").unwrap();
    fs::hard_link(&file, path("link.png")).unwrap();

    assert!(stderr(&["image", "decode", &cut, &out], 1).contains("--partial"));
    assert!(stderr(&["image", "decode", &file, &path("link.png")], 1).contains("is the input too"));
    assert!(stderr(&["image", "decode", &file, &path("out.gif")], 1).contains(".png"));
    assert!(stderr(&["image", "info", &out], 1).contains("this is text"));
    assert_eq!((fs::read(&file).unwrap(), fs::read(&out).unwrap()), (whole, b"kept".to_vec()));
    assert_eq!(fs::read_dir(path("")).unwrap().count(), 4);

    assert_eq!(json(&["image", "decode", &cut, &out, "--partial"])["partial"], true);
}
