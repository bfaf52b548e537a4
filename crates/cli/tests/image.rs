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
        (&["--fit", "50"], 50, 37),
        (&["--cover", "20x60"], 20, 60),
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

#[test]
fn the_name_picks_jpeg_and_the_quality_sets_its_size() {
    let path = folder();
    let (file, out) = (path("in.jpg"), path("out.JPEG"));
    let [coarse, fine] = ["10", "100"].map(|quality| {
        let note = stderr(&["image", "decode", &file, &out, "--quality", quality], 0);
        assert!(note.contains("laid on white"), "{note}");
        assert_eq!(json(&["image", "info", &out])["mime"], "image/jpeg");
        fs::metadata(&out).unwrap().len()
    });
    assert!(coarse < fine);
    assert!(stderr(&["image", "decode", &file, &out, "--quality", "0"], 2).contains("1 to 100"));
}

#[test]
fn thumbs_reports_a_bad_file_and_goes_on() {
    let path = folder();
    fs::write(path("bad.png"), "not a picture").unwrap();
    fs::write(path("notes.txt"), "nor is this").unwrap();
    for (made, skipped) in [(1, 0), (0, 1)] {
        let run =
            patterns(&["--json", "image", "thumbs", &path(""), &path("small")]).assert().code(1);
        let output = run.get_output();
        let tally: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(tally, json!({ "made": made, "skipped": skipped, "failed": 1, "ignored": 1 }));
        assert!(String::from_utf8_lossy(&output.stderr).contains("bad.png: this is text"));
    }
    assert_eq!(image::image_dimensions(path("small/in.png")).unwrap(), (101, 75));
}
