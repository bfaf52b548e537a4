//! Thumbnails of a folder of real photos, against vipsthumbnail.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
    slice,
    time::Duration,
};

use simple_factory::bitmap::{Options, Size, Thumbnails};
use support::Bench;

fn main() {
    support::run(&[thumbnails]);
}

fn thumbnails(bench: &mut Bench) {
    let photos = env::var_os("PATTERNS_PHOTOS").expect("PATTERNS_PHOTOS names a folder of JPEGs");
    let (photos, work) = (Path::new(&photos), tempfile::tempdir().unwrap());
    let out = &work.path().join("out");
    for side in [256, 320, 1024] {
        compare(bench, &format!("JPEG, within {side} pixels"), photos, side, out);
    }
    let webp = &work.path().join("webp");
    fs::create_dir(webp).unwrap();
    vips(&files(photos), "100000>", &webp.join("%s.webp"));
    compare(bench, "lossy WebP, within 256 pixels", webp, 256, out);
}

fn compare(bench: &mut Bench, row: &str, photos: &Path, side: u32, out: &Path) {
    let (sources, options) = (files(photos), Options::new().fit(Size::new(side, side).unwrap()));
    let timed = |make: &dyn Fn(), count: usize| {
        _ = fs::remove_dir_all(out);
        fs::create_dir(out).unwrap();
        let start = processor_time();
        make();
        assert_eq!(files(out).len(), count);
        processor_time() - start
    };
    let (size, name) = (format!("{side}x{side}>"), out.join("%s.jpg[Q=80,strip]"));
    // `bitmap` runs in this process, so vips is not charged for starting one of its own.
    let speck = out.with_file_name("speck.jpg");
    vips(&sources[..1], "16x16", &out.with_file_name("speck.jpg[strip]"));
    let theirs = || {
        let start_up = timed(&|| vips(slice::from_ref(&speck), &size, &name), 1);
        timed(&|| vips(&sources, &size, &name), sources.len()).saturating_sub(start_up)
    };
    let ours = || _ = Thumbnails::new(options.clone()).run(photos, out, |_| {}).unwrap();
    bench
        .job(&format!("thumbnails/{row}"), sources.len())
        .seconds(10)
        .with_own_clock("vipsthumbnail", theirs)
        .with_own_clock("bitmap", || timed(&ours, sources.len()))
        .run();
}

fn vips(sources: &[PathBuf], size: &str, out: &Path) {
    let mut vips = Command::new("vipsthumbnail");
    vips.args(["--size", size, "-o"]).arg(out).args(sources);
    assert!(vips.status().expect("vipsthumbnail is installed").success());
}

fn files(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// What this process and its finished children have used, on all cores.
fn processor_time() -> Duration {
    let stat = fs::read_to_string("/proc/self/stat").expect("processor time needs Linux");
    let ticks = stat.rsplit_once(") ").unwrap().1.split(' ').skip(11).take(4);
    Duration::from_millis(10 * ticks.map(|ticks| ticks.parse::<u64>().unwrap()).sum::<u64>())
}
