//! Reading tickets and draws as people type them.
//!
//! A line loses its row label and its play's name ([`heading`]), becomes tokens ([`lexer`]), is
//! split into zones ([`split`]) and is then checked as numbers ([`numbers`]). Where a step meets
//! two meanings it rewrites the text both ways, and accepts it only if just one is a ticket.

mod heading;
mod lexer;
mod numbers;
mod plain;
mod split;

use self::heading::Named;
use super::{Draw, Error, Game, Play, Ticket};
use crate::text::narrow;

impl Ticket {
    /// Reads one ticket. What has two readings is [`Error::Ambiguous`], and never a guess.
    #[inline]
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        plain::ticket(game, text).map_or_else(|| ticket(game, text), Ok)
    }
}

impl Draw {
    /// Reads the numbers of one draw. Its zones need no mark between them.
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        let text = normalized(text);
        let (main, bonus) = Self::shape(game);
        let wanted = if bonus > 0 { 2 } else { 1 };
        let scan = lexer::scan(game, &text)?;
        if scan.extra || scan.multiple.or(scan.draws).is_some() {
            return Err(Error::Draw(game));
        }
        let zones = split::zones(scan.tokens, wanted).map_err(|_| Error::Draw(game))?;
        let mut drawn = Vec::new();
        for (index, zone) in zones.iter().enumerate() {
            if !zone.bankers.is_empty() || index >= wanted || (index == 1 && drawn.len() != main) {
                return Err(Error::Draw(game));
            }
            drawn.extend(numbers::read(&zone.picks, numbers::Runs::of(game))?);
        }
        Self::new(game, &drawn)
    }
}

fn ticket(game: Game, text: &str) -> Result<Ticket, Error> {
    let text = normalized(text);
    let whole = named(game, heading::without_row_label(&text));
    let Some((rest, certain)) = heading::without_likely_row_number(game, &text) else {
        return whole;
    };
    match (whole, named(game, rest)) {
        (Ok(whole), Ok(rest)) => Err(either(whole, rest)),
        (Err(_), Ok(rest)) if certain => Ok(rest),
        (whole, _) => whole,
    }
}

/// Reads a ticket that may start with its play's name.
fn named(game: Game, text: &str) -> Result<Ticket, Error> {
    let (name, rest) = heading::play(game, text);
    let tickets = |plays: &[Play]| -> Vec<Ticket> {
        plays.iter().filter_map(|&play| played(play, rest).ok()).collect()
    };
    match name {
        Named::Play(play) => played(play, rest),
        Named::Either(plays) => Err(ambiguous(tickets(plays)).unwrap_or(Error::NoPlay(game))),
        // 组选 alone is one bet, and its digits tell which kind.
        Named::Group => match tickets(&[Play::Group3, Play::Group6])[..] {
            [one] if one.play() == Play::Group3Single => Ok(one),
            [_, six] if six.zones()[0].picks().len() == 3 && !rest.contains('#') => Ok(six),
            ref both => Err(ambiguous(both.to_vec()).unwrap_or(Error::NoPlay(game))),
        },
    }
}

/// Reads the numbers and the options of a ticket for `play`.
fn played(play: Play, text: &str) -> Result<Ticket, Error> {
    let scan = lexer::scan(play.game(), text)?;
    let zones = split::zones(scan.tokens, play.pools().len()).map_err(|sign| {
        let readings = ["#", " "].map(|meaning| text.replace(';', meaning));
        let tickets = readings.iter().filter(|_| sign == ";").flat_map(|text| played(play, text));
        ambiguous(tickets).unwrap_or_else(|| Error::Unexpected(sign.to_owned()))
    })?;
    let mut ticket = numbers::ticket(play, &zones)?;
    if scan.extra && play != Play::Dlt {
        return Err(Error::NoExtra(play.game()));
    }
    ticket.extra = scan.extra;
    ticket.multiple = scan.multiple.unwrap_or(1);
    ticket.draws = scan.draws.unwrap_or(1);
    Ok(ticket)
}

/// The error for the first two readings, if there are two.
fn ambiguous(readings: impl IntoIterator<Item = Ticket>) -> Option<Error> {
    let mut readings = readings.into_iter();
    Some(either(readings.next()?, readings.next()?))
}

fn either(one: Ticket, other: Ticket) -> Error {
    Error::Ambiguous(Box::new([one.to_string(), other.to_string()]))
}

/// Narrows full-width forms, and drops the invisible characters that come with pasted text.
fn normalized(text: &str) -> String {
    let visible = text.chars().filter(|c| !matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}'));
    visible.map(|c| if matches!(c, '–' | '—') { '-' } else { narrow(c) }).collect()
}
