mod flags;
mod thumbs;

use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use image::ImageFormat;
use same_file::Handle;
use serde_json::json;
use simple_factory::bitmap::{self, Decoder};

use self::flags::{Flags, UNUSABLE_PROFILE, advised};
use crate::{
    input::{Input, is_stdin},
    output::{self, Output},
    save,
};

const EXAMPLES: &str = "\
Examples:
  patterns image info photo.jpg
  patterns image decode photo.jpg small.jpg --fit 320
  patterns image decode icon.webp icon.png --density xhdpi:420
  patterns image thumbs photos thumbs --cover 200x200";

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
    /// Decode a picture, upright and perhaps smaller, to a PNG or a JPEG
    #[command(after_help = EXAMPLES)]
    Decode(Decode),
    /// Make a thumbnail of every picture in a folder, within 256x256 unless a size is given
    #[command(after_help = EXAMPLES)]
    Thumbs(thumbs::Args),
}

#[derive(Debug, clap::Args)]
struct Decode {
    /// A JPEG, PNG, GIF, WebP or BMP; - is standard input
    file: PathBuf,
    /// The file to write: a JPEG if its name ends in .jpg or .jpeg, and otherwise a PNG
    out: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    match args.command {
        Command::Info { file } => info(&file, out),
        Command::Decode(args) => decode(&args, out),
        Command::Thumbs(args) => thumbs::run(&args, out),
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
    let is_jpeg = match ImageFormat::from_path(&args.out) {
        Ok(ImageFormat::Jpeg) => true,
        Ok(ImageFormat::Png) | Err(_) => false,
        Ok(_) => bail!(
            "{} cannot be written in that format; end its name in .png or .jpg",
            args.out.display()
        ),
    };
    let (name, decoder) = open(&args.file)?;
    let bitmap = decoder.decode(&args.flags.options()).map_err(|error| advised(&name, &error))?;
    let (size, partial) = (bitmap.size(), bitmap.is_partial());
    save::whole(&args.out, |file| {
        let quality = args.flags.quality.unwrap_or_default();
        Ok(file.write_all(&if is_jpeg { bitmap.to_jpeg(quality) } else { bitmap.to_png() }?)?)
    })
    .with_context(|| format!("cannot write {}", args.out.display()))?;

    if !bitmap.is_srgb() && !args.flags.ignore_profile {
        output::note(&format!("{name}: {UNUSABLE_PROFILE}"));
    }
    if is_jpeg && bitmap.has_transparency() {
        output::note("a JPEG has no transparency, so the picture was laid on white");
    }
    if !is_jpeg && args.flags.quality.is_some() {
        output::note("--quality does nothing to a PNG, which loses no detail");
    }
    let json = json!({ "width": size.width(), "height": size.height(), "partial": partial });
    let note = if partial { ", partial" } else { "" };
    Ok(out.result(&json, format_args!("wrote {}: {size}{note}", args.out.display()))?)
}

fn open(file: &Path) -> anyhow::Result<(String, Decoder<'static>)> {
    let Input { name, reader, .. } = Input::open(file)?;
    let decoder = bitmap::from_reader(reader).with_context(|| name.clone())?;
    Ok((name, decoder))
}

fn check_destination(file: &Path, out: &Path) -> anyhow::Result<()> {
    ensure!(!is_stdin(out), "the picture needs a file name; - means standard input only");
    // Only ordinary files are opened for this, since opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = if is_stdin(file) { Handle::stdin().ok() } else { handle(file) };
    let name = out.display();
    ensure!(
        source.is_none() || source != handle(out),
        "{name} is the input too; choose another name"
    );
    Ok(())
}
