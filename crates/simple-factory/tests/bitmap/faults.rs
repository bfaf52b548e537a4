//! Files that are cut, damaged, foreign or too large.

use std::io::{self, Read};

use image::ImageFormat;
use simple_factory::bitmap::{self, Density, Error, Format};

use crate::{
    decode,
    pictures::{Jpeg, every_format, jpeg, saved, slopes},
    sampled, straight,
};

/// Holds `file`, cut at many lengths, to being refused or marked. `spare` of its last bytes may go.
pub(crate) fn check_cuts(file: &[u8], spare: usize, step: usize) {
    let whole = decode(file, &sampled(2)).unwrap();
    let near_the_end = file.len().saturating_sub(24)..file.len();
    for len in (12..file.len()).step_by(step).chain(near_the_end) {
        let lenient = decode(&file[..len], &sampled(2).partial(true));
        match decode(&file[..len], &sampled(2)) {
            Ok(bitmap) => {
                assert!(len + spare >= file.len(), "{len} of {} bytes passed", file.len());
                assert_eq!(bitmap.pixels(), whole.pixels());
                assert!(!lenient.unwrap().is_partial());
            }
            Err(Error::Truncated(format)) => {
                assert!(
                    format != Format::Jpeg || len + 2 < file.len(),
                    "only the end marker is gone"
                );
                let bitmap = lenient.unwrap();
                assert!(bitmap.is_partial() && bitmap.size() == whole.size());
            }
            Err(Error::TruncatedHeader(_)) => assert!(lenient.is_err()),
            Err(other) => panic!("{len} of {} bytes: {other}", file.len()),
        }
    }
}

#[test]
fn a_cut_file_is_refused_or_marked() {
    for (format, file) in every_format(&slopes(48, 40)) {
        let spare = match format {
            // The end marker.
            "JPEG" => 2,
            // The last code, the end of the blocks and the trailer.
            "GIF" => 4,
            // The last chunk, two checksums, and the end of the compressed stream.
            "PNG" => 24,
            _ => 0,
        };
        check_cuts(&file, spare, 13);
    }
}

#[test]
fn a_partial_picture_keeps_the_rows_that_arrived() {
    let picture = slopes(200, 200);
    for (index, (format, file)) in every_format(&picture).into_iter().enumerate() {
        let whole = decode(&file, &straight()).unwrap();
        let part = decode(&file[..file.len() * 3 / 4], &straight().partial(true)).unwrap();
        let rows = part.pixels().chunks(800).zip(whole.pixels().chunks(800));
        let kept = rows.clone().filter(|(part, whole)| part == whole).count();
        let blank =
            rows.filter(|(part, _)| part.chunks(4).all(|pixel| pixel[..3] == [0; 3])).count();
        if index == 1 {
            assert!(crate::difference(part.pixels(), whole.pixels()) < 4.0, "progressive");
        } else {
            assert!(kept > 80 && blank > 20 && kept + blank >= 198, "{format}: {kept}, {blank}");
        }
    }
}

#[test]
fn damage_never_unwinds_or_changes_the_promised_size() {
    let mut rng = fastrand::Rng::with_seed(8);
    for (_, file) in every_format(&slopes(24, 24)) {
        let refusals = (0..150).filter(|_| {
            let mut file = file.clone();
            for _ in 0..3 {
                let at = rng.usize(..file.len().min(700));
                file[at] = rng.u8(..);
            }
            decode(&file, &sampled(2).max_pixels(100_000).partial(rng.bool())).is_err()
        });
        assert!(refusals.count() > 0);
    }
}

#[test]
fn other_files_are_named() {
    for (file, name) in [
        (&b""[..], "empty"),
        ("BMW, 你好\n".as_bytes(), "this is text"),
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC"),
        (b"\0\0\0\x1cftypmif1\0\0\0\0mif1avif", "AVIF"),
        (b"II*\0\x08\0\0\0", "TIFF"),
        (b"\0\0\0\x18ftypmp42", "unknown format"),
    ] {
        let message = bitmap::from_bytes(file).unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
    }
}

#[test]
fn limits_are_checked_before_any_pixel() {
    let mut vast = jpeg(&slopes(8, 8), Jpeg::Progressive, 1);
    let frame = vast.windows(2).position(|marker| marker == b"\xff\xc2").unwrap();
    let mut plan = |width: u16, height: u16, options| {
        vast[frame + 5..][..4]
            .copy_from_slice([height, width].map(u16::to_be_bytes).as_flattened());
        bitmap::from_bytes(&vast).unwrap().plan(&options)
    };
    assert!(plan(16_320, 12_240, straight()).is_ok(), "a 200-megapixel photo");
    assert!(matches!(plan(60_000, 60_000, sampled(64)), Err(Error::TooManyPixels { .. })));
    let refusal = plan(60_000, 60_000, sampled(64).max_pixels(u64::MAX));
    assert!(matches!(refusal, Err(Error::TooMuchMemory { .. })));

    let enlarged =
        straight().density(Density::new(1).unwrap()).target_density(Density::new(65_535).unwrap());
    assert!(matches!(plan(8, 8, enlarged.clone()), Err(Error::TooManyPixels { .. })));
    let refusal = plan(60_000, 60_000, enlarged.max_pixels(u64::MAX).max_bytes(u64::MAX));
    assert!(matches!(refusal, Err(Error::TooMuchMemory { .. })));

    let small = jpeg(&slopes(8, 8), Jpeg::Baseline, 1);
    let endless = bitmap::from_reader(small.chain(io::repeat(0))).unwrap();
    let refusal = endless.decode(&straight().max_bytes(1 << 20));
    assert!(matches!(refusal, Err(Error::TooMuchMemory { limit: 1_048_576, .. })));
}

#[test]
fn a_failing_stream_is_not_taken_for_a_cut_file() {
    struct Failing;

    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    let file = saved(slopes(200, 200), ImageFormat::Png);
    let decoder = bitmap::from_reader(file[..file.len() / 2].chain(Failing)).unwrap();
    let failure = decoder.decode(&straight().partial(true));
    assert!(
        matches!(failure, Err(Error::Io(error)) if error.kind() == io::ErrorKind::ConnectionReset)
    );
}
