//! Android's `BitmapFactory`: hand it any picture, and it picks the decoder by content. It
//! shrinks a JPEG or a plain PNG while it decodes, so their thumbnails never need all the pixels in
//! memory. [`Thumbnails`] does a whole folder.
//!
//! ```no_run
//! use simple_factory::bitmap::{self, Options, Quality, Size};
//!
//! let photo = bitmap::open("photo.jpg")?;          // reads the header only
//! let upright = photo.bounds().size();
//! let thumbnail = photo.decode(&Options::new().fit(Size::new(320, 320)?))?;
//! assert!(thumbnail.size().width() <= upright.width().min(320));
//! std::fs::write("small.jpg", thumbnail.to_jpeg(Quality::default())?)?;
//! # Ok::<(), bitmap::Error>(())
//! ```
//!
//! Unlike Android, EXIF orientation is applied, every failure is an [`Error`], and a cut-off file
//! is refused unless [`Options::partial`] is set. Colours are converted to sRGB.
//!
//! The JPEG codec reports a fault by unwinding, which is caught here. That needs
//! `panic = "unwind"`, the default: under `panic = "abort"` a damaged JPEG ends the process.

mod bounds;
mod canvas;
mod codec;
mod color;
mod decoder;
mod encode;
mod error;
mod finish;
mod input;
mod options;
mod pixels;
mod plan;
mod resource;
mod thumbs;
mod units;

use std::{fs::File, io::Read, path::Path};

pub use self::{
    bounds::{Bounds, Format, Orientation},
    decoder::Decoder,
    error::Error,
    options::{Alpha, Config, Options},
    pixels::Bitmap,
    plan::Plan,
    thumbs::{Step, Tally, Thumbnails},
    units::{Density, InvalidValue, Quality, SampleSize, Size},
};
use self::{
    codec::{Bmp, Codec, Gif, Jpeg, Png, WebP, guarded},
    input::Input,
};

/// Reads the header of the picture at `path`.
pub fn open(path: impl AsRef<Path>) -> Result<Decoder<'static>, Error> {
    from_reader(File::open(path)?)
}

/// Reads the header of a picture from a stream, which need not seek. The [`Decoder`] can go on to
/// its pixels.
pub fn from_reader<'a>(stream: impl Read + Send + 'a) -> Result<Decoder<'a>, Error> {
    pick(Input::stream(Box::new(stream)))
}

/// Reads the header of a picture in memory, without copying it.
pub fn from_bytes(bytes: &[u8]) -> Result<Decoder<'_>, Error> {
    pick(Input::bytes(bytes))
}

/// Reads the header of the resource `name` (`logo`, or `mipmap/logo`), from whichever of the
/// density buckets in `folder` suits the `screen` best. It then decodes at the screen's density.
pub fn from_resource(
    folder: impl AsRef<Path>,
    name: &str,
    screen: Density,
) -> Result<Decoder<'static>, Error> {
    let (path, density) = resource::find(folder.as_ref(), name, screen)?;
    Ok(open(path)?.with_densities(density, screen))
}

/// The factory.
fn pick(mut input: Input<'_>) -> Result<Decoder<'_>, Error> {
    let format = match input.head()? {
        [] => return Err(Error::Empty),
        head => Format::of(head).map_err(|found| Error::Unsupported { found })?,
    };
    let codec = guarded(format, &mut input, |input| -> Result<Box<dyn Codec>, _> {
        Ok(match format {
            Format::Jpeg => Box::new(Jpeg::new(input)?),
            Format::Png => Box::new(Png::new(input)?),
            Format::Gif => Box::new(Gif::new(input)?),
            Format::WebP => Box::new(WebP::new(input)?),
            Format::Bmp => Box::new(Bmp::new(input)?),
        })
    });
    let codec = codec.map_err(|error| match error {
        Error::Truncated(format) => Error::TruncatedHeader(format),
        other => other,
    })?;
    Ok(Decoder::new(input, codec))
}
