//! Where the tickets come from: the command line, or a file of any length.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use simple_factory::table::{self, LineNumber};
use strategy::lottery::{
    Found, Game, Issue, Note, Quote, Ticket, TicketFile, count::AnyCount, quote,
};

use super::problems::Problems;
use crate::{input::Input, output, reading};

#[derive(Debug, clap::Args)]
#[group(id = "tickets-args")]
pub(super) struct Args {
    /// ssq, dlt, qlc, fc3d or fj115, or the Chinese name
    game: String,
    /// One ticket, in quotes
    #[arg(required_unless_present = "tickets", conflicts_with = "tickets")]
    ticket: Option<String>,
    /// Read tickets from FILE: a list, a sheet or pasted paper tickets (- is standard input)
    #[arg(long, value_name = "FILE")]
    pub(super) tickets: Option<PathBuf>,
}

/// What reading all the tickets came to.
#[derive(Default)]
pub(super) struct Read {
    pub(super) quote: Quote,
    pub(super) skipped: u64,
}

/// One ticket, as it was found.
pub(super) struct Listed<'a> {
    pub(super) line: LineNumber,
    pub(super) ticket: &'a Ticket,
    /// The first draw that it is for, if it says.
    pub(super) issue: Option<Issue>,
    pub(super) quote: &'a Quote,
}

/// Tickets that are ready to be read.
pub(super) enum Source {
    Typed(Vec<(Ticket, Option<Issue>)>),
    File(Box<File>),
}

pub(super) struct File {
    reader: TicketFile,
    lines: table::Lines<'static>,
    problems: Problems,
    bar: ProgressBar,
}

impl Args {
    pub(super) fn game(&self) -> anyhow::Result<Game> {
        Ok(simple_factory::lottery::from_name(&self.game)?)
    }

    pub(super) fn open(&self, reading: &reading::Args) -> anyhow::Result<Source> {
        match &self.tickets {
            Some(path) => open_file(self.game()?, path, reading),
            None => typed(self.game()?, self.ticket.as_deref().unwrap_or_default()),
        }
    }
}

fn typed(game: Game, text: &str) -> anyhow::Result<Source> {
    let (mut reader, mut found) = (TicketFile::new(game), Vec::new());
    let mut keep = |line, one| {
        found.push((line, one));
        anyhow::Ok(())
    };
    for (number, line) in (1..).zip(text.lines()) {
        reader.read(LineNumber::new(number), line, &mut keep)?;
    }
    reader.finish(keep)?;
    if !found.iter().any(|(_, one)| matches!(one, Found::Ticket(..))) {
        // What a file would pass over is a mistake here, and the parser says which.
        return Ok(Source::Typed(vec![(Ticket::parse(game, text)?, None)]));
    }
    let mut tickets = Vec::new();
    for (line, one) in found {
        match one {
            Found::Ticket(ticket, issue) => tickets.push((ticket, issue)),
            Found::Error(error) => return Err(error).with_context(|| format!("line {line}")),
            Found::Note(note) => output::note(&format!("line {line}: {note}")),
            _ => {}
        }
    }
    Ok(Source::Typed(tickets))
}

fn open_file(game: Game, path: &Path, reading: &reading::Args) -> anyhow::Result<Source> {
    let input = Input::open(path)?;
    let (bar, template) = match input.len {
        Some(len) => (ProgressBar::new(len), "reading tickets {wide_bar} {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "reading tickets: {bytes}"),
    };
    let bar = bar.with_style(ProgressStyle::with_template(template)?);
    let bar = bar.with_finish(ProgressFinish::AndClear);
    let problems = Problems::new(input.name, bar.clone());
    let lines = reading.options().lines(bar.wrap_read(input.reader));
    let lines = lines.map_err(|error| problems.fatal(error))?;
    // A workbook's lines have tabs between their cells, whatever was said of text.
    let is_text = !lines.notes().contains(&table::Note::NotText);
    let delimiter = reading.delimiter.filter(|_| is_text);
    let reader = delimiter.into_iter().fold(TicketFile::new(game), TicketFile::delimiter);
    Ok(Source::File(Box::new(File { reader, lines, problems, bar })))
}

impl Source {
    /// The progress bar, which must be put away while anything else is printed.
    pub(super) fn progress(&self) -> ProgressBar {
        match self {
            Self::Typed(_) => ProgressBar::hidden(),
            Self::File(file) => file.bar.clone(),
        }
    }

    /// Quotes each ticket, and hands it to `each`.
    pub(super) fn read(
        self,
        mut each: impl FnMut(Listed<'_>) -> anyhow::Result<()>,
    ) -> anyhow::Result<Read> {
        let mut total = Quote::default();
        let mut take = |line, ticket: &Ticket, issue| {
            let quote = quote(AnyCount::from(ticket.game()), ticket)?;
            total = total.plus(quote)?;
            each(Listed { line, ticket, issue, quote: &quote })
        };
        let skipped = match self {
            Self::Typed(tickets) => {
                tickets
                    .iter()
                    .try_for_each(|(ticket, issue)| take(LineNumber::new(1), ticket, *issue))?;
                0
            }
            Self::File(file) => file.read(take)?,
        };
        Ok(Read { quote: total, skipped })
    }
}

impl File {
    /// Returns how many lines were skipped.
    fn read(
        self,
        mut take: impl FnMut(LineNumber, &Ticket, Option<Issue>) -> anyhow::Result<()>,
    ) -> anyhow::Result<u64> {
        let Self { mut reader, mut lines, mut problems, .. } = self;
        let (mut has_words, mut has_tickets) = (false, false);
        let mut sort = |problems: &mut Problems, line, found| {
            match found {
                Found::Ticket(ticket, issue) => {
                    has_tickets = true;
                    return take(line, &ticket, issue);
                }
                Found::Error(cause) => problems.skip(line, cause),
                Found::Note(note) => {
                    has_words |= note == Note::Title;
                    problems.note(line, note);
                }
                _ => has_words = true,
            }
            Ok(())
        };
        loop {
            match lines.read() {
                Ok(Some((line, text))) => {
                    reader.read(line, text, |line, found| sort(&mut problems, line, found))?
                }
                Ok(None) => break,
                Err(error) => problems.unreadable(error)?,
            }
        }
        reader.finish(|line, found| sort(&mut problems, line, found))?;
        problems.finish(&lines.notes(), "--");
        // A file with words but no ticket is the wrong file, and no empty list.
        ensure!(
            has_tickets || !has_words || problems.skipped > 0,
            "{} holds no ticket",
            problems.file
        );
        Ok(problems.skipped)
    }
}
