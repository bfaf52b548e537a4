//! The flags that overrule the table reader's guesses, and its notes in their terms.

use simple_factory::table::{Delimiter, Encoding, Note, Options, Sheet};

#[derive(Clone, Debug, clap::Args)]
#[group(id = "reading-args")]
#[command(next_help_heading = "Reading files")]
pub(crate) struct Args {
    /// What splits the columns: one character, or tab, spaces or none [default: guessed]
    #[arg(long, value_name = "CHAR")]
    pub(crate) delimiter: Option<Delimiter>,
    /// The encoding of text, such as utf-8, gb18030, big5 or windows-1251 [default: guessed]
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<Encoding>,
    /// The sheet of a workbook [default: the first with data]
    #[arg(long, value_name = "NAME_OR_NUMBER")]
    pub(crate) sheet: Option<Sheet>,
}

impl Args {
    pub(crate) fn options(&self) -> Options {
        let options = self.delimiter.into_iter().fold(Options::new(), Options::delimiter);
        let options = self.encoding.into_iter().fold(options, Options::encoding);
        self.sheet.iter().cloned().fold(options, Options::sheet)
    }
}

/// The note, and the flag that overrules it. The flags for this file start with `prefix`.
pub(crate) fn advice(note: &Note, prefix: &str) -> String {
    match note {
        Note::Encoding(_) => format!("{note}; {prefix}encoding sets another"),
        Note::Sheets { .. } => format!("{note}; {prefix}sheet picks another"),
        _ => note.to_string(),
    }
}
