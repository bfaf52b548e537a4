//! `patterns browse`: a table of any length in the adapter views.

mod app;
mod chunk;
mod columns;
mod loader;
mod print;
mod screen;
mod sheet;
mod terminal;

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::{Context, ensure};

use self::{
    app::{App, Exit},
    loader::Header,
    sheet::Sheet,
    terminal::Session,
};
use crate::{
    input::{self, Input},
    output::{self, Output},
};

const HELP: &str = "\
Keys:
  arrows, Page Up, Page Down, Home, End, mouse   move; in the list, Left and Right shift columns
  /        filter as you type; an arrow returns to the rows, and Esc clears the filter
  c        pick the column to filter on
  Space    check a row
  Tab      switch between list and grid
  Enter    print the checked rows, or else the selected one, and exit
  q        quit

Examples:
  patterns browse orders.csv
  patterns browse orders.xlsx > picked.csv
  seq 10000000 | patterns browse -";

#[derive(Debug, clap::Args)]
#[command(after_help = HELP)]
pub(crate) struct Args {
    /// A CSV, TSV, text or xlsx file, or - for standard input
    file: PathBuf,
    /// Whether the first row names the columns
    #[arg(long, value_enum, default_value_t)]
    header: Header,
}

pub(crate) fn run(args: Args, out: &mut Output) -> anyhow::Result<()> {
    ensure!(
        !(input::is_stdin(&args.file) && io::stdin().is_terminal()),
        "standard input is the keyboard, which browse needs; pipe a table in, or name a file"
    );
    let input = Input::open(&args.file)?;
    let name = input.name.clone();
    let cannot_read = || format!("cannot read {name}");
    let sheet = Sheet::load(input, args.header);
    // A file that is no table is refused before the screen changes, unless it is slow to say.
    sheet.await_start();
    sheet.check_start().with_context(cannot_read)?;

    let mut app = App::new(&name, &sheet);
    let exit = browse(&mut app)?;
    if exit == Exit::Print {
        out.in_bulk(|out| Ok(print::rows(&app.picked(), sheet.state().format, out)?))?;
    }
    sheet.state().skipped().inspect(|skipped| output::note(&format!("{name}: {skipped}")));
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
        // Keys that have piled up are all taken before the next frame.
        let mut event = session.wait(app.next_frame())?;
        while let Some(taken) = event {
            event = if app.handle(&taken) { session.pending()? } else { None };
        }
    }
}
