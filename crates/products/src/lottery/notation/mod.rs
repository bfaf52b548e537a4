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
mod terms;

pub use self::terms::Terms;
use self::{
    heading::Named,
    lexer::{Kind, Token},
};
use super::{Draw, Error, Game, Play, Ticket};
use crate::text::narrow;

type Parsed = Result<(Ticket, Terms), Error>;

impl Ticket {
    /// Reads one ticket. What has two readings is [`Error::Ambiguous`], and never a guess.
    #[inline]
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        Self::parse_under(game, text, &Terms::default()).map(|(ticket, _)| ticket)
    }

    /// Reads a ticket of nothing but numbers and a `+`, without allocating. It gives `None` for
    /// any other text, which [`parse`](Self::parse) may still read.
    #[doc(hidden)]
    #[inline]
    pub fn parse_plain(game: Game, text: &str) -> Option<Self> {
        plain::ticket(game, text)
    }

    /// Reads one ticket, with the play that the heading `above` names if it names none itself.
    /// This also gives its own terms, among them any draw number or price that it states.
    #[inline]
    pub fn parse_under(game: Game, text: &str, above: &Terms) -> Result<(Self, Terms), Error> {
        match plain::ticket(game, text) {
            Some(ticket) => Ok((ticket, Terms::default())),
            None => ticket(game, text, above.play),
        }
    }
}

impl Draw {
    /// Reads the numbers of one draw. Its zones need no mark between them.
    pub fn parse(game: Game, text: &str) -> Result<Self, Error> {
        let text = normalized(text);
        let (main, bonus) = Self::shape(game);
        let scan = lexer::scan(game, &text)?;
        if scan.terms != Terms::default() {
            return Err(Error::Draw(game));
        }
        let wanted = match bonus {
            0 if is_labelled(&scan.tokens) => main,
            0 => 1,
            _ => 2,
        };
        let zones = split::zones(scan.tokens, wanted).map_err(|_| Error::Draw(game))?;
        let mut drawn = Vec::new();
        for (index, zone) in zones.iter().enumerate() {
            let is_misplaced = index == 1 && bonus > 0 && drawn.len() != main;
            if !zone.bankers.is_empty() || index >= wanted || is_misplaced {
                return Err(Error::Draw(game));
            }
            drawn.extend(numbers::read(&zone.picks, numbers::Runs::of(game))?);
        }
        Self::new(game, &drawn)
    }
}

fn ticket(game: Game, text: &str, above: Option<Named>) -> Parsed {
    let text = normalized(text);
    let unlabelled = heading::without_row_label(&text);
    let whole = named(game, unlabelled, above);
    // `(12)` may count the rows or be a banker, since a ball has two digits too.
    let may_be_banker =
        matches!(text.trim_start().as_bytes(), [b'(', b'1'..=b'3', b'0'..=b'9', b')', ..]);
    let (other, stands_alone) = if may_be_banker {
        (named(game, &text, above), true)
    } else if let Some((rest, certain)) = heading::without_likely_row_number(game, &text) {
        (named(game, rest, None), certain)
    } else if let Some(rewritten) = heading::with_likely_multiple(unlabelled) {
        (named(game, &rewritten, above), false)
    } else {
        return whole;
    };
    match (whole, other) {
        (Ok((whole, _)), Ok((other, _))) => Err(either(whole, other)),
        (Err(_), Ok(other)) if stands_alone => Ok(other),
        (whole, _) => whole,
    }
}

/// Reads a ticket that may start with its play's name.
fn named(game: Game, text: &str, above: Option<Named>) -> Parsed {
    let (name, rest) = heading::play(game, text);
    let readings = |plays: &[Play]| -> Vec<_> {
        plays.iter().filter_map(|&play| played(play, rest).ok()).collect()
    };
    let undecided = |readings: &[(Ticket, Terms)]| {
        ambiguous(readings.iter().map(|&(ticket, _)| ticket)).unwrap_or(Error::NoPlay(game))
    };
    match name.or(above).unwrap_or_else(|| heading::unnamed(game, rest)) {
        Named::Play(play) => played(play, rest),
        Named::Either(plays) => Err(undecided(&readings(plays))),
        // 组选 alone is one bet, and its digits tell which kind.
        Named::Group => match readings(&[Play::Group3, Play::Group6])[..] {
            [one] if one.0.play() == Play::Group3Single => Ok(one),
            [_, six] if is_single(&six.0) => Ok(six),
            ref both => Err(undecided(both)),
        },
    }
}

/// Reads the numbers and the terms of a ticket for `play`.
fn played(play: Play, text: &str) -> Parsed {
    let scan = lexer::scan(play.game(), text)?;
    // Numbers are dealt into zones only where no label says that they belong together.
    let may_deal =
        !is_labelled(&scan.tokens) && (scan.kind != Some(Kind::Compound) || play == Play::Group3);
    let zones = split::zones(scan.tokens, play.pools().len()).map_err(|sign| {
        let readings = ["#", " "].map(|meaning| text.replace(';', meaning));
        let tickets = readings.iter().filter(|_| sign == ";").flat_map(|text| played(play, text));
        ambiguous(tickets.map(|(ticket, _)| ticket))
            .unwrap_or_else(|| Error::Unexpected(sign.to_owned()))
    })?;
    let ticket = numbers::ticket(play, zones, may_deal)?;
    let has_bankers = ticket.zones().iter().any(|zone| !zone.bankers().is_empty());
    let contradiction =
        |label: &str| Error::Contradiction(Box::new([label.to_owned(), format!("\"{ticket}\"")]));
    match scan.kind {
        Some(Kind::Single) if !is_single(&ticket) => Err(contradiction("单式, which is one bet,")),
        Some(Kind::Bankers) if !has_bankers => Err(contradiction("胆拖, which needs bankers,")),
        _ => Ok((ticket.with_terms(&scan.terms)?, scan.terms)),
    }
}

fn is_labelled(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| matches!(token, Token::Zone(_)))
}

fn is_single(ticket: &Ticket) -> bool {
    let mut zones = ticket.zones().iter().zip(ticket.play().pools());
    zones.all(|(zone, pool)| zone.bankers().is_empty() && zone.picks().len() == pool.picks())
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
