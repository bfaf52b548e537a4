//! Bad lines: each is reported as it is met, and the work goes on.

use std::fmt::Display;

use indicatif::ProgressBar;
use simple_factory::table::{self, LineNumber};

use super::layout::counted;
use crate::output;

/// The bad lines of one file.
pub(super) struct Problems {
    file: String,
    progress: ProgressBar,
    has_heading: bool,
    pub(super) skipped: u64,
}

impl Problems {
    pub(super) fn new(file: String, progress: ProgressBar) -> Self {
        Self { file, progress, has_heading: false, skipped: 0 }
    }

    pub(super) fn skip(&mut self, line: LineNumber, cause: impl Display) {
        self.report(format_args!("line {line}: {cause}"));
    }

    /// Skips the line that could not be read, or fails if the whole file is at fault.
    pub(super) fn unreadable(&mut self, error: table::Error) -> anyhow::Result<()> {
        if error.line().is_none() {
            return Err(self.fatal(error));
        }
        self.report(error);
        Ok(())
    }

    pub(super) fn fatal(&self, error: table::Error) -> anyhow::Error {
        anyhow::Error::new(error).context(format!("cannot read {}", self.file))
    }

    /// A file with words but no ticket is the wrong file, and no empty list.
    pub(super) fn refuse_mere_headings(&self) -> anyhow::Result<()> {
        anyhow::ensure!(!self.has_heading || self.skipped > 0, "{} holds no ticket", self.file);
        Ok(())
    }

    pub(super) fn heading(&mut self, line: LineNumber) {
        self.has_heading = true;
        let note = format!("{}, line {line}: passed over as a heading", self.file);
        self.progress.suspend(|| output::note(&note));
    }

    fn report(&mut self, problem: impl Display) {
        self.skipped += 1;
        self.progress.suspend(|| output::error(&format!("{}, {problem}", self.file)));
    }
}

/// The command's outcome, once its results are printed.
pub(super) fn verdict(skipped: u64) -> anyhow::Result<()> {
    anyhow::ensure!(skipped == 0, "{} skipped", counted(skipped, "bad line"));
    Ok(())
}
