//! JPEG has two codecs: libjpeg, which can shrink as it decodes and reads every kind of file, and
//! zune-jpeg, which is quicker on a whole, ordinary photo.

mod markers;

use std::{
    hash::{DefaultHasher, Hasher},
    io::{BufRead, Read},
};

use mozjpeg::{ColorSpace, Decompress};
use zune_jpeg::{
    JpegDecoder,
    zune_core::{bytestream::ZCursor, colorspace, options::DecoderOptions},
};

use self::markers::{End, Header};
use super::{Codec, Ending, Fault, Job};
use crate::bitmap::{
    bounds::{Bounds, Format},
    canvas::{Canvas, Pixel},
    input::Input,
    plan::Plan,
    units::Size,
};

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

    fn memory(&self, _: &Plan) -> u128 {
        let Size { width, height } = self.0.size;
        // With several scans, every coefficient is held until the last.
        let rows = if self.0.single_scan { height.min(64) } else { height };
        u128::from(width) * u128::from(rows) * 2 * self.0.components.len() as u128
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let mut file = job.input.all()?;
        let (mut ending, mut real_rows) = (Ending::Whole, usize::MAX);
        match self.0.end(file)? {
            End::Marked if self.paint_quickly(file, job.canvas) => return Ok(Ending::Whole),
            End::Marked => {}
            End::Open { usable, has_all_scans } => {
                file = &file[..usable];
                let made_up = if has_all_scans { self.first_made_up_row(file)? } else { Some(0) };
                if let Some(row) = made_up {
                    ending = Ending::Cut;
                    // Earlier scans cover the whole picture, if coarsely.
                    if self.0.single_scan {
                        real_rows = row / job.divisor as usize;
                    }
                }
            }
        }
        if ending == Ending::Whole || job.partial {
            self.rows(file, job.divisor, real_rows, |row| job.canvas.push(row))?;
        }
        Ok(ending)
    }
}

impl Jpeg {
    /// Has zune-jpeg paint the picture at full size, or returns `false` to leave it to libjpeg.
    fn paint_quickly(&self, file: &[u8], canvas: &mut Canvas<'_>) -> bool {
        let sampling: Vec<_> =
            self.0.components.iter().map(|component| component.sampling).collect();
        let is_ordinary =
            matches!(sampling[..], [0x11 | 0x21 | 0x22, 0x11, 0x11]) && self.0.single_scan;
        // On a small picture there is nothing to win, and its edges are most of it.
        let is_large = self.0.size.width.min(self.0.size.height) >= 256;
        let options = DecoderOptions::default()
            .jpeg_set_out_colorspace(colorspace::ColorSpace::RGBA)
            .set_strict_mode(true)
            .set_max_width(usize::MAX)
            .set_max_height(usize::MAX);
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(file), options);
        canvas.unscaled(self.0.size).is_some_and(|pixels| {
            is_ordinary
                && is_large
                && decoder.decode_headers().is_ok()
                && decoder.input_colorspace() == Some(colorspace::ColorSpace::YCbCr)
                && decoder.output_buffer_size() == Some(pixels.len() * 4)
                && decoder.decode_into(pixels.as_flattened_mut()).is_ok()
        })
    }

    /// libjpeg makes up whatever a file lacks, and does not say so. But if any row depends on
    /// bytes beyond the end, then adding some changes it.
    fn first_made_up_row(&self, file: &[u8]) -> Result<Option<usize>, Fault> {
        let hashes = |tail: &[u8]| {
            let mut hashes = Vec::new();
            self.rows(file.chain(tail), 1, usize::MAX, |row| {
                let mut hasher = DefaultHasher::new();
                hasher.write(row.as_flattened());
                hashes.push(hasher.finish());
            })?;
            Ok::<_, Fault>(hashes)
        };
        let bare = hashes(&[])?;
        for filler in [0xb6, 0x49] {
            // With restart markers, in case the file was cut just before one.
            let tail = (0xd0..=0xd7)
                .flat_map(|restart| [[filler; 64].as_slice(), &[0xff, restart]].concat());
            let padded = hashes(&tail.chain([filler; 64]).collect::<Vec<_>>())?;
            if let Some(row) = bare.iter().zip(padded).position(|(&a, b)| a != b) {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// Has libjpeg decode at most `limit` rows.
    fn rows(
        &self,
        file: impl BufRead,
        divisor: u32,
        limit: usize,
        mut each: impl FnMut(&[Pixel]),
    ) -> Result<(), Fault> {
        let mut decoder = Decompress::new_reader(file)?;
        decoder.scale((8 / divisor) as u8);
        let is_cmyk = self.0.components.len() == 4;
        let space = if is_cmyk { ColorSpace::JCS_CMYK } else { ColorSpace::JCS_EXT_RGBA };
        let mut decoder = decoder.to_colorspace(space)?;
        let mut row: Vec<Pixel> = vec![[0; 4]; decoder.width()];
        for _ in 0..decoder.height().min(limit) {
            decoder.read_scanlines_into(row.as_flattened_mut())?;
            if is_cmyk {
                row.iter_mut().for_each(from_cmyk);
            }
            each(&row);
        }
        Ok(())
    }
}

/// Files store inks inverted, as Photoshop does: 255 is none.
fn from_cmyk(pixel: &mut Pixel) {
    let [cyan, magenta, yellow, black] = pixel.map(u16::from);
    let light = |ink: u16| ((ink * black + 127) / 255) as u8;
    *pixel = [light(cyan), light(magenta), light(yellow), 255];
}
