//! The bitmap factory against the `image` crate, on a 12-megapixel JPEG.

#[path = "bitmap/photo.rs"]
mod photo;

use simple_factory::bitmap::{self, Options, Size};
use support::Bench;

use crate::photo::{by_image, eighth_by_image, ours};

fn main() {
    support::run(&[decode]);
}

fn decode(bench: &mut Bench) {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("photo.jpg");
    photo::write_jpeg(path, false);
    let agree = |ours: &[u8], theirs: &[u8]| {
        let total: usize = ours.iter().zip(theirs).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
        assert!(ours.len() == theirs.len() && total < ours.len() * 2);
    };
    let frame = Options::new().fit(Size::new(320, 320).unwrap());
    let fitted = || bitmap::open(path).unwrap().decode(&frame).unwrap();
    let fitted_by_image = || by_image(path).thumbnail(320, 320).into_rgba8();
    agree(ours(path, 8).pixels(), &eighth_by_image(path));
    agree(ours(path, 1).pixels(), &by_image(path).into_rgba8());
    agree(fitted().pixels(), &fitted_by_image());

    bench
        .job("bitmap/eighth", 1)
        .seconds(4)
        .with("bitmap", || ours(path, 8))
        .with("image", || eighth_by_image(path))
        .run();
    bench
        .job("bitmap/fit", 1)
        .seconds(4)
        .with("bitmap", fitted)
        .with("image", fitted_by_image)
        .run();
    bench
        .job("bitmap/full", 1)
        .seconds(6)
        .with("bitmap", || ours(path, 1))
        .with("image", || by_image(path).into_rgba8())
        .with("image, left as RGB", || by_image(path))
        .run();
    bench
        .job("bitmap/bounds", 1)
        .with("bounds", || bitmap::open(path).unwrap().bounds())
        .with("decoding at 1/8", || ours(path, 8))
        .run();
}
