use strategy::lottery::{Announcement, Draw, Game, Issue, Settler, Ticket, count::AnyCount, quote};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "lottery",
    problem: "Each game counts its own way, and each draw pays by the rules of its day.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    for (game, text) in [(Game::Ssq, "红球 1 2 3 4 5 6 7 8 蓝球 1 2 3"), (Game::Fc3d, "组六 1234")]
    {
        let quote = quote(AnyCount::from(game), &Ticket::parse(game, text)?)?;
        tour.show(text, format_args!("{} bets, {} yuan", quote.bets(), quote.cost()));
    }
    let ticket = Ticket::parse(Game::Dlt, "1 2 3 4 10 11 12 + 1 5 6")?;
    let draw = Announcement::new(Draw::parse(Game::Dlt, "1 2 3 4 5 + 1 2")?);
    let settler =
        |issue| Settler::official(draw.clone().with_issue(Issue::parse(Game::Dlt, issue)?));
    for issue in ["18001", "25001"] {
        let settler = settler(issue)?;
        let won = settler.settle(&ticket)?;
        tour.show(
            format_args!("{ticket}, if {} came up in draw {issue}", draw.draw()),
            format_args!("{} bets win {} yuan by {:?}", won.bets(), won.amount(), settler.table()),
        );
    }
    tour.refuse("the same in draw 10001", settler("10001"))
}
