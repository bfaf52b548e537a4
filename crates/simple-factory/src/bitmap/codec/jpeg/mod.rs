//! JPEG has three codecs. Our own shrinks an ordinary file by 4 or 8, zune-jpeg is quickest on a
//! whole, ordinary photo, and libjpeg reads everything else.

mod markers;
mod outline;
mod walk;

use std::{borrow::Cow, thread};

use mozjpeg::{ColorSpace, Decompress};
use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace, options::DecoderOptions},
};

use self::{
    markers::Header,
    outline::{Outline, Scan},
    walk::{Flaw, Stop, Walk},
};
use super::{Codec, Ending, Fault, Job};
use crate::bitmap::{
    bounds::{Bounds, Format},
    canvas::{Canvas, Pixel},
    color::Inks,
    input::Input,
    plan::Plan,
    units::Size,
};

/// Checking a file of this many bytes takes far longer than starting a thread.
const WORTH_A_THREAD: usize = 256 << 10;

pub(in crate::bitmap) struct Jpeg(Header);

impl Jpeg {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        Header::read(input).map(Self)
    }
}

impl Codec for Jpeg {
    fn bounds(&self) -> Bounds {
        Bounds {
            format: Format::Jpeg,
            stored: self.0.size,
            orientation: self.0.orientation,
            has_alpha: false,
            is_gray: self.0.components.len() == 1,
        }
    }

    fn profile(&self) -> Option<&[u8]> {
        self.0.profile.as_deref()
    }

    fn is_cmyk(&self) -> bool {
        self.0.components.len() == 4
    }

    fn memory(&self, _: &Plan) -> u128 {
        let Size { width, height } = self.0.size;
        // With several scans, libjpeg holds every coefficient until the last. Our own codec needs
        // less, but only the scans tell whether it can be used.
        let rows = if self.0.single_scan { height.min(64) } else { height };
        u128::from(width) * u128::from(rows) * 2 * self.0.components.len() as u128
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let Job { input, canvas, divisor, partial, inks } = job;
        let header = &self.0;
        let Outline { scans, usable, has_end_marker } = Outline::read(header, input.all()?)?;
        let mut paint = |rows: usize| self.paint(usable, divisor, rows, inks, canvas);
        let Some(scans) = &scans else {
            paint(usize::MAX)?;
            return Ok(if has_end_marker { Ending::Whole } else { Ending::Cut });
        };

        let is_complete =
            self.has_all(scans, |scan| if scan.shift == 0 { scan.last + 1 } else { 0 }, 64);
        // A file may leave out fine detail, but then it ends as a file should.
        let has_enough = is_complete || has_end_marker && self.has_all(scans, |_| 1, 1);
        let check = || Walk::check(header, scans);
        let stop = if walk::can_shrink(header, divisor) {
            let is_suspect = !(is_complete && has_end_marker);
            Walk::shrink(header, scans, divisor, is_suspect, &mut |row| canvas.push(row))?
        } else if partial || !has_enough || usable.len() < WORTH_A_THREAD {
            let stop = check()?;
            match stop {
                _ if !partial && (stop.is_some() || !has_enough) => {}
                // With several scans, the earlier ones cover the whole picture, if coarsely.
                Some(Stop { rows, .. }) if header.single_scan => paint(rows / divisor as usize)?,
                _ => paint(usize::MAX)?,
            }
            stop
        } else {
            let (stop, painted) = beside(&check, || paint(usize::MAX));
            stop?.map_or(painted.map(|()| None), |stop| Ok(Some(stop)))?
        };
        match stop {
            Some(Stop { flaw: Flaw::Garbled, .. }) if !partial => Err("its data is garbled".into()),
            None if has_enough => Ok(Ending::Whole),
            _ => Ok(Ending::Cut),
        }
    }
}

impl Jpeg {
    /// Whether the scans give each component its first `terms` coefficients. A scan gives those
    /// from its own first up to `end`.
    fn has_all(&self, scans: &[Scan<'_>], end: fn(&Scan<'_>) -> usize, terms: u32) -> bool {
        (0..self.0.components.len()).all(|component| {
            let own =
                scans.iter().filter(|scan| scan.members.iter().any(|m| m.component == component));
            let given = own.flat_map(|scan| scan.first..end(scan));
            given.fold(0_u64, |bits, term| bits | 1 << term).trailing_ones() >= terms
        })
    }

    /// Has zune-jpeg or libjpeg paint at most `limit` rows.
    fn paint(
        &self,
        file: &[u8],
        divisor: u32,
        limit: usize,
        inks: &Inks,
        canvas: &mut Canvas<'_>,
    ) -> Result<(), Fault> {
        if limit == usize::MAX && self.paint_quickly(file, canvas) {
            return Ok(());
        }
        let mut decoder = Decompress::new_mem(file)?;
        decoder.scale((8 / divisor) as u8);
        let space = if self.is_cmyk() { ColorSpace::JCS_CMYK } else { ColorSpace::JCS_EXT_RGBA };
        let mut decoder = decoder.to_colorspace(space)?;
        let mut row: Vec<Pixel> = vec![[0; 4]; decoder.width()];
        for _ in 0..decoder.height().min(limit) {
            decoder.read_scanlines_into(row.as_flattened_mut())?;
            if self.is_cmyk() {
                inks.to_rgb(&mut row);
            }
            canvas.push(&row);
        }
        Ok(())
    }

    /// Has zune-jpeg paint the picture at full size, or returns `false` to leave it to libjpeg.
    fn paint_quickly(&self, file: &[u8], canvas: &mut Canvas<'_>) -> bool {
        let sampling = Vec::from_iter(self.0.components.iter().map(|c| (c.across, c.down)));
        let is_ordinary = matches!(sampling[..], [(1, 1) | (2, 1) | (2, 2), (1, 1), (1, 1)])
            && self.0.single_scan
            && self.0.is_ycbcr;
        // On a small picture there is nothing to win, and its edges are most of it.
        let is_large = self.0.size.width.min(self.0.size.height) >= 256;
        let options = DecoderOptions::default()
            .jpeg_set_out_colorspace(colorspace::ColorSpace::RGBA)
            .set_strict_mode(true)
            .set_max_width(usize::MAX)
            .set_max_height(usize::MAX);
        let Some(pixels) = canvas.unscaled(self.0.size).filter(|_| is_ordinary && is_large) else {
            return false;
        };
        // It needs the end marker to finish the last row.
        let end = [0xff, markers::END_OF_IMAGE];
        let file =
            if file.ends_with(&end) { Cow::from(file) } else { [file, &end].concat().into() };
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&*file), options);
        decoder.decode_headers().is_ok()
            && decoder.input_colorspace() == Some(colorspace::ColorSpace::YCbCr)
            && decoder.output_buffer_size() == Some(pixels.len() * 4)
            && decoder.decode_into(pixels.as_flattened_mut()).is_ok()
    }
}

/// Runs `other` on a thread of its own while this one runs `own`, or afterwards if there is no thread.
fn beside<A: Send, B>(other: &(impl Fn() -> A + Sync), own: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let thread = thread::Builder::new().spawn_scoped(scope, other);
        let own = own();
        (thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(other), own)
    })
}
