//! The bitmap factory's peak memory, and its time against libjpeg-turbo's and libvips's.

#[path = "bitmap/photo.rs"]
mod photo;

use std::{fs, hint::black_box, path::Path, process::Command, time::Duration};

use simple_factory::bitmap::{self, Options, Size, Thumbnails};
use support::{Bench, Unit, probe};

/// Prints the nanoseconds of a decode at some fraction, after one to warm up.
const PILLOW: &str = "
import sys, time
from PIL import Image
def decode():
    start = time.perf_counter_ns()
    picture = Image.open(sys.argv[1])
    size = tuple(side // int(sys.argv[2]) for side in picture.size)
    picture.draft('RGB', size)
    picture.load()
    assert picture.size == size
    return time.perf_counter_ns() - start
decode()
print(decode())";

fn main() {
    support::run(&[memory, against_pillow, against_vips]);
}

fn memory(_: &mut Bench) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    if let Some((file, name)) = probe::role().as_deref().and_then(|role| role.split_once(' ')) {
        match name {
            "bitmap" => drop(black_box(photo::ours(&folder.join(file), 8))),
            _ => drop(black_box(photo::eighth_by_image(&folder.join(file)))),
        }
        return probe::record(
            &format!("bitmap/memory {file}"),
            name,
            probe::peak_memory(),
            Unit::Bytes,
        );
    }
    photo::write_jpeg(&folder.join("photo.jpg"), false);
    photo::write_jpeg(&folder.join("progressive.jpg"), true);
    photo::picture(photo::SIZE).save(folder.join("photo.png")).unwrap();
    photo::picture((photo::SIZE.0, photo::SIZE.1 * 4)).save(folder.join("tall.png")).unwrap();
    for file in ["photo.jpg", "progressive.jpg", "photo.png", "tall.png"] {
        for name in ["bitmap", "image"] {
            probe::spawn(&format!("{file} {name}"));
        }
    }
}

/// Without Pillow, it records nothing.
fn against_pillow(bench: &mut Bench) {
    for (file, divisor) in [("photo.jpg", 8), ("progressive.jpg", 8), ("photo.jpg", 4)] {
        let path = &Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
        let pillow = || {
            let mut python = Command::new("python3");
            let output =
                python.args(["-c", PILLOW]).arg(path).arg(divisor.to_string()).output().ok()?;
            Some(Duration::from_nanos(String::from_utf8(output.stdout).ok()?.trim().parse().ok()?))
        };
        if probe::role().is_none() && pillow().is_some() {
            bench
                .job(&format!("bitmap/turbo {file} {divisor}"), 1)
                .seconds(4)
                .with("bitmap", || photo::ours(path, divisor))
                .with_own_clock("libjpeg-turbo", || pillow().expect("it ran before"))
                .run();
        }
    }
}

/// Without vipsthumbnail, it records nothing.
fn against_vips(bench: &mut Bench) {
    let (source, work) = (Path::new(env!("CARGO_TARGET_TMPDIR")), tempfile::tempdir().unwrap());
    let vips = |side: u32, out: &Path| {
        let mut command = Command::new("vipsthumbnail");
        command.args(["--size", &side.to_string(), "-o"]).arg(out);
        command
    };
    let (webp, photos, out) =
        (source.join("photo.webp"), work.path().join("in"), work.path().join("out"));
    if probe::role().is_some() || vips(4000, &webp).arg(source.join("photo.png")).status().is_err()
    {
        return;
    }
    fs::create_dir(&photos).unwrap();
    let files = Vec::from_iter((0..50).map(|n| photos.join(format!("{n}.jpg"))));
    files.iter().for_each(|file| _ = fs::copy(source.join("photo.jpg"), file).unwrap());

    let fit = |side| Options::new().fit(Size::new(side, side).unwrap());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    for side in [256, 320] {
        let ours = || {
            _ = fs::remove_dir_all(&out);
            assert_eq!(Thumbnails::new(fit(side)).run(&photos, &out, |_| {}).unwrap().made, 50);
        };
        // It takes its files one after another, so each core gets a process.
        let theirs = || {
            let start =
                |files| vips(side, &work.path().join("%s.jpg")).args(files).spawn().unwrap();
            let children = Vec::from_iter(files.chunks(files.len().div_ceil(cores)).map(start));
            assert!(children.into_iter().all(|mut child| child.wait().unwrap().success()));
        };
        bench
            .job(&format!("bitmap/folder {side}"), 1)
            .with("bitmap", ours)
            .with("vipsthumbnail", theirs)
            .run();
    }
    for file in ["photo.png", "photo.webp"] {
        let (path, out) = (source.join(file), work.path().join("one.jpg"));
        let ours = || bitmap::open(&path)?.decode(&fit(256))?.to_jpeg(<_>::default());
        bench
            .job(&format!("bitmap/one {file}"), 1)
            .with("bitmap", || fs::write(&out, ours().unwrap()).unwrap())
            .with("vipsthumbnail", || {
                assert!(vips(256, &out).arg(&path).status().unwrap().success())
            })
            .run();
    }
}
