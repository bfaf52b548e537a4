//! Picking a picture from Android's density buckets.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::{error::Error, units::Density};

/// A bucket may also hold XML drawables of the same name.
const EXTENSIONS: [&str; 6] = ["png", "webp", "jpg", "jpeg", "gif", "bmp"];

#[derive(Clone, Copy)]
enum Bucket {
    Any,
    Never,
    For(Density),
}

/// The file that suits `screen`, and its density if it is to be scaled.
pub(super) fn find(
    folder: &Path,
    name: &str,
    screen: Density,
) -> Result<(PathBuf, Option<Density>), Error> {
    let (kind, stem) = name.trim_start_matches('@').split_once('/').unwrap_or(("drawable", name));
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let Some(bucket) = bucket(&path, kind).filter(|_| path.is_dir()) else { continue };
        // Names are compared, and never joined to a path, so none can lead out of the folder.
        for file in fs::read_dir(path)? {
            let file = file?.path();
            if is_picture_called(&file, stem) {
                found.push((rank(bucket, screen), file, bucket));
            }
        }
    }
    match found.into_iter().min_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1))) {
        Some((_, file, Bucket::For(density))) => Ok((file, Some(density))),
        Some((_, file, _)) => Ok((file, None)),
        None => Err(Error::NoResource { folder: folder.to_owned(), name: name.to_owned() }),
    }
}

/// A folder for a locale, a night mode or any other qualifier is no bucket.
fn bucket(folder: &Path, kind: &str) -> Option<Bucket> {
    let mut parts = folder.file_name()?.to_str()?.split('-');
    parts.next().filter(|first| *first == kind)?;
    let is_version = |part: &&str| part.strip_prefix('v').is_some_and(|n| n.parse::<u8>().is_ok());
    match parts.filter(|part| !is_version(part)).collect::<Vec<_>>()[..] {
        [] => Some(Bucket::For(Density::MDPI)),
        ["anydpi"] => Some(Bucket::Any),
        ["nodpi"] => Some(Bucket::Never),
        [density] if density.ends_with("dpi") => density.parse().ok().map(Bucket::For),
        _ => None,
    }
}

fn is_picture_called(file: &Path, stem: &str) -> bool {
    let extension = file.extension().unwrap_or_default();
    EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
        && [file.file_stem(), file.file_name()].contains(&Some(stem.as_ref()))
}

/// Lowest is best: shrinking the least, then not scaling at all, and last enlarging the least.
fn rank(bucket: Bucket, screen: Density) -> (u8, u16) {
    match bucket {
        Bucket::Any => (0, 0),
        Bucket::For(density) if density >= screen => (1, density.get() - screen.get()),
        Bucket::Never => (2, 0),
        Bucket::For(density) => (3, screen.get() - density.get()),
    }
}
