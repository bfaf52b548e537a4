//! What a picture's first bytes tell.

use std::fmt;

use super::units::Size;

/// What the header says about a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub(super) format: Format,
    pub(super) stored: Size,
    pub(super) orientation: Orientation,
    pub(super) has_alpha: bool,
    pub(super) is_gray: bool,
}

impl Bounds {
    /// The size when upright.
    pub fn size(&self) -> Size {
        self.orientation.turn(self.stored)
    }

    /// The size as stored, before any turning.
    pub fn stored_size(&self) -> Size {
        self.stored
    }

    /// The format, which also gives the MIME type.
    pub fn format(&self) -> Format {
        self.format
    }

    /// What makes the stored picture upright.
    pub fn orientation(&self) -> Orientation {
        self.orientation
    }

    /// Whether the picture can have pixels that are not opaque.
    pub fn has_alpha(&self) -> bool {
        self.has_alpha
    }
}

/// A supported file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Baseline or progressive, in grey, colour or CMYK.
    Jpeg,
    /// Of any depth; 16 bits are cut to 8.
    Png,
    /// The first frame.
    Gif,
    /// Lossy or lossless; of an animation, the first frame.
    WebP,
    /// Windows bitmaps, and those of OS/2 1.x.
    Bmp,
}

impl Format {
    /// The MIME type, such as `image/jpeg`.
    pub fn mime(self) -> &'static str {
        match self {
            Self::Jpeg => "image/jpeg",
            Self::Png => "image/png",
            Self::Gif => "image/gif",
            Self::WebP => "image/webp",
            Self::Bmp => "image/bmp",
        }
    }

    /// The format of a file that starts with `head`, or else what it is instead.
    pub(super) fn of(head: &[u8]) -> Result<Self, &'static str> {
        let at =
            |offset: usize, mark: &[u8]| head.get(offset..).is_some_and(|h| h.starts_with(mark));
        let has_brand = |brands: &[&[u8; 4]]| {
            at(4, b"ftyp") && head.as_chunks().0.iter().any(|brand| brands.contains(&brand))
        };
        let is_text = !head.iter().any(|&byte| byte < b' ' && !byte.is_ascii_whitespace());
        match head {
            [0xff, 0xd8, ..] => Ok(Self::Jpeg),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            _ if at(0, b"GIF87a") || at(0, b"GIF89a") => Ok(Self::Gif),
            _ if at(0, b"RIFF") && at(8, b"WEBP") => Ok(Self::WebP),
            // Text can start with these two letters as well.
            [b'B', b'M', ..] if !is_text => Ok(Self::Bmp),
            _ if has_brand(&[b"avif", b"avis"]) => Err("AVIF, which is not supported"),
            _ if has_brand(&[b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1"]) => {
                Err("HEIC, which is not supported")
            }
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
                Err("TIFF, which is not supported")
            }
            _ if at(0, b"\xff\x0a") || at(4, b"JXL ") => Err("JPEG XL, which is not supported"),
            _ if at(0, b"%PDF") => Err("a PDF"),
            _ if is_text || at(0, b"\xff\xfe") || at(0, b"\xfe\xff") => Err("text"),
            _ => Err("of an unknown format"),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Jpeg => "JPEG",
            Self::Png => "PNG",
            Self::Gif => "GIF",
            Self::WebP => "WebP",
            Self::Bmp => "BMP",
        })
    }
}

/// What makes a stored picture upright. The numbers are EXIF's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// Nothing.
    #[default]
    Upright = 1,
    /// Mirroring left to right.
    MirrorLeftRight = 2,
    /// A half turn.
    Turn180 = 3,
    /// Mirroring top to bottom.
    MirrorTopBottom = 4,
    /// Swapping rows and columns.
    Transpose = 5,
    /// A quarter turn clockwise.
    TurnClockwise = 6,
    /// Swapping rows and columns, and a half turn.
    Transverse = 7,
    /// A quarter turn anticlockwise.
    TurnAnticlockwise = 8,
}

impl Orientation {
    /// A block that is damaged, or has no valid tag, leaves the picture as it is.
    pub(super) fn from_exif(block: &[u8]) -> Self {
        let block = block.strip_prefix(b"Exif\0\0").unwrap_or(block);
        match orientation_tag(block) {
            Some(2) => Self::MirrorLeftRight,
            Some(3) => Self::Turn180,
            Some(4) => Self::MirrorTopBottom,
            Some(5) => Self::Transpose,
            Some(6) => Self::TurnClockwise,
            Some(7) => Self::Transverse,
            Some(8) => Self::TurnAnticlockwise,
            _ => Self::Upright,
        }
    }

    pub(super) fn turn(self, size: Size) -> Size {
        if self as u8 >= Self::Transpose as u8 { size.transposed() } else { size }
    }
}

/// The orientation in an EXIF block's first directory. The standard makes it a SHORT, but some
/// cameras and editors write another kind of integer.
fn orientation_tag(block: &[u8]) -> Option<usize> {
    let is_little = block.starts_with(b"II*\0");
    let number = |at: usize, len: usize| {
        let bytes = block.get(at..)?.get(..len)?.iter();
        let push = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
        Some(if is_little { bytes.rfold(0, push) } else { bytes.fold(0, push) })
    };
    let directory = number(4, 4).filter(|_| is_little || block.starts_with(b"MM\0*"))?;
    let mut entries = (0..number(directory, 2)?).map(|nth| directory + 2 + nth * 12);
    let entry = entries.find(|&at| number(at, 2) == Some(0x0112))?;
    match number(entry + 2, 2)? {
        1 | 6 => number(entry + 8, 1),
        3 | 8 => number(entry + 8, 2),
        4 | 9 => number(entry + 8, 4),
        _ => None,
    }
}
