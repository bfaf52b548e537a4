use std::path::PathBuf;

use anyhow::ensure;
use indicatif::ProgressBar;
use serde_json::json;
use simple_factory::bitmap::{Size, Tally, Thumbnails};

use super::flags::{Flags, UNUSABLE_PROFILE, advised};
use crate::output::{self, Output};

/// The longest side of a thumbnail, unless a size is given.
const SIDE: u32 = 256;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// A folder of pictures, which may have subfolders
    folder: PathBuf,
    /// Where the thumbnails go; it is made if need be
    out_folder: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

pub(super) fn run(
    Args { folder, out_folder, flags }: &Args,
    out: &mut Output,
) -> anyhow::Result<()> {
    let options = flags.options();
    let options = if flags.has_size() { options } else { options.fit(Size::new(SIDE, SIDE)?) };
    let thumbnails = Thumbnails::new(options).quality(flags.quality.unwrap_or_default());

    let progress = ProgressBar::no_length();
    let tally = thumbnails.run(folder, out_folder, |step| {
        progress.set_length(step.total() as u64);
        progress.inc(1);
        let name = step.path().display();
        if let Some(error) = step.error() {
            progress.suspend(|| output::error(&advised(&name, error).to_string()));
        }
        if step.is_partial() {
            progress.suspend(|| output::note(&format!("{name}: part of it is missing")));
        }
        if step.lacks_profile() && !flags.ignore_profile {
            progress.suspend(|| output::note(&format!("{name}: {UNUSABLE_PROFILE}")));
        }
    });
    progress.finish_and_clear();

    let Tally { made, skipped, failed, ignored, .. } =
        tally.map_err(|error| advised(folder.display(), &error))?;
    let json = json!({ "made": made, "skipped": skipped, "failed": failed, "ignored": ignored });
    let mut text = format!("{made} made, {skipped} up to date, {failed} failed");
    if ignored > 0 {
        text += &format!("; {ignored} left out as hidden or not a picture");
    }
    out.result(&json, text)?;
    ensure!(failed == 0, "{failed} of {} could not be done", made + skipped + failed);
    Ok(())
}
