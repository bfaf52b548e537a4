//! `patterns browse`: a table of any length in the adapter views.

mod app;
mod chunk;
mod columns;
mod loader;
mod panel;
mod pipe;
mod print;
mod screen;
mod sheet;
mod terminal;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::{Context, ensure};
use simple_factory::table::Delimiter;

use self::{
    app::{App, Exit},
    loader::Header,
    sheet::Sheet,
    terminal::Session,
};
use crate::{
    input::{self, Input},
    output::{self, Output},
    reading,
};

const EXAMPLES: &str = "\
Examples:
  patterns browse orders.csv
  patterns browse orders.xlsx > picked.csv
  tail -f app.log | patterns browse --lines -";

fn help() -> String {
    let keys = panel::KEYS.iter().map(|(keys, action)| format!("  {keys:<12}{action}\n"));
    format!("Keys:\n{}\n{EXAMPLES}", keys.collect::<String>())
}

#[derive(Debug, clap::Args)]
#[command(after_help = help())]
pub(crate) struct Args {
    /// A CSV, TSV or text file, a workbook, or - for standard input
    file: PathBuf,
    /// Whether the first row names the columns
    #[arg(long, value_enum, default_value_t)]
    header: Header,
    /// Show whole lines, and never split them into columns
    #[arg(long, conflicts_with = "delimiter")]
    lines: bool,
    #[command(flatten)]
    reading: reading::Args,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    ensure!(
        !(input::is_stdin(&args.file) && io::stdin().is_terminal()),
        "standard input is the keyboard, which browse needs; pipe a table in, or name a file"
    );
    let input = Input::open(&args.file)?;
    let name = input.name.clone();
    let cannot_read = || format!("cannot read {name}");
    let options = args.reading.options();
    let options = if args.lines { options.delimiter(Delimiter::None) } else { options };
    let sheet = Sheet::load(input, options, args.header);
    // A file that is no table is refused before the screen changes, unless it is slow to say.
    sheet.await_start();
    sheet.check_start().with_context(cannot_read)?;

    let mut app = App::new(&name, &sheet);
    let exit = browse(&mut app)?;
    if exit == Exit::Print {
        out.in_bulk(|out| Ok(print::rows(&app.picked(), out)?))?;
    }
    let state = sheet.state();
    for note in state.notes.iter().map(|note| reading::advice(note, "--")).chain(state.skipped()) {
        output::note(&format!("{name}: {note}"));
    }
    sheet.check().with_context(cannot_read)
}

/// Draws and takes input until the user is done. The terminal is restored however that ends.
fn browse(app: &mut App<'_>) -> anyhow::Result<Exit> {
    let mut session = Session::start()?;
    loop {
        session.draw(|frame| screen::draw(app, frame))?;
        if let Some(exit) = app.finished() {
            return Ok(exit);
        }
        // Keys that have piled up are taken before the next frame, unless that would hold it back.
        let mut event = session.wait(app.next_frame())?;
        let start = Instant::now();
        while let Some(taken) = event {
            let goes_on = app.handle(&taken) && start.elapsed() < app::FRAME;
            event = if goes_on { session.wait(Some(Duration::ZERO))? } else { None };
        }
    }
}
