//! Which files in a folder are pictures, and what their thumbnails are called.

use std::{
    collections::{HashMap, HashSet},
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use walkdir::WalkDir;

use crate::bitmap::{bounds::Format, error::Error};

/// A file with one of these extensions is meant as a picture, so it is an error if it cannot be read.
const EXTENSIONS: [&str; 14] = [
    "avif", "bmp", "gif", "heic", "heif", "jfif", "jpe", "jpeg", "jpg", "jxl", "png", "tif",
    "tiff", "webp",
];

#[derive(Default)]
pub(super) struct Survey {
    pub(super) pictures: Vec<Picture>,
    pub(super) unreadable: Vec<(PathBuf, io::Error)>,
    pub(super) ignored: usize,
}

pub(super) struct Picture {
    pub(super) path: PathBuf,
    /// Its thumbnail's path, without the extension. No other picture has the same.
    pub(super) base: PathBuf,
}

pub(super) fn folder(folder: &Path, out: &Path) -> Result<Survey, Error> {
    fs::read_dir(folder)?;
    fs::create_dir_all(out).map_err(|source| Error::Write { path: out.to_owned(), source })?;
    let real_out = out.canonicalize()?;
    if folder.canonicalize()? == real_out {
        return Err(Error::SameFolder);
    }

    let mut survey = Survey::default();
    let mut entries =
        WalkDir::new(folder).min_depth(1).follow_links(true).sort_by_file_name().into_iter();
    while let Some(entry) = entries.next() {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                let path = error.path().unwrap_or(folder).to_owned();
                let is_loop = || io::Error::other("it links back to a folder above it");
                survey.unreadable.push((path, error.into_io_error().unwrap_or_else(is_loop)));
                continue;
            }
        };
        let (path, is_hidden) =
            (entry.path(), entry.file_name().as_encoded_bytes().starts_with(b"."));
        if entry.file_type().is_dir() {
            let is_out = path.canonicalize().is_ok_and(|real| real == real_out);
            survey.ignored += usize::from(is_hidden && !is_out);
            if is_hidden || is_out {
                entries.skip_current_dir();
            }
        } else if !is_hidden && entry.file_type().is_file() && is_picture(path) {
            let base = out.join(path.strip_prefix(folder).expect("the walk began there"));
            survey.pictures.push(Picture { path: path.to_owned(), base });
        } else {
            survey.ignored += 1;
        }
    }
    name(&mut survey.pictures);
    Ok(survey)
}

fn is_picture(path: &Path) -> bool {
    let has_extension =
        |known: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known));
    let mut head = Vec::new();
    EXTENSIONS.iter().any(has_extension)
        || File::open(path).and_then(|file| file.take(64).read_to_end(&mut head)).is_ok()
            && Format::of(&head).is_ok()
}

/// Drops each base's extension, unless that would make two alike.
fn name(pictures: &mut [Picture]) {
    // Many file systems do not tell letter case apart.
    let key = |base: &Path| base.to_string_lossy().to_lowercase();
    let stem = |picture: &Picture| picture.base.with_extension("");
    let mut counts = HashMap::<_, usize>::new();
    pictures.iter().for_each(|picture| *counts.entry(key(&stem(picture))).or_default() += 1);

    let (unique, shared): (Vec<_>, Vec<_>) =
        pictures.iter_mut().partition(|picture| counts[&key(&stem(picture))] == 1);
    let mut taken = HashSet::new();
    for picture in unique {
        picture.base = stem(picture);
        taken.insert(key(&picture.base));
    }
    for picture in shared {
        let numbered =
            (2_usize..).map(|number| picture.base.with_added_extension(number.to_string()));
        let free =
            [picture.base.clone()].into_iter().chain(numbered).find(|base| taken.insert(key(base)));
        picture.base = free.expect("the numbers never end");
    }
}
