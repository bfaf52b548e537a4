//! Output files, which appear whole or not at all.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    path::Path,
};

/// Has `write` fill a file beside `path`, and then gives it that name.
pub(crate) fn whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let fill = |file: &File| {
        let mut file = BufWriter::new(file);
        write(&mut file)?;
        anyhow::Ok(file.flush()?)
    };
    let existing = fs::metadata(path).ok();
    // Renaming over a device or a pipe would replace it.
    if existing.as_ref().is_some_and(|about| !about.is_file()) {
        return fill(&File::create(path)?);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    anyhow::ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    // Made like any other file: a temporary one would be private to its owner.
    let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(about) = existing {
        draft.as_file().set_permissions(about.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(&path)?;
    Ok(())
}
