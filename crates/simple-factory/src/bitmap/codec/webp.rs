use std::io::{BufRead, Cursor, Seek};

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

/// Where an extended file has its flags, and those that promise metadata after the pixels.
const FLAGS: usize = 20;
const EXIF_AND_XMP: u8 = 0b1100;

pub(in crate::bitmap) struct WebP(Bounds);

impl WebP {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        // The codec looks for every chunk of an extended file, and the orientation comes last.
        if !is_extended(input.head()?) {
            return Self::read(input);
        }
        match input.all()? {
            file if is_cut(file) => Self::read(Cursor::new(mended(file, &[], 0)))
                .map_err(|_| Error::Truncated(Format::WebP).into()),
            file => Self::read(Cursor::new(file)),
        }
    }

    fn read(file: impl BufRead + Seek) -> Result<Self, Fault> {
        let mut decoder = WebPDecoder::new(file)?;
        decoder.set_memory_limit(16 << 20);
        let (width, height) = decoder.dimensions();
        let exif = decoder.exif_metadata().ok().flatten();
        Ok(Self(Bounds {
            format: Format::WebP,
            stored: Size::new(width, height)?,
            orientation: exif.as_deref().map(Orientation::from_exif).unwrap_or_default(),
            has_alpha: decoder.has_alpha(),
            is_gray: false,
        }))
    }
}

impl Codec for WebP {
    fn bounds(&self) -> Bounds {
        self.0
    }

    fn memory(&self, plan: &Plan) -> u128 {
        // A frame and an animation's canvas, or what it takes to save a cut file.
        painting(plan) + u128::from(plan.decoded.area()) * 12
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let file = job.input.all()?;
        if !is_cut(file) {
            job.canvas.paint(|pixels| paint(file, pixels))??;
            return Ok(Ending::Whole);
        }
        if job.partial {
            // The codec gives all or nothing. So the file is continued in two ways, and
            // the rows on which both agree are the real ones.
            let padding = self.0.stored.area() as usize * 4 + 64;
            let mut other = zeroed(self.0.stored.area())?;
            job.canvas.paint(|pixels| {
                let first = paint(&mended(file, &[], padding), pixels);
                let both =
                    first.and_then(|()| paint(&mended(file, &[0xa5; 4], padding), &mut other));
                let same =
                    pixels.iter().zip(&other).take_while(|(a, b)| both.is_ok() && a == b).count();
                pixels[same - same % self.0.stored.width as usize..].fill([0; 4]);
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
        *flags &= !EXIF_AND_XMP;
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
