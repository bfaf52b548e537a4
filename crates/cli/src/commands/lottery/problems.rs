//! Bad lines and notes: the first are reported as they are met, and the work goes on.

use std::fmt::Display;

use indicatif::ProgressBar;
use simple_factory::table::{self, LineNumber};

use super::layout::counted;
use crate::{output, reading};

/// How many errors, and how many notes, are printed for one file. The rest are counted.
const SHOWN: u64 = 20;

/// The bad lines of one file.
pub(super) struct Problems {
    pub(super) file: String,
    progress: ProgressBar,
    notes: u64,
    pub(super) skipped: u64,
}

impl Problems {
    pub(super) fn new(file: String, progress: ProgressBar) -> Self {
        Self { file, progress, notes: 0, skipped: 0 }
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

    pub(super) fn note(&mut self, line: LineNumber, note: impl Display) {
        self.notes += 1;
        if self.notes <= SHOWN {
            self.progress.suspend(|| output::note(&format!("{}, line {line}: {note}", self.file)));
        }
    }

    /// Counts what was not printed, and adds the reader's `notes`, whose flags start with `prefix`.
    pub(super) fn finish(&self, notes: &[table::Note], prefix: &str) {
        self.progress.finish_and_clear();
        if self.skipped > SHOWN {
            let more = counted(self.skipped - SHOWN, "more bad line");
            output::error(&format!("{}: {more}", self.file));
        }
        let more = (self.notes > SHOWN).then(|| counted(self.notes - SHOWN, "more note"));
        for note in more.into_iter().chain(notes.iter().map(|note| reading::advice(note, prefix))) {
            output::note(&format!("{}: {note}", self.file));
        }
    }

    fn report(&mut self, problem: impl Display) {
        self.skipped += 1;
        if self.skipped <= SHOWN {
            self.progress.suspend(|| output::error(&format!("{}, {problem}", self.file)));
        }
    }
}

/// The command's outcome, once its results are printed.
pub(super) fn verdict(skipped: u64) -> anyhow::Result<()> {
    anyhow::ensure!(skipped == 0, "{} skipped", counted(skipped, "bad line"));
    Ok(())
}
