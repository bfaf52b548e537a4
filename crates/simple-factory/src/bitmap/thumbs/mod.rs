//! Thumbnails for a whole folder.

mod budget;
mod survey;

use std::{
    collections::HashSet,
    fs::{self, File},
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    sync::{Mutex, mpsc},
    thread,
};

use self::{budget::Budget, survey::Picture};
use super::{
    encode,
    error::Error,
    options::{Alpha, Options},
    units::Quality,
};

/// How the comment in each thumbnail starts. The rest of it is a hash of what it was made from.
const MARK: &str = "patterns thumbnail ";

/// The most memory that all the pictures in work may take together. A larger one is done alone.
const MEMORY: u64 = 512 << 20;

/// Makes a thumbnail of every picture in a folder and its subfolders, on every core.
///
/// `trip/beach.webp` becomes `trip/beach.jpg`, or `trip/beach.png` if it has transparency. Pictures
/// whose names differ only in their extension keep it, as in `a.png.jpg`. A file that this did not
/// make is never replaced.
///
/// ```no_run
/// use simple_factory::bitmap::{Options, Size, Thumbnails};
///
/// let thumbnails = Thumbnails::new(Options::new().cover(Size::new(256, 256)?));
/// let tally = thumbnails.run("photos", "thumbs", |step| {
///     if let Some(error) = step.error() {
///         eprintln!("{}: {error}", step.path().display());
///     }
/// })?;
/// println!("made {}", tally.made);
/// # Ok::<(), simple_factory::bitmap::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Thumbnails {
    options: Options,
    quality: Quality,
}

/// How many files came to each end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Thumbnails that were written.
    pub made: usize,
    /// Pictures whose thumbnails were up to date.
    pub skipped: usize,
    /// Pictures that could not be done, and folders that could not be read.
    pub failed: usize,
    /// Files that are not pictures, and hidden files and folders.
    pub ignored: usize,
}

/// One picture that has been dealt with.
#[derive(Debug)]
pub struct Step {
    path: PathBuf,
    outcome: Result<Outcome, Error>,
    total: usize,
}

#[derive(Clone, Copy, Debug)]
enum Outcome {
    Made { is_partial: bool, is_srgb: bool },
    Skipped,
}

/// What the threads share.
struct Run<'a> {
    settings: &'a Thumbnails,
    budget: Budget,
    /// The pictures' real paths.
    inputs: HashSet<PathBuf>,
}

impl Thumbnails {
    /// Thumbnails that are decoded with `options`, which should `fit` or `cover` a size.
    pub fn new(options: Options) -> Self {
        Self { options: options.alpha(Alpha::Straight), quality: Quality::default() }
    }

    /// The quality of those that are JPEGs.
    pub fn quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Fills `out` from `folder`, and tells `report` of each picture. A bad picture stops nothing.
    pub fn run(
        &self,
        folder: impl AsRef<Path>,
        out: impl AsRef<Path>,
        mut report: impl FnMut(&Step),
    ) -> Result<Tally, Error> {
        let survey = survey::folder(folder.as_ref(), out.as_ref())?;
        let total = survey.pictures.len() + survey.unreadable.len();
        let inputs = survey.pictures.iter().filter_map(|picture| picture.path.canonicalize().ok());
        let run = Run { settings: self, budget: Budget::new(MEMORY), inputs: inputs.collect() };
        let queue = Mutex::new(survey.pictures.into_iter());
        let next = || queue.lock().ok()?.next();

        let mut tally = Tally { ignored: survey.ignored, ..Tally::default() };
        thread::scope(|scope| {
            let (sender, done) = mpsc::channel();
            for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
                let (sender, run) = (sender.clone(), &run);
                thread::Builder::new().spawn_scoped(scope, move || {
                    std::iter::from_fn(next).try_for_each(|picture| {
                        let outcome = run.make(&picture);
                        sender.send((picture.path, outcome)).ok()
                    })
                })?;
            }
            drop(sender);
            let unreadable =
                survey.unreadable.into_iter().map(|(path, error)| (path, Err(error.into())));
            for (path, outcome) in unreadable.chain(done) {
                *match outcome {
                    Ok(Outcome::Made { .. }) => &mut tally.made,
                    Ok(Outcome::Skipped) => &mut tally.skipped,
                    Err(_) => &mut tally.failed,
                } += 1;
                report(&Step { path, outcome, total });
            }
            Ok(tally)
        })
    }
}

impl Step {
    /// The picture.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Why it has no new thumbnail, if it failed.
    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref().err()
    }

    /// Whether its thumbnail was made from [part of it](Options::partial).
    pub fn is_partial(&self) -> bool {
        matches!(self.outcome, Ok(Outcome::Made { is_partial: true, .. }))
    }

    /// Whether its thumbnail was made without [its colour profile](super::Bitmap::is_srgb).
    pub fn lacks_profile(&self) -> bool {
        matches!(self.outcome, Ok(Outcome::Made { is_srgb: false, .. }))
    }

    /// How many steps the whole run has.
    pub fn total(&self) -> usize {
        self.total
    }
}

impl Run<'_> {
    fn make(&self, picture: &Picture) -> Result<Outcome, Error> {
        let Thumbnails { options, quality } = self.settings;
        let about = fs::metadata(&picture.path)?;
        // If a newer compiler hashes differently, the thumbnails are only made once more.
        let mut hasher = DefaultHasher::new();
        (picture.path.file_name(), about.len(), about.modified()?, options, quality)
            .hash(&mut hasher);
        let stamp = format!("{MARK}{:016x}", hasher.finish());

        let [jpeg, png] =
            ["jpg", "png"].map(|extension| picture.base.with_added_extension(extension));
        if [&jpeg, &png].iter().any(|path| starts_with_comment(path, &stamp)) {
            return Ok(Outcome::Skipped);
        }
        let decoder = super::open(&picture.path)?;
        let _share = self.budget.take(decoder.memory(options)?.saturating_add(about.len()));
        let bitmap = decoder.decode(options)?;
        let outcome = Outcome::Made { is_partial: bitmap.is_partial(), is_srgb: bitmap.is_srgb() };
        let (path, bytes, other) = match bitmap.has_transparency() {
            true => (png, encode::png(&bitmap, Some(&stamp))?, jpeg),
            false => (jpeg, encode::jpeg(&bitmap, *quality, Some(&stamp))?, png),
        };
        if path.symlink_metadata().is_ok_and(|about| about.len() > 0) && !self.is_ours(&path) {
            return Err(Error::InTheWay(path));
        }
        save(&path, &bytes).map_err(|source| Error::Write { path, source })?;
        // The picture has gained or lost its transparency.
        if self.is_ours(&other) {
            fs::remove_file(&other).map_err(|source| Error::Write { path: other, source })?;
        }
        Ok(outcome)
    }

    fn is_ours(&self, path: &Path) -> bool {
        starts_with_comment(path, MARK)
            && path.canonicalize().is_ok_and(|real| !self.inputs.contains(&real))
    }
}

fn starts_with_comment(path: &Path, comment: &str) -> bool {
    let mut head = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(128).read_to_end(&mut head)).is_ok()
        && memchr::memmem::find(&head, comment.as_bytes()).is_some()
}

/// The file appears whole or not at all. It is not synced, since it can always be made again.
fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    // Made like any other file: a temporary one would be private to its owner.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    draft.persist(path)?;
    Ok(())
}
