//! From a bitmap to the bytes of a file. No metadata is written, so no location can leak.

use std::{borrow::Cow, io, panic};

use image::RgbaImage;
use mozjpeg::{ColorSpace, Compress, Marker};

use super::{
    canvas::Pixel,
    error::Error,
    options::{Alpha, Config},
    pixels::Bitmap,
    units::Quality,
};

/// The longest side that libjpeg writes.
const LONGEST_SIDE: u32 = 65_500;

impl Bitmap {
    /// Whether any pixel is less than opaque.
    pub fn has_transparency(&self) -> bool {
        self.alpha.is_some()
            && self.pixels().as_chunks().0.iter().any(|pixel: &Pixel| pixel[3] < 255)
    }

    /// The bytes of a JPEG file. JPEG has no transparency, so the picture is laid on white.
    pub fn to_jpeg(&self, quality: Quality) -> Result<Vec<u8>, Error> {
        jpeg(self, quality, None)
    }

    /// The bytes of a PNG file, in RGBA.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        png(self, None)
    }
}

pub(super) fn jpeg(
    bitmap: &Bitmap,
    quality: Quality,
    comment: Option<&str>,
) -> Result<Vec<u8>, Error> {
    let size = bitmap.size;
    if size.width.max(size.height) > LONGEST_SIDE {
        return Err(Error::TooLongForJpeg { size, limit: LONGEST_SIDE });
    }
    let mut pixels = straight(bitmap);
    if bitmap.has_transparency() {
        pixels.to_mut().as_chunks_mut().0.iter_mut().for_each(lay_on_white);
    }
    let encode = || {
        let mut encoder = Compress::new(ColorSpace::JCS_EXT_RGBA);
        // Its slower searches would take longer than decoding the photo did.
        encoder.set_fastest_defaults();
        encoder.set_optimize_coding(true);
        encoder.set_size(size.width as usize, size.height as usize);
        encoder.set_quality(quality.get().into());
        if quality.get() >= 90 {
            encoder.set_chroma_sampling_pixel_sizes((1, 1), (1, 1));
        }
        let mut encoder = encoder.start_compress(Vec::new())?;
        comment.inspect(|text| encoder.write_marker(Marker::COM, text.as_bytes()));
        encoder.write_scanlines(&pixels)?;
        encoder.finish()
    };
    // libjpeg reports a fault, such as having no memory, by unwinding.
    Ok(panic::catch_unwind(encode).map_err(|_| io::Error::other("the JPEG encoder gave up"))??)
}

pub(super) fn png(bitmap: &Bitmap, comment: Option<&str>) -> Result<Vec<u8>, Error> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, bitmap.size.width, bitmap.size.height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    let write = || {
        if let Some(text) = comment {
            encoder.add_text_chunk("Comment".to_owned(), text.to_owned())?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&straight(bitmap))?;
        writer.finish()
    };
    write().map_err(io::Error::from)?;
    Ok(file)
}

/// RGBA with straight alpha, which is copied only if it has to be converted.
fn straight(bitmap: &Bitmap) -> Cow<'_, [u8]> {
    match bitmap.config == Config::Rgba8888 && bitmap.alpha != Some(Alpha::Premultiplied) {
        true => bitmap.pixels().into(),
        false => RgbaImage::from(bitmap.clone()).into_raw().into(),
    }
}

fn lay_on_white([red, green, blue, alpha]: &mut Pixel) {
    for colour in [red, green, blue] {
        *colour = 255 - ((u16::from(255 - *colour) * u16::from(*alpha) + 127) / 255) as u8;
    }
}
