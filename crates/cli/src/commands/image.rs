use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use image::{ExtendedColorType, ImageEncoder, ImageFormat, codecs::png::PngEncoder};
use same_file::Handle;
use serde_json::json;
use simple_factory::bitmap::{self, Alpha, Decoder, Density, Error, Options, SampleSize, Size};

use crate::{
    input::{Input, is_stdin},
    output::Output,
    save,
};

const EXAMPLES: &str = "\
Examples:
  patterns image info photo.jpg
  patterns image decode photo.jpg small.png --fit 320x320
  patterns image decode icon.webp icon.png --density xhdpi:420";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Show a picture's upright size and its type, from its header alone
    #[command(after_help = EXAMPLES)]
    Info {
        /// A JPEG, PNG, GIF, WebP or BMP; - is standard input
        file: PathBuf,
    },
    /// Decode a picture, upright and perhaps smaller, to a PNG
    #[command(after_help = EXAMPLES)]
    Decode(Decode),
}

#[derive(Debug, clap::Args)]
struct Decode {
    /// A JPEG, PNG, GIF, WebP or BMP; - is standard input
    file: PathBuf,
    /// The PNG to write
    #[arg(value_name = "OUT.png")]
    out: PathBuf,
    /// Divide each side by N
    #[arg(long, value_name = "N", default_value_t = 1)]
    sample: u32,
    /// Shrink to fit within this size, keeping the shape
    #[arg(long, value_name = "WxH")]
    fit: Option<Size>,
    /// Scale from one density to another, in dpi or by bucket
    #[arg(long, value_name = "FROM:TO", value_parser = densities)]
    density: Option<(Density, Density)>,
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

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    match args.command {
        Command::Info { file } => info(&file, out),
        Command::Decode(args) => decode(&args, out),
    }
}

fn info(file: &Path, out: &mut Output) -> anyhow::Result<()> {
    let bounds = open(file)?.1.bounds();
    let (size, mime, orientation) =
        (bounds.size(), bounds.format().mime(), bounds.orientation() as u8);
    let json = json!({
        "width": size.width(),
        "height": size.height(),
        "mime": mime,
        "orientation": orientation,
        "alpha": bounds.has_alpha(),
    });
    let mut text = format!("{size} {mime}");
    if bounds.has_alpha() {
        text += ", with alpha";
    }
    if orientation != 1 {
        text += &format!(", stored as {} with orientation {orientation}", bounds.stored_size());
    }
    Ok(out.result(&json, text)?)
}

fn decode(args: &Decode, out: &mut Output) -> anyhow::Result<()> {
    check_destination(&args.file, &args.out)?;
    let (name, decoder) = open(&args.file)?;
    let bitmap = match decoder.decode(&args.options()) {
        Ok(bitmap) => bitmap,
        Err(error @ Error::Truncated(_)) => {
            bail!("{name}: {error}; --partial decodes what there is")
        }
        Err(error @ Error::TooManyPixels { .. }) => bail!("{name}: {error}; see --max-pixels"),
        Err(error @ Error::TooMuchMemory { .. }) => bail!("{name}: {error}; see --max-bytes"),
        Err(error) => return Err(error).context(name),
    };
    let (size, partial) = (bitmap.size(), bitmap.is_partial());
    save::whole(&args.out, |file| {
        let (width, height) = (size.width(), size.height());
        Ok(PngEncoder::new(file).write_image(
            bitmap.pixels(),
            width,
            height,
            ExtendedColorType::Rgba8,
        )?)
    })
    .with_context(|| format!("cannot write {}", args.out.display()))?;

    let json = json!({ "width": size.width(), "height": size.height(), "partial": partial });
    let note = if partial { ", partial" } else { "" };
    Ok(out.result(&json, format_args!("wrote {}: {size}{note}", args.out.display()))?)
}

impl Decode {
    fn options(&self) -> Options {
        let options = Options::new().alpha(Alpha::Straight).partial(self.partial);
        let options = options.sample_size(SampleSize::new(self.sample));
        let options = self.fit.into_iter().fold(options, Options::fit);
        let options = self.max_pixels.into_iter().fold(options, Options::max_pixels);
        let options = self.max_bytes.into_iter().fold(options, Options::max_bytes);
        self.density.into_iter().fold(options, |o, (from, to)| o.density(from).target_density(to))
    }
}

fn open(file: &Path) -> anyhow::Result<(String, Decoder<'static>)> {
    let Input { name, reader, .. } = Input::open(file)?;
    let decoder = bitmap::from_reader(reader).with_context(|| name.clone())?;
    Ok((name, decoder))
}

fn check_destination(file: &Path, out: &Path) -> anyhow::Result<()> {
    ensure!(!is_stdin(out), "the PNG needs a file name; - means standard input only");
    // Only ordinary files are opened for this, since opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = if is_stdin(file) { Handle::stdin().ok() } else { handle(file) };
    let name = out.display();
    ensure!(
        source.is_none() || source != handle(out),
        "{name} is the input too; choose another name"
    );
    let named_as = ImageFormat::from_path(out).unwrap_or(ImageFormat::Png);
    ensure!(named_as == ImageFormat::Png, "{name} would hold a PNG; end its name in .png");
    Ok(())
}

fn densities(text: &str) -> anyhow::Result<(Density, Density)> {
    let (from, to) = text.split_once(':').context("give two densities, as 160:320")?;
    Ok((from.parse()?, to.parse()?))
}
