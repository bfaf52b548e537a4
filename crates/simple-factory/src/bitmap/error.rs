use std::{io, path::PathBuf};

use super::{
    bounds::Format,
    units::{InvalidValue, Size},
};

const FORMATS: &str = "JPEG, PNG, GIF, WebP or BMP";

/// Why a picture could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Opening or reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A size or a density is not valid.
    #[error(transparent)]
    Invalid(#[from] InvalidValue),
    /// There is not one byte.
    #[error("the file is empty")]
    Empty,
    /// The content is of no supported format.
    #[error("this is {found}; a picture must be {FORMATS}")]
    Unsupported {
        /// What it seems to be.
        found: &'static str,
    },
    /// The file ends before its header does, so not even a partial picture can be had.
    #[error("the {0} is cut off in its header")]
    TruncatedHeader(Format),
    /// The file ends early, after its header. See [`Options::partial`](super::Options::partial).
    #[error("the {0} is cut off")]
    Truncated(Format),
    /// The codec refused the content.
    #[error("the {format} is damaged, or of a kind that is not supported: {cause}")]
    Damaged {
        /// The file's format.
        format: Format,
        /// What the codec said.
        cause: String,
    },
    /// The picture, as stored or as scaled, is over [`Options::max_pixels`](super::Options::max_pixels).
    #[error("a picture of {size} is too large: the limit is {limit} pixels")]
    TooManyPixels {
        /// The size that was refused.
        size: Size,
        /// The limit.
        limit: u64,
    },
    /// The work is over [`Options::max_bytes`](super::Options::max_bytes).
    #[error("decoding would take at least {needed} bytes of memory: the limit is {limit}")]
    TooMuchMemory {
        /// An estimate of what it takes.
        needed: u64,
        /// The limit.
        limit: u64,
    },
    /// The system would not give this many bytes.
    #[error("the system has no {0} bytes of memory to spare")]
    OutOfMemory(u64),
    /// The bitmap to decode into is too small. It was left as it was.
    #[error("the bitmap has room for {capacity} bytes, and the picture needs {needed}")]
    BitmapTooSmall {
        /// The bytes that the picture needs.
        needed: usize,
        /// The bytes that the bitmap has.
        capacity: usize,
    },
    /// No density bucket holds the resource.
    #[error("no density bucket in {folder:?} has a picture called {name:?}")]
    NoResource {
        /// The folder of buckets.
        folder: PathBuf,
        /// The name asked for.
        name: String,
    },
}
