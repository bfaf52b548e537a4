//! The bitmap factory's peak memory, and its time against libjpeg-turbo's.

#[path = "bitmap/photo.rs"]
mod photo;

use std::{hint::black_box, path::Path, process::Command, time::Duration};

use support::{Bench, Unit, probe};

/// Prints the nanoseconds of a decode at 1/8, after one to warm up.
const PILLOW: &str = "
import sys, time
from PIL import Image
def decode():
    start = time.perf_counter_ns()
    picture = Image.open(sys.argv[1])
    picture.draft('RGB', (500, 375))
    picture.load()
    assert picture.size == (500, 375)
    return time.perf_counter_ns() - start
decode()
print(decode())";

fn main() {
    support::run(&[memory, against_pillow]);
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
    photo::write_jpeg(&folder.join("photo.jpg"));
    photo::picture(photo::SIZE).save(folder.join("photo.png")).unwrap();
    photo::picture((photo::SIZE.0, photo::SIZE.1 * 4)).save(folder.join("tall.png")).unwrap();
    for file in ["photo.jpg", "photo.png", "tall.png"] {
        for name in ["bitmap", "image"] {
            probe::spawn(&format!("{file} {name}"));
        }
    }
}

/// Without Pillow, it records nothing.
fn against_pillow(bench: &mut Bench) {
    let path = &Path::new(env!("CARGO_TARGET_TMPDIR")).join("photo.jpg");
    let pillow = || {
        let output = Command::new("python3").args(["-c", PILLOW]).arg(path).output().ok()?;
        Some(Duration::from_nanos(String::from_utf8(output.stdout).ok()?.trim().parse().ok()?))
    };
    if probe::role().is_none() && pillow().is_some() {
        bench
            .job("bitmap/turbo", 1)
            .seconds(8)
            .with("bitmap", || photo::ours(path, 8))
            .with_own_clock("Pillow", || pillow().expect("it ran before"))
            .run();
    }
}
