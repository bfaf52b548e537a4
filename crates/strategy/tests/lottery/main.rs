//! Counting and settling, against an oracle and against published figures.

mod files;
mod oracle;
mod published;
mod tickets;

use strategy::lottery::{Announcement, Draw, Game, Issue};

fn announcement(game: Game, numbers: &str, issue: Option<&str>) -> Announcement {
    let draw = Announcement::new(Draw::parse(game, numbers).unwrap());
    issue.into_iter().fold(draw, |draw, issue| draw.with_issue(Issue::parse(game, issue).unwrap()))
}
