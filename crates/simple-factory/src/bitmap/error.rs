use std::{io, path::PathBuf};

use super::{
    bounds::Format,
    units::{InvalidValue, Size},
};

const FORMATS: &str = "JPEG, PNG, GIF, WebP or BMP";

/// Why a picture could not be read or written.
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
    /// The data after the header ends before the picture does. See [`Options::partial`](super::Options::partial).
    #[error("the {0} is cut off, or part of it is missing")]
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
    /// A side is longer than a JPEG's can be.
    #[error("a picture of {size} cannot be a JPEG, whose sides are at most {limit} pixels")]
    TooLongForJpeg {
        /// The bitmap's size.
        size: Size,
        /// The longest side.
        limit: u32,
    },
    /// A thumbnail or its folder could not be written.
    #[error("cannot write {}", path.display())]
    Write {
        /// What was to be written.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
    /// A thumbnail's name is taken by another file, which was left as it was.
    #[error("{} is in the way, and is not a thumbnail from an earlier run; move it, or choose another folder", .0.display())]
    InTheWay(PathBuf),
    /// The thumbnails were to go into the pictures' own folder.
    #[error("the thumbnails need a folder other than the pictures' own")]
    SameFolder,
    /// No density bucket holds the resource.
    #[error("no density bucket in {folder:?} has a picture called {name:?}")]
    NoResource {
        /// The folder of buckets.
        folder: PathBuf,
        /// The name asked for.
        name: String,
    },
}
