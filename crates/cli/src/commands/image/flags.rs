//! The options that `decode` and `thumbs` share.

use anyhow::{Context, anyhow};
use simple_factory::bitmap::{
    Alpha, Density, Error, InvalidValue, Options, Quality, SampleSize, Size,
};

#[derive(Debug, clap::Args)]
pub(super) struct Flags {
    /// Divide each side by N
    #[arg(long, value_name = "N", default_value_t = 1)]
    sample: u32,
    /// Shrink to fit within this size, keeping the shape; N alone means NxN
    #[arg(long, value_name = "WxH", value_parser = size)]
    fit: Option<Size>,
    /// Scale and crop to exactly this size; N alone means NxN
    #[arg(long, value_name = "WxH", value_parser = size, conflicts_with = "fit")]
    cover: Option<Size>,
    /// Scale from one density to another, in dpi or by bucket
    #[arg(long, value_name = "FROM:TO", value_parser = densities)]
    density: Option<(Density, Density)>,
    /// The quality of a JPEG, from 1 to 100 [default: 80]
    #[arg(long, value_name = "N")]
    pub(super) quality: Option<Quality>,
    /// Leave the colours as they are stored, instead of converting them to sRGB
    #[arg(long)]
    pub(super) ignore_profile: bool,
    /// Accept a cut-off file, and leave what is missing blank
    #[arg(long)]
    partial: bool,
    /// Refuse a picture of more pixels than this [default: 268435456]
    #[arg(long, value_name = "N")]
    max_pixels: Option<u64>,
    /// Refuse a picture that takes more bytes of memory than this [default: 4294967296]
    #[arg(long, value_name = "N")]
    max_bytes: Option<u64>,
}

impl Flags {
    pub(super) fn options(&self) -> Options {
        let options = Options::new().alpha(Alpha::Straight).partial(self.partial);
        let options = options.sample_size(SampleSize::new(self.sample)).srgb(!self.ignore_profile);
        let options = self.fit.into_iter().fold(options, Options::fit);
        let options = self.cover.into_iter().fold(options, Options::cover);
        let options = self.max_pixels.into_iter().fold(options, Options::max_pixels);
        let options = self.max_bytes.into_iter().fold(options, Options::max_bytes);
        self.density.into_iter().fold(options, |o, (from, to)| o.density(from).target_density(to))
    }

    pub(super) fn has_size(&self) -> bool {
        self.sample > 1 || self.fit.or(self.cover).is_some() || self.density.is_some()
    }
}

pub(super) const UNUSABLE_PROFILE: &str =
    "its colour profile cannot be used, so its colours may be off";

/// The error with its causes, and the flag that would help.
pub(super) fn advised(name: impl std::fmt::Display, error: &Error) -> anyhow::Error {
    let advice = match error {
        Error::Truncated(_) => "; --partial decodes what there is".to_owned(),
        Error::TooManyPixels { .. } => "; see --max-pixels".to_owned(),
        Error::TooMuchMemory { .. } => "; see --max-bytes".to_owned(),
        Error::Write { source, .. } => format!(": {source}"),
        _ => String::new(),
    };
    anyhow!("{name}: {error}{advice}")
}

fn size(text: &str) -> Result<Size, InvalidValue> {
    text.trim().parse().map_or_else(|_| text.parse(), |side| Size::new(side, side))
}

fn densities(text: &str) -> anyhow::Result<(Density, Density)> {
    let (from, to) = text.split_once(':').context("give two densities, as 160:320")?;
    Ok((from.parse()?, to.parse()?))
}
