//! The bitmap factory against the `image` crate, on a 12-megapixel JPEG.

#[path = "bitmap/photo.rs"]
mod photo;
#[path = "../support/mod.rs"]
mod support;

use criterion::Criterion;
use simple_factory::bitmap::{self, Options, Size};

use crate::photo::{by_image, eighth_by_image, ours};

fn main() {
    support::run(&[decode]);
}

fn decode(c: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("photo.jpg");
    photo::write_jpeg(path);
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

    c.benchmark_group("bitmap/eighth")
        .sample_size(15)
        .bench_function("bitmap", |b| b.iter(|| ours(path, 8)))
        .bench_function("image", |b| b.iter(|| eighth_by_image(path)));
    c.benchmark_group("bitmap/fit")
        .sample_size(15)
        .bench_function("bitmap", |b| b.iter(fitted))
        .bench_function("image", |b| b.iter(fitted_by_image));
    c.benchmark_group("bitmap/full")
        .sample_size(15)
        .bench_function("bitmap", |b| b.iter(|| ours(path, 1)))
        .bench_function("image", |b| b.iter(|| by_image(path).into_rgba8()))
        .bench_function("image, left as RGB", |b| b.iter(|| by_image(path)));
    c.benchmark_group("bitmap/bounds")
        .sample_size(15)
        .bench_function("bounds", |b| b.iter(|| bitmap::open(path).unwrap().bounds()))
        .bench_function("decoding at 1/8", |b| b.iter(|| ours(path, 8)));
}
