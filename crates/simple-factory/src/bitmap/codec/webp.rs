use std::{
    borrow::Cow,
    io::{BufRead, Cursor, Seek},
    iter,
};

use image_webp::WebPDecoder;

use super::{Codec, Ending, Fault, Job, painting};
use crate::bitmap::{
    bounds::{Bounds, Format, Orientation},
    canvas::{Pixel, widen, zeroed},
    error::Error,
    input::Input,
    plan::Plan,
    units::Size,
};

/// Where an extended file has its flags, and those that promise alpha, and metadata after the pixels.
const FLAGS: usize = 20;
const ALPHA: u8 = 0b1_0000;
const EXIF: u8 = 0b1000;
const XMP: u8 = 0b100;

pub(in crate::bitmap) struct WebP {
    bounds: Bounds,
    profile: Option<Vec<u8>>,
}

impl WebP {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        // The codec looks for every chunk of an extended file, and the orientation comes last.
        if !is_extended(input.head()?) {
            return Self::read(input);
        }
        match input.all()? {
            file if is_cut(file) => Self::read(Cursor::new(mended(file, &[], 0)))
                .map_err(|_| Error::Truncated(Format::WebP).into()),
            file => Self::read(Cursor::new(with_true_flags(file))),
        }
    }

    fn read(file: impl BufRead + Seek) -> Result<Self, Fault> {
        let mut decoder = WebPDecoder::new(file)?;
        decoder.set_memory_limit(16 << 20);
        let (width, height) = decoder.dimensions();
        let exif = decoder.exif_metadata().ok().flatten();
        let bounds = Bounds {
            format: Format::WebP,
            stored: Size::new(width, height)?,
            orientation: exif.as_deref().map(Orientation::from_exif).unwrap_or_default(),
            has_alpha: decoder.has_alpha(),
            is_gray: false,
        };
        Ok(Self { bounds, profile: decoder.icc_profile().ok().flatten() })
    }
}

impl Codec for WebP {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn profile(&self) -> Option<&[u8]> {
        self.profile.as_deref()
    }

    fn memory(&self, plan: &Plan) -> u128 {
        // A frame and an animation's canvas, or what it takes to save a cut file.
        painting(plan) + u128::from(plan.decoded.area()) * 12
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let file = job.input.all()?;
        if !is_cut(file) {
            job.canvas.paint(|pixels| paint(&with_true_flags(file), pixels))??;
            return Ok(Ending::Whole);
        }
        if job.partial {
            // The codec gives all or nothing. So the file is continued in two ways, and
            // the rows on which both agree are the real ones.
            let padding = self.bounds.stored.area() as usize * 4 + 64;
            let mut other = zeroed(self.bounds.stored.area())?;
            job.canvas.paint(|pixels| {
                let first = paint(&mended(file, &[], padding), pixels);
                let both =
                    first.and_then(|()| paint(&mended(file, &[0xa5; 4], padding), &mut other));
                let same =
                    pixels.iter().zip(&other).take_while(|(a, b)| both.is_ok() && a == b).count();
                pixels[same - same % self.bounds.stored.width as usize..].fill([0; 4]);
            })?;
        }
        Ok(Ending::Cut)
    }
}

fn paint(file: &[u8], pixels: &mut [Pixel]) -> Result<(), Fault> {
    let mut decoder = WebPDecoder::new(Cursor::new(file))?;
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let len = pixels.len() * channels;
    decoder.read_image(&mut pixels.as_flattened_mut()[..len])?;
    widen(pixels, channels);
    Ok(())
}

fn is_extended(file: &[u8]) -> bool {
    file.get(12..16) == Some(b"VP8X")
}

/// The codec believes an extended file's flags, and browsers do not. Tools that strip metadata leave
/// its flag set, and an animation whose first frame is small is clear around it, whatever the flag.
fn with_true_flags(file: &[u8]) -> Cow<'_, [u8]> {
    let mut file = Cow::from(file);
    if is_extended(&file) && file.get(FLAGS).is_some_and(|&flags| flags != true_flags(&file)) {
        file.to_mut()[FLAGS] = true_flags(&file);
    }
    file
}

fn true_flags(file: &[u8]) -> u8 {
    let chunks = iter::successors(file.get(12..), |chunk| {
        chunk.get(usize::try_from(declared_len(chunk).next_multiple_of(2)).ok()?.max(8)..)
    });
    let find = |name: &[u8]| chunks.clone().find(|chunk| chunk.starts_with(name));
    let absent = |name, flag| if find(name).is_none() { flag } else { 0 };
    // Both give a width and a height in the same way.
    let is_small = find(b"ANMF").is_some_and(|frame| frame.get(14..20) != file.get(24..30));
    file[FLAGS] & !absent(b"EXIF", EXIF) & !absent(b"XMP ", XMP) | if is_small { ALPHA } else { 0 }
}

fn declared_len(file: &[u8]) -> u64 {
    file.as_chunks().0.get(1).map_or(0, |&size| u64::from(u32::from_le_bytes(size)) + 8)
}

fn is_cut(file: &[u8]) -> bool {
    (file.len() as u64) < declared_len(file)
}

/// A cut file that goes on with `filler` and zeros, `padding` bytes in all. The chunks that were
/// cut end where it now does, and the promise of metadata after them is gone.
fn mended(file: &[u8], filler: &[u8], padding: usize) -> Vec<u8> {
    let mut mended = [file, filler].concat();
    mended.resize((file.len() + padding).next_multiple_of(2), 0);
    if let Some(flags) = mended.get_mut(FLAGS).filter(|_| is_extended(file)) {
        *flags = true_flags(file) & !(EXIF | XMP);
    }
    let mut start = 0;
    while let Some(chunk) = file.get(start..).filter(|chunk| chunk.len() >= 8) {
        if !is_cut(chunk) {
            start += declared_len(chunk).next_multiple_of(2) as usize;
            continue;
        }
        let size = u32::try_from(mended.len() - start - 8).unwrap_or(u32::MAX - 1);
        mended[start + 4..start + 8].copy_from_slice(&size.to_le_bytes());
        // These two hold further chunks, after a header of their own.
        start += match &chunk[..4] {
            b"RIFF" => 12,
            b"ANMF" => 24,
            _ => break,
        };
    }
    mended
}
