//! Three ways to settle a file of tickets.

use std::{
    fs::File,
    hint::black_box,
    io::{BufRead, BufReader},
    path::Path,
};

use simple_factory::table;
use strategy::lottery::{
    Announcement, Draw, Error, Found, Game, Quote, Settler, TicketFile, Winnings, count, quote,
};

use crate::file;

/// Under `cargo test` the build is not optimised, and only the results matter.
pub(crate) const LINES: usize = if cfg!(debug_assertions) { 2000 } else { 500_000 };

pub(crate) const NAMES: [&str; 3] = ["bare loop", "libraries", "command"];

/// The readers that [`NAMES`] names, once they agree on what the file at `path` has won.
pub(crate) fn agreeing(path: &Path) -> [fn(&Path); 3] {
    let output = file::check(path).arg("--json").output().unwrap();
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(json["winnings"], bare_loop(path));
    assert_eq!(json["winnings"], libraries(path));
    [|path| _ = black_box(bare_loop(path)), |path| _ = black_box(libraries(path)), file::settle]
}

/// Splits, parses and counts bits. It checks nothing, and knows single bets only.
fn bare_loop(path: &Path) -> u64 {
    const YUAN: [[u64; 2]; 7] = [[0, 5], [0, 5], [0, 5], [0, 10], [10, 200], [200, 3000], [0, 0]];
    let zones = |text: &str| {
        let (reds, blue) = text.split_once('+').unwrap();
        [reds, blue].map(|zone| {
            zone.split_ascii_whitespace()
                .fold(0_u64, |bits, n| bits | 1 << n.parse::<u8>().unwrap())
        })
    };
    let drawn = zones(file::DRAW);
    let (mut reader, mut line, mut total) =
        (BufReader::new(File::open(path).unwrap()), String::new(), 0);
    while reader.read_line(&mut line).unwrap() > 0 {
        let [reds, blue] = zones(&line);
        total += YUAN[(reds & drawn[0]).count_ones() as usize][usize::from(blue == drawn[1])];
        line.clear();
    }
    total
}

fn libraries(path: &Path) -> u64 {
    let draw = Announcement::new(Draw::parse(Game::Ssq, file::DRAW).unwrap());
    let (settler, mut tickets) = (Settler::official(draw).unwrap(), TicketFile::new(Game::Ssq));
    let (mut cost, mut total) = (Quote::default(), Winnings::default());
    let mut settle = |_, found| {
        if let Found::Ticket(ticket, _) = found {
            cost = cost.plus(quote(count::Ssq, &ticket)?)?;
            total.add(settler.settle(&ticket).as_ref().unwrap())?;
        }
        Ok::<_, Error>(())
    };
    let mut lines = table::lines(File::open(path).unwrap()).unwrap();
    while let Some((number, line)) = lines.read().unwrap() {
        tickets.read(number, line, &mut settle).unwrap();
    }
    tickets.finish(settle).unwrap();
    assert_eq!(cost.tickets(), LINES as u64);
    total.amount().get()
}
