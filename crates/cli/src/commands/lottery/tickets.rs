//! Where the tickets come from: the command line, or a file of any length.

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use simple_factory::table::{self, LineNumber};
use strategy::lottery::{Entry, Game, Quote, Ticket, TicketList, count::AnyCount, quote};

use super::problems::Problems;
use crate::input::Input;

#[derive(Debug, clap::Args)]
#[group(id = "tickets-args")]
pub(super) struct Args {
    /// ssq, dlt, qlc, fc3d or fj115, or the Chinese name
    game: String,
    /// One ticket, in quotes
    #[arg(required_unless_present = "tickets", conflicts_with = "tickets")]
    ticket: Option<String>,
    /// Read a ticket from each line of FILE (text or xlsx; - is standard input)
    #[arg(long, value_name = "FILE")]
    pub(super) tickets: Option<PathBuf>,
}

/// What reading all the tickets came to.
#[derive(Default)]
pub(super) struct Read {
    pub(super) quote: Quote,
    pub(super) skipped: u64,
}

/// Tickets that are ready to be read.
pub(super) enum Source {
    Typed(Vec<Ticket>),
    File { game: Game, lines: Box<table::Lines<'static>>, problems: Problems, bar: ProgressBar },
}

impl Args {
    pub(super) fn game(&self) -> anyhow::Result<Game> {
        Ok(simple_factory::lottery::from_name(&self.game)?)
    }

    pub(super) fn open(&self) -> anyhow::Result<Source> {
        let game = self.game()?;
        if let Some(path) = &self.tickets {
            return open_file(game, path);
        }
        let text = self.ticket.as_deref().unwrap_or_default();
        Ok(Source::Typed(match TicketList::new(game).read(text)? {
            Entry::Tickets(several) => several,
            // What a list would pass over is a mistake here, and the parser says which.
            _ => vec![Ticket::parse(game, text)?],
        }))
    }
}

fn open_file(game: Game, path: &Path) -> anyhow::Result<Source> {
    let input = Input::open(path)?;
    let (bar, template) = match input.len {
        Some(len) => (ProgressBar::new(len), "reading tickets {wide_bar} {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "reading tickets: {bytes}"),
    };
    let bar = bar.with_style(ProgressStyle::with_template(template)?);
    let bar = bar.with_finish(ProgressFinish::AndClear);
    let problems = Problems::new(input.name, bar.clone());
    let lines = table::lines(bar.wrap_read(input.reader)).map_err(|error| problems.fatal(error))?;
    Ok(Source::File { game, lines: Box::new(lines), problems, bar })
}

impl Source {
    /// The progress bar, which must be put away while anything else is printed.
    pub(super) fn progress(&self) -> ProgressBar {
        match self {
            Self::Typed(_) => ProgressBar::hidden(),
            Self::File { bar, .. } => bar.clone(),
        }
    }

    /// Quotes each ticket, and hands it to `each` with its line.
    pub(super) fn read(
        self,
        mut each: impl FnMut(LineNumber, &Ticket) -> anyhow::Result<()>,
    ) -> anyhow::Result<Read> {
        let mut total = Quote::default();
        let mut take = |line, tickets: &[Ticket]| {
            tickets.iter().try_for_each(|ticket| {
                let quote = quote(AnyCount::from(ticket.game()), ticket)?;
                total = total.plus(quote)?;
                each(line, ticket)
            })
        };
        let skipped = match self {
            Self::Typed(tickets) => take(LineNumber::new(1), &tickets).map(|()| 0)?,
            Self::File { game, mut lines, mut problems, bar } => {
                let mut list = TicketList::new(game);
                loop {
                    match lines.read() {
                        Ok(Some((line, text))) => match list.read(text) {
                            Ok(Entry::Heading) => problems.heading(line),
                            Ok(entry) => take(line, entry.tickets())?,
                            Err(cause) => problems.skip(line, cause),
                        },
                        Ok(None) => break bar.finish_and_clear(),
                        Err(error) => problems.unreadable(error)?,
                    }
                }
                if total.tickets() == 0 {
                    problems.refuse_mere_headings()?;
                }
                problems.skipped
            }
        };
        Ok(Read { quote: total, skipped })
    }
}
