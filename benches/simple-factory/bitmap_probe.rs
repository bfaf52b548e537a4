//! The bitmap factory's peak memory, and its time against libjpeg-turbo's.

#[path = "bitmap/photo.rs"]
mod photo;
#[path = "../support/mod.rs"]
mod support;

use std::{hint::black_box, path::Path, process::Command, time::Instant};

use crate::support::probe;

/// Prints the median nanoseconds of a few decodes at 1/8, after one to warm up.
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
print(sorted([decode() for _ in range(6)][1:])[2])";

fn main() {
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
            "bytes",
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
    against_pillow(&folder.join("photo.jpg"));
}

/// In turns, so that a slow spell of the machine falls on both. Without Pillow, records nothing.
fn against_pillow(path: &Path) -> Option<()> {
    let median = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    };
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..9 {
        let output = Command::new("python3").args(["-c", PILLOW]).arg(path).output().ok()?;
        theirs.push(String::from_utf8(output.stdout).ok()?.trim().parse().ok()?);
        let time = |_| {
            let start = Instant::now();
            black_box(photo::ours(path, 8));
            start.elapsed().as_nanos() as f64
        };
        ours.push(median((0..6).map(time).skip(1).collect()));
    }
    probe::record("bitmap/turbo", "bitmap", median(ours), "ns");
    probe::record("bitmap/turbo", "Pillow", median(theirs), "ns");
    Some(())
}
