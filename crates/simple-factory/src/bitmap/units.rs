//! Sizes, sample sizes, qualities and densities, none of which can be zero.

use std::{fmt, num::NonZero, str::FromStr};

/// A value that is zero, or is not written as it should be.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{given:?} is not {expected}")]
pub struct InvalidValue {
    given: String,
    expected: &'static str,
}

/// A width and a height in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    pub(super) width: u32,
    pub(super) height: u32,
}

impl Size {
    const EXPECTED: &str = "a size: give a width and a height of 1 or more, as 320x240";

    /// A size with both sides above zero.
    pub fn new(width: u32, height: u32) -> Result<Self, InvalidValue> {
        match (width, height) {
            (1.., 1..) => Ok(Self { width, height }),
            _ => Err(InvalidValue { given: format!("{width}x{height}"), expected: Self::EXPECTED }),
        }
    }

    /// The width.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The height.
    pub fn height(self) -> u32 {
        self.height
    }

    pub(super) fn area(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    /// Changes each side on its own. None goes below 1.
    pub(super) fn map(self, side: impl Fn(u32) -> u32) -> Self {
        Self { width: side(self.width).max(1), height: side(self.height).max(1) }
    }

    pub(super) fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.width >= other.width && self.height >= other.height
    }

    pub(super) fn at_most(self, other: Self) -> Self {
        Self { width: self.width.min(other.width), height: self.height.min(other.height) }
    }
}

/// Reads `320x240`.
impl FromStr for Size {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let sides = text.split_once(['x', 'X', '×', '*']);
        let size =
            sides.and_then(|(w, h)| Self::new(w.trim().parse().ok()?, h.trim().parse().ok()?).ok());
        size.ok_or_else(|| InvalidValue { given: text.to_owned(), expected: Self::EXPECTED })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

/// By how much each side is divided. As on Android, 0 means 1 and any number is used as given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SampleSize(u32);

impl SampleSize {
    /// Divides each side by `divisor`.
    pub const fn new(divisor: u32) -> Self {
        Self(if divisor == 0 { 1 } else { divisor })
    }

    /// The divisor.
    pub const fn get(self) -> u32 {
        self.0
    }
}

/// How much of a picture's detail a JPEG keeps, from 1 to 100. The default is 80.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quality(u8);

impl Quality {
    /// A quality from 1 to 100.
    pub fn new(quality: u8) -> Result<Self, InvalidValue> {
        quality.to_string().parse()
    }

    /// The number.
    pub fn get(self) -> u8 {
        self.0
    }
}

impl Default for Quality {
    fn default() -> Self {
        Self(80)
    }
}

impl FromStr for Quality {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        match text.trim().parse() {
            Ok(quality @ 1..=100) => Ok(Self(quality)),
            _ => Err(InvalidValue { given: text.to_owned(), expected: "a quality from 1 to 100" }),
        }
    }
}

/// Dots per inch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Density(NonZero<u16>);

macro_rules! buckets {
    ($($constant:ident $name:literal $dpi:literal),*) => {
        impl Density {
            $(
                #[doc = concat!("`", $name, "`: ", $dpi, " dpi.")]
                pub const $constant: Self = Self(NonZero::new($dpi).expect("no bucket is 0"));
            )*

            fn of_bucket(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$constant),)*
                    _ => None,
                }
            }
        }
    };
}

buckets!(
    LDPI "ldpi" 120, MDPI "mdpi" 160, TVDPI "tvdpi" 213, HDPI "hdpi" 240,
    XHDPI "xhdpi" 320, XXHDPI "xxhdpi" 480, XXXHDPI "xxxhdpi" 640
);

impl Density {
    const EXPECTED: &str =
        "a density: give dots per inch from 1 to 65535, or a bucket such as xhdpi";

    /// A density above zero.
    pub fn new(dpi: u16) -> Result<Self, InvalidValue> {
        let invalid = || InvalidValue { given: dpi.to_string(), expected: Self::EXPECTED };
        NonZero::new(dpi).map(Self).ok_or_else(invalid)
    }

    /// The dots per inch.
    pub fn get(self) -> u16 {
        self.0.get()
    }
}

/// Reads `320`, `320dpi` or `xhdpi`.
impl FromStr for Density {
    type Err = InvalidValue;

    fn from_str(text: &str) -> Result<Self, InvalidValue> {
        let name = text.trim().to_ascii_lowercase();
        Self::of_bucket(&name)
            .or_else(|| name.trim_end_matches("dpi").parse().ok().map(Self))
            .ok_or_else(|| InvalidValue { given: text.to_owned(), expected: Self::EXPECTED })
    }
}
